/** Bounds on the eigenvalues of B, which are real and positive. */
import { largestOf } from "../../../core/arrays.js";
import { diagonalOf, type Stencil } from "../stencil.js";

export interface Spectrum {
  readonly least: number;
  readonly greatest: number;
}

/** B is the sum of its parts along x and along y, and each of those splits into lines. */
export function spectrumOf(stencil: Stencil): Spectrum {
  const { grid, width, height, along, across } = stencil;
  const leastOf = (lines: number, bound: (line: number) => number): number => {
    let least = Infinity;
    for (let line = 0; line < lines; line++) least = Math.min(least, bound(line));
    return least;
  };
  let least = leastOf(height, (j) => lineBound(along, j * (width + 1), 1, width + 1));
  if (grid.length > 1) least += leastOf(width, (i) => lineBound(across, i, width, height + 1));
  return { least, greatest: Math.max(2 * largestOf(diagonalOf(stencil)), 4 * least) };
}

/**
 * 1/trace(T⁻¹) for the tridiagonal T of `count` couplings in a line; for equal ones it is 6/π² of the least
 * eigenvalue. A diagonal entry of T⁻¹ is the resistance from its node to the two ends, in parallel.
 */
function lineBound(couplings: Float64Array, first: number, stride: number, count: number): number {
  const ahead = new Float64Array(count + 1);
  for (let k = count - 1; k >= 0; k--) ahead[k] = ahead[k + 1] + 1 / couplings[first + k * stride];
  let [behind, trace] = [0, 0];
  for (let k = 1; k < count; k++) {
    behind += 1 / couplings[first + (k - 1) * stride];
    trace += behind * (ahead[k] / ahead[0]);
  }
  return 1 / trace;
}
