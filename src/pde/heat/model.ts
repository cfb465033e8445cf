/** The user's problem for `heat`, checked and with its functions prepared. It does not depend on the grid. */
import { invalid, isArrayLike, knownKeys, oneOf } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { type Coefficient, toCoefficient } from "../../formula/coefficient.js";
import { COORDINATES, type Interval, readDomain } from "../grid.js";
import { type Initial, readInitial } from "../initial.js";
import { type Datum, readDatum } from "./separation.js";
import type { HeatCondition, HeatProblem, HeatSides } from "./types.js";

export interface Side {
  /** The axis that it is normal to, and whether it lies at the high end. */
  readonly axis: number;
  readonly high: boolean;
  readonly dirichlet: boolean;
  readonly data: Datum;
}

export interface Model {
  readonly domain: readonly Interval[];
  readonly diffusivity: Coefficient;
  /** One for each axis. */
  readonly velocity: readonly Coefficient[];
  readonly reaction: Coefficient;
  readonly source: Datum;
  /** Left, right, bottom, top. */
  readonly sides: readonly Side[];
  readonly initial: Initial;
}

const KEYS = ["domain", "diffusivity", "velocity", "reaction", "source", "boundary", "initial"];
export const SIDES = ["left", "right", "bottom", "top"] as const;

type Condition = Pick<Side, "dirichlet" | "data">;
type DatumReader = (name: string, input: unknown) => Datum;

export function readModel(problem: HeatProblem, params: unknown): Model {
  knownKeys("problem", problem, KEYS);
  const { diffusivity = 1, velocity, reaction = 0, source = 0, boundary = 0, initial = 0 } = problem;
  const domain = readDomain("problem.domain", problem.domain, 2);
  const space = COORDINATES.slice(0, domain.length);
  const datum: DatumReader = (name, input) => readDatum(name, input, [...space, "t"], params);
  const steady = (name: string, input: unknown): Coefficient => readSteady(name, input, space, params);
  return {
    domain,
    diffusivity: steady("problem.diffusivity", diffusivity),
    velocity: componentsOf(velocity, domain.length).map((component, axis) =>
      steady(isArrayLike(velocity) ? `problem.velocity[${axis}]` : "problem.velocity", component),
    ),
    reaction: steady("problem.reaction", reaction),
    source: datum("problem.source", source),
    sides: readSides(boundary, domain.length, datum),
    initial: readInitial(initial, space, params),
  };
}

/**
 * A coefficient that is a function of `space` alone. A callback may declare t as well, and gets in its place an
 * object that refuses to become a number.
 */
export function readSteady(
  name: string,
  input: unknown,
  space: readonly string[],
  params: unknown,
): Coefficient {
  if (typeof input !== "function" || input.length <= space.length)
    return toCoefficient(name, input, space, params);
  const time = {
    valueOf(): never {
      throw new ArgumentError(
        "UNSUPPORTED",
        `${name} must be a function of ${space.join(" and ")} alone, since coefficients cannot change with time; got one that uses a further argument`,
      );
    },
  };
  const extras = new Array(input.length - space.length).fill(time);
  return toCoefficient(name, (...point: number[]) => input(...point, ...extras), space, params);
}

/** On the left or the right side such a callback would get x, a constant, where its author must have meant t or y. */
export function refuseOneArgument(name: string, data: unknown, dimensions: number): void {
  if (typeof data !== "function" || data.length !== 1 || "text" in data) return;
  throw new ArgumentError(
    "INVALID_ARGUMENT",
    `${name} must take (${[...COORDINATES.slice(0, dimensions), "t"].join(", ")}), as on every side; got a callback of one argument`,
  );
}

function componentsOf(velocity: unknown, dimensions: number): unknown[] {
  if (velocity === undefined || velocity === 0) return new Array(dimensions).fill(0);
  const components = isArrayLike(velocity) ? velocity : [velocity];
  if (components.length === dimensions) return Array.from(components);
  const allowed = dimensions === 1 ? "one function" : "a pair of functions, [along x, along y]";
  throw invalid("problem.velocity", allowed, velocity, "SIZE_MISMATCH");
}

function readSides(boundary: unknown, dimensions: number, datum: DatumReader): Side[] {
  const name = "problem.boundary";
  const names = SIDES.slice(0, 2 * dimensions);
  const isObject = typeof boundary === "object";
  if (isObject) knownKeys(name, boundary, [...names, "type", "data"]);
  const bySide =
    isObject && ((boundary as HeatCondition).type ?? (boundary as HeatCondition).data) === undefined;
  const shared = bySide ? undefined : readCondition(name, boundary, datum);
  return names.map((side, k) => {
    const place = { axis: k >> 1, high: k % 2 === 1 };
    if (shared) return { ...place, ...shared };
    const { [side]: input = 0 } = boundary as HeatSides;
    const data = (input as HeatCondition | null)?.data ?? input;
    if (place.axis === 0) refuseOneArgument(`${name}.${side}`, data, dimensions);
    return { ...place, ...readCondition(`${name}.${side}`, input, datum) };
  });
}

function readCondition(name: string, input: unknown, datum: DatumReader): Condition {
  if (typeof input !== "object") return { dirichlet: true, data: datum(name, input) };
  const { type = "dirichlet", data = 0 } = knownKeys(name, input as HeatCondition, ["type", "data"]);
  return {
    dirichlet: oneOf(`${name}.type`, type, ["dirichlet", "neumann"]) === "dirichlet",
    data: datum(`${name}.data`, data),
  };
}
