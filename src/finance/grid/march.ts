/** Time integration of a generator, by the shift-invert Arnoldi method of `evolve`. */
import { storedOperator } from "../../linalg/direct/shifted.js";
import type { Entries } from "../../linalg/entries.js";
import type { Enclosure } from "../../pde/krylov/enclosure.js";
import { integrate } from "../../pde/krylov/integrate.js";
import { type Pointer, readDoubles, withScratch } from "../../wasm/scratch.js";

/** The solution and its derivative in time. */
export interface Snapshot {
  readonly values: Float64Array;
  readonly rates: Float64Array;
  /** In the maximum norm. */
  readonly error: number;
}

/** The problem u′ = A·u, and a region that holds the spectrum of the differential operator behind A. */
export interface Evolution {
  readonly matrix: Entries;
  readonly enclosure: Enclosure;
  readonly initial: Float64Array;
}

/** No more is asked than this share of the solution, which rounding would deny. */
const ROUNDING = 1e-11;
const MOST_STEPS = 200;

/** The solution at the ascending `times`, to within `tolerance`. `tick` is called now and then. */
export function march(
  { matrix, enclosure, initial }: Evolution,
  times: readonly number[],
  tolerance: number,
  tick: () => void,
): Snapshot[] {
  return withScratch((scratch) => {
    const operator = storedOperator(matrix, undefined, scratch);
    const system = { operator, field: "real", initial: scratch.copyIn(initial), enclosure } as const;
    const options = { progress: tick, slopes: true, maxSteps: MOST_STEPS };
    const { snapshots } = integrate(
      system,
      times,
      { relative: ROUNDING, absolute: tolerance },
      options,
      scratch,
    );
    return snapshots.map(({ state, slope, error }) => ({
      values: readDoubles(state, matrix.size),
      rates: readDoubles(slope as Pointer, matrix.size),
      error,
    }));
  });
}
