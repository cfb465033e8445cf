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
  /** In the maximum norm; on a plane, the root mean square. */
  readonly error: number;
}

/** The problem u′ = A·u, and a region that holds the spectrum of the differential operator behind A. */
export interface Evolution {
  readonly matrix: Entries;
  readonly enclosure: Enclosure;
  readonly initial: Float64Array;
  /** Whether the grid is one in spot and variance. */
  readonly isPlane: boolean;
}

/** No more is asked than this share of the solution, which rounding would deny. */
const ROUNDING = 1e-11;
const MOST_STEPS = 200;
/** Near v = 0 the drift makes modes oscillate. Larger shifts and spaces then save up to four factorisations in five. */
const ON_A_PLANE = { shiftFactor: 2, basisLimit: 128 };

/**
 * The solution at the ascending `times`, to within `tolerance`. `tick` is called now and then.
 *
 * The integrator measures its error by the 2-norm. On a plane nearly all of that lies in corners of the grid
 * from which nothing is read, so there the tolerance applies to the root mean square.
 */
export function march(
  { matrix, enclosure, initial, isPlane }: Evolution,
  times: readonly number[],
  tolerance: number,
  tick: () => void,
): Snapshot[] {
  const spread = isPlane ? Math.sqrt(matrix.size) : 1;
  return withScratch((scratch) => {
    const operator = storedOperator(matrix, undefined, scratch);
    const system = { operator, field: "real", initial: scratch.copyIn(initial), enclosure } as const;
    const options = { progress: tick, slopes: true, maxSteps: MOST_STEPS, ...(isPlane && ON_A_PLANE) };
    const { snapshots } = integrate(
      system,
      times,
      { relative: ROUNDING, absolute: spread * tolerance },
      options,
      scratch,
    );
    return snapshots.map(({ state, slope, error }) => ({
      values: readDoubles(state, matrix.size),
      rates: readDoubles(slope as Pointer, matrix.size),
      error: error / spread,
    }));
  });
}
