/** The user's problem, checked and with its functions prepared. It does not depend on the grid. */
import { finite, invalid, knownKeys } from "../../core/checks.js";
import type { Coefficient } from "../../formula/coefficient.js";
import { COORDINATES, type Interval, readDomain } from "../../pde/grid.js";
import { readSteady, refuseOneArgument, SIDES } from "../../pde/heat/model.js";
import { type Datum, readDatum } from "../../pde/heat/separation.js";
import { type Initial, readInitial } from "../../pde/initial.js";
import type { SubdiffusionProblem, SubdiffusionSides } from "./types.js";

/** A function of the coordinates and t that drives the solution. */
export interface Drive {
  readonly name: string;
  readonly values: Coefficient;
  /** The same as a sum of functions of space times functions of time, if it is known to be one. */
  readonly products: Datum["products"];
  /** Whether it is known not to change with time. */
  readonly steady: boolean;
  /** The sides on which it is the value of u, as places in `SIDES`. The source has none. */
  readonly sides: readonly number[];
}

export interface Problem {
  readonly order: number;
  readonly domain: readonly Interval[];
  readonly diffusivity: Coefficient;
  /** None is known to be zero. */
  readonly drives: readonly Drive[];
  readonly initial: Initial;
}

const KEYS = ["order", "domain", "diffusivity", "source", "boundary", "initial"];

export function readProblem(problem: SubdiffusionProblem, params: unknown): Problem {
  knownKeys("problem", problem, KEYS);
  const { order, diffusivity = 1, source = 0, boundary = 0, initial = 0 } = problem;
  if (!(finite("problem.order", order) > 0 && order <= 1))
    throw invalid("problem.order", "greater than 0 and at most 1", order);
  const domain = readDomain("problem.domain", problem.domain, 2);
  const space = COORDINATES.slice(0, domain.length);
  const drives = [
    { name: "problem.source", input: source, sides: [] },
    ...splitBoundary(boundary, space.length),
  ]
    .map(({ name, input, sides }): Drive => {
      const { whole, products } = readDatum(name, input, [...space, "t"], params);
      return {
        name,
        values: whole,
        products,
        steady: products?.every(({ time }) => time === undefined) ?? false,
        sides,
      };
    })
    .filter(({ values }) => values.constant !== 0);
  return {
    order,
    domain,
    diffusivity: readSteady("problem.diffusivity", diffusivity, space, params),
    drives,
    initial: readInitial(initial, space, params),
  };
}

function splitBoundary(
  boundary: unknown,
  dimensions: number,
): { name: string; input: unknown; sides: number[] }[] {
  const names = SIDES.slice(0, 2 * dimensions);
  if (typeof boundary !== "object")
    return [{ name: "problem.boundary", input: boundary, sides: [...names.keys()] }];
  const given = knownKeys("problem.boundary", boundary as SubdiffusionSides, names);
  return names.map((side, k) => {
    const { [side]: input = 0 } = given;
    if (k < 2) refuseOneArgument(`problem.boundary.${side}`, input, dimensions);
    return { name: `problem.boundary.${side}`, input, sides: [k] };
  });
}
