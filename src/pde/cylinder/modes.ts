/**
 * The modes of d²/dy² on [0, 1] among the polynomials that vanish at both ends. In the Legendre basis
 * φ_k = (P_k − P_{k+2})/√(4k + 6) the stiffness matrix is the identity and the mass matrix is tridiagonal
 * for each parity. The slow modes are its largest eigenvalues, so they come out to full accuracy.
 *
 * @see Shen, "Efficient spectral-Galerkin method I" (1994).
 */
import { gaussLegendre, type RealRule } from "../../core/gauss.js";
import { chebyshevInterpolation, chebyshevPoints } from "../../linalg/chebyshev.js";
import {
  fromColumns,
  fromRows,
  product,
  SmallMatrix,
  tabulate,
  zeroMatrix,
} from "../../linalg/small/matrix.js";
import { tridiagonalEigen } from "../../linalg/small/tridiagonal-eigen.js";
import { readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";

/**
 * The even or the odd modes. Their maps work on the first half of the Chebyshev points, as the kernels `foldGrid`
 * and `unfoldGrid` do. Those count a middle point twice, so it has half its weight here.
 */
export interface Modes<Stored = SmallMatrix> {
  /** 1 if they are even, −1 if odd. */
  readonly sign: number;
  readonly values: Float64Array;
  /** From folded values to coefficients. */
  readonly analysis: Stored;
  readonly synthesis: Stored;
}

/** The powers of two up to this, which refinement asks for again and again, are kept: 0.7 MB in all. */
const MOST_KEPT = 256;
const kept: Map<number, Modes<Float64Array>[]> = /* @__PURE__ */ new Map();

/** The modes of degree up to `intervals`: the even ones, and the odd ones if there are any. */
export function intervalModes(intervals: number, scratch: Scratch): Modes[] {
  const families = kept.get(intervals) ?? computeFamilies(intervals);
  if (intervals <= MOST_KEPT && Number.isInteger(Math.log2(intervals))) kept.set(intervals, families);
  return families.map(({ sign, values, analysis, synthesis }) => ({
    sign,
    values,
    analysis: fromColumns(values.length, "real", analysis, scratch),
    synthesis: fromColumns(synthesis.length / values.length, "real", synthesis, scratch),
  }));
}

function computeFamilies(intervals: number): Modes<Float64Array>[] {
  const points = chebyshevPoints(intervals);
  const gauss = gaussLegendre(intervals + 1);
  return withScratch((scratch) => {
    const toGauss = fromRows(points.length, "real", chebyshevInterpolation(points, gauss.nodes), scratch);
    const parities = intervals > 2 ? [0, 1] : [0];
    return parities.map((parity) => computeModes(parity, points, gauss, toGauss, scratch));
  });
}

/** @param toGauss Takes values at the Chebyshev `points` to values at the nodes of `gauss`. */
function computeModes(
  parity: number,
  points: Float64Array,
  gauss: RealRule,
  toGauss: SmallMatrix,
  scratch: Scratch,
): Modes<Float64Array> {
  const half = Math.ceil((points.length - parity) / 2);
  const n = half - 1;
  const degrees = Array.from({ length: n }, (_, j) => 2 * j + parity);
  const { values: masses, vectors } = tridiagonalEigen(
    degrees.map((k) => 2 / ((2 * k + 1) * (2 * k + 5))),
    degrees.slice(1).map((k) => -1 / ((2 * k + 1) * Math.sqrt((2 * k - 1) * (2 * k + 3)))),
  );
  const modes = tabulate(n, n, "real", (i, j) => vectors[j][i], scratch);
  const modesAt = (places: Float64Array): SmallMatrix =>
    product(basisAt(places, parity, n, scratch), modes, scratch);
  const atGauss = modesAt(gauss.nodes);
  const projection = tabulate(
    n,
    points.length,
    "real",
    (mode, j) => (gauss.weights[j] * atGauss.re(j, mode)) / masses[mode],
    scratch,
  );
  const analysis = product(
    projection,
    new SmallMatrix(points.length, half, "real", toGauss.pointer),
    scratch,
  );
  const synthesis = modesAt(points.subarray(0, half));
  for (let mode = 0; 2 * half > points.length && mode < n; mode++) {
    analysis.set(mode, n, analysis.re(mode, n) / 2);
    synthesis.set(n, mode, synthesis.re(n, mode) / 2);
  }
  return {
    sign: 1 - 2 * parity,
    values: Float64Array.from(masses, (mass) => -4 / mass),
    analysis: readDoubles(analysis.pointer, analysis.doubles),
    synthesis: readDoubles(synthesis.pointer, synthesis.doubles),
  };
}

/** φ_k at each of the `points` in [−1, 1], a column for each of the first `count` k of this parity. */
function basisAt(points: Float64Array, parity: number, count: number, scratch: Scratch): SmallMatrix {
  const basis = zeroMatrix(points.length, count, "real", scratch);
  for (const [i, t] of points.entries()) {
    for (let k = 0, lower = 1, middle = t; k < 2 * count; k++) {
      const upper = ((2 * k + 3) * t * middle - (k + 1) * lower) / (k + 2);
      if (k % 2 === parity) basis.set(i, k >> 1, (lower - upper) / Math.sqrt(4 * k + 6));
      lower = middle;
      middle = upper;
    }
  }
  return basis;
}
