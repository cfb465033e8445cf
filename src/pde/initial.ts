/** The state at t = 0 of a problem on a uniform grid. */
import { isArrayLike } from "../core/checks.js";
import { type Coefficient, toCoefficient } from "../formula/coefficient.js";
import { gridOn, type Interval, intervalsOf, readIntervals, type UniformGrid } from "./grid.js";

/** A function of the coordinates, or values at the nodes, which are checked once the grid is known. */
export type Initial = Coefficient | { readonly nodal: ArrayLike<unknown> };

export function readInitial(input: unknown, space: readonly string[], params: unknown): Initial {
  return isArrayLike(input) ? { nodal: input } : toCoefficient("problem.initial", input, space, params);
}

/** The grid of `settings.intervals`; or else that of the initial values, or the `usual` one for the dimension. */
export function readGrid(
  { domain, initial }: { readonly domain: readonly Interval[]; readonly initial: Initial },
  intervals: unknown,
  usual: readonly number[],
): UniformGrid {
  const dimensions = domain.length;
  const counts =
    intervals === undefined && "nodal" in initial
      ? intervalsOf("problem.initial", initial.nodal, dimensions)
      : readIntervals("settings.intervals", intervals ?? usual[dimensions - 1], dimensions);
  return gridOn(domain, counts);
}
