/** Richardson's extrapolation from three grids, and its error. */
import { largestGap, largestOf } from "../../core/arrays.js";
import { nodeCount, type UniformGrid } from "../grid.js";
import { allowedError, type Goal, worstExcess } from "../system.js";
import type { GridSolution } from "./fixed-grid.js";

interface Estimate {
  readonly values: Float64Array;
  readonly error: number;
  readonly size: number;
}

/** An estimate for each time, at the nodes of `grid`. */
export interface Candidate {
  readonly grid: UniformGrid;
  readonly estimates: readonly Estimate[];
  readonly excess: number;
}

const SAFETY = 2;

/** `check` is the middle one of the three `levels` again, with another quadrature. Without it the errors are too low. */
export function candidateOn(
  grid: UniformGrid,
  levels: readonly GridSolution[],
  check: GridSolution | undefined,
  goal: Goal,
): Candidate {
  const estimates = levels[0].snapshots.map((_, k): Estimate => {
    const [coarse, middle, fine] = levels.map((level) => restrict(level.snapshots[k], level.grid, grid));
    const values = extrapolate(middle, fine);
    const noise = levels.reduce((sum, { errors }) => sum + errors[k], 0);
    const [before, after] = [largestGap(coarse, middle), largestGap(middle, fine)];
    const size = largestOf(values);
    const quadrature = check ? largestGap(middle, restrict(check.snapshots[k], check.grid, grid)) : 0;
    // Differences that shrink by less than half leave a longer tail. Those of rounding or quadrature have no rate.
    const erratic = after <= 2 * (noise + quadrature) + 1e-3 * allowedError(goal, size);
    const tail = erratic || !check ? 1 : Math.max(1, 1 / Math.max(0.02, before / after - 1));
    const error = SAFETY * (tail * largestGap(values, extrapolate(coarse, middle)) + quadrature + noise);
    return { values, size, error: Number.isNaN(error) ? Infinity : error };
  });
  return { grid, estimates, excess: worstExcess(estimates, goal) };
}

/** The values at the nodes of a coarser grid. */
function restrict(values: Float64Array, from: UniformGrid, to: UniformGrid): Float64Array {
  const stride = from[0].intervals / to[0].intervals;
  const [fineWidth, width] = [from[0].intervals + 1, to[0].intervals + 1];
  const result = new Float64Array(nodeCount(to));
  for (let k = 0; k < result.length; k++)
    result[k] = values[stride * (Math.floor(k / width) * fineWidth + (k % width))];
  return result;
}

function extrapolate(coarse: Float64Array, fine: Float64Array): Float64Array {
  return fine.map((value, k) => value + (value - coarse[k]) / 3);
}
