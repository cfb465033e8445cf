/** The user's problem, checked and with its functions prepared. It does not depend on the grid. */
import { arrayOfLength, finite, invalid, isArrayLike, knownKeys, oneOf } from "../../core/checks.js";
import { toCoefficient } from "../../formula/coefficient.js";
import { COORDINATES, type Interval, readDomain } from "../../pde/grid.js";
import { readDatum } from "../../pde/heat/separation.js";
import { type Initial, readInitial } from "../../pde/initial.js";
import type { Direction, Model } from "./model.js";
import { SHAPES, type Shape } from "./shapes.js";
import type { FractionalProblem } from "./types.js";

export interface Problem {
  readonly model: Model;
  readonly domain: readonly Interval[];
  readonly shape: Shape;
  readonly initial: Initial;
}

/** The keys of the coefficients along each axis. */
export const SIDE_NAMES = [
  ["left", "right"],
  ["bottom", "top"],
] as const;

const KEYS = ["order", "domain", "shape", ...SIDE_NAMES.flat(), "source", "initial"];

export function readProblem(problem: FractionalProblem, params: unknown): Problem {
  knownKeys("problem", problem, KEYS);
  const { source = 0, initial = 0 } = problem;
  const domain = readDomain("problem.domain", problem.domain, 2);
  const space = COORDINATES.slice(0, domain.length);
  if (domain.length === 1) refusePlaneKeys(problem);
  const { shape: name = "rectangle" } = problem;
  const shape: Shape = SHAPES[oneOf("problem.shape", name, ["rectangle", "L", "U"])];
  const directions = readDirections(problem, space, params);
  const { whole, products } = readDatum("problem.source", source, [...space, "t"], params);
  const isCallback = typeof source === "function" && !("text" in source);
  return {
    model: { directions, source: whole, products: isCallback ? undefined : products, inside: shape.inside },
    domain,
    shape,
    initial: readInitial(initial, space, params),
  };
}

function refusePlaneKeys(problem: FractionalProblem): void {
  for (const key of ["shape", "bottom", "top"] as const) {
    if (problem[key] !== undefined) throw invalid(`problem.${key}`, "left out on an interval", problem[key]);
  }
}

function readDirections(problem: FractionalProblem, space: readonly string[], params: unknown): Direction[] {
  const readPair = (axis: number): Omit<Direction, "order"> | undefined => {
    const names = SIDE_NAMES[axis];
    if (names.every((name) => problem[name] === undefined)) return undefined;
    const [left, right] = names.map((name) => {
      const { [name]: input = 0 } = problem;
      return toCoefficient(`problem.${name}`, input, [...space, "t"], params);
    });
    return { left, right };
  };
  const orders = readOrders(problem.order, space.length);
  const first = readPair(0);
  if (first === undefined)
    throw invalid("problem.left or problem.right", "a number, a formula or a callback", undefined);
  return orders.map((order, axis) => ({ order, ...(axis === 0 ? first : (readPair(axis) ?? first)) }));
}

function readOrders(input: unknown, dimensions: number): number[] {
  const read = (name: string, order: unknown): number => {
    if (finite(name, order) > 1 && (order as number) <= 2) return order as number;
    throw invalid(name, "greater than 1 and at most 2", order);
  };
  if (!isArrayLike(input)) return new Array(dimensions).fill(read("problem.order", input));
  const orders = arrayOfLength("problem.order", input, dimensions);
  return Array.from(orders, (order, axis) => read(`problem.order[${axis}]`, order));
}
