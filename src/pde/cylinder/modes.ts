/**
 * The modes of d²/dy² on [0, 1] among the polynomials that vanish at both ends. In the Legendre basis
 * φ_k = (P_k − P_{k+2})/√(4k + 6) the stiffness matrix is the identity and the mass matrix is tridiagonal
 * for each parity. The slow modes are its largest eigenvalues, so they come out to full accuracy.
 *
 * @see Shen, "Efficient spectral-Galerkin method I" (1994).
 */
import { gaussLegendre } from "../../core/gauss.js";
import { chebyshevInterpolation, chebyshevPoints } from "../../linalg/chebyshev.js";
import {
  fromColumns,
  fromRows,
  product,
  type SmallMatrix,
  tabulate,
  zeroMatrix,
} from "../../linalg/small/matrix.js";
import { tridiagonalEigen } from "../../linalg/small/tridiagonal-eigen.js";
import { readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";

/** The eigenvalues, and the maps between values at the Chebyshev points and coefficients of the modes. */
export interface Modes<Stored = SmallMatrix> {
  readonly values: Float64Array;
  readonly analysis: Stored;
  readonly synthesis: Stored;
}

/** The powers of two up to this, which refinement asks for again and again, are kept: 1.4 MB in all. */
const MOST_KEPT = 256;
const kept: Map<number, Modes<Float64Array>> = /* @__PURE__ */ new Map();

/** The modes of degree up to `intervals`. */
export function intervalModes(intervals: number, scratch: Scratch): Modes {
  const modes = kept.get(intervals) ?? withScratch((work) => computeModes(intervals, work));
  if (intervals <= MOST_KEPT && Number.isInteger(Math.log2(intervals))) kept.set(intervals, modes);
  return {
    values: modes.values,
    analysis: fromColumns(intervals - 1, "real", modes.analysis, scratch),
    synthesis: fromColumns(intervals + 1, "real", modes.synthesis, scratch),
  };
}

function computeModes(intervals: number, scratch: Scratch): Modes<Float64Array> {
  const n = intervals - 1;
  const masses = new Float64Array(n);
  const vectors = zeroMatrix(n, n, "real", scratch);
  for (const parity of [0, 1]) {
    const degrees = Array.from({ length: Math.ceil((n - parity) / 2) }, (_, j) => 2 * j + parity);
    const eigen = tridiagonalEigen(
      degrees.map((k) => 2 / ((2 * k + 1) * (2 * k + 5))),
      degrees.slice(1).map((k) => -1 / ((2 * k + 1) * Math.sqrt((2 * k - 1) * (2 * k + 3)))),
    );
    for (const [j, mode] of degrees.entries()) {
      masses[mode] = eigen.values[j];
      for (const [i, k] of degrees.entries()) vectors.set(k, mode, eigen.vectors[j][i]);
    }
  }
  const points = chebyshevPoints(intervals);
  const gauss = gaussLegendre(intervals + 1);
  const atGauss = product(basisAt(gauss.nodes, n, scratch), vectors, scratch);
  const projection = tabulate(
    n,
    n + 2,
    "real",
    (mode, j) => (gauss.weights[j] * atGauss.re(j, mode)) / masses[mode],
    scratch,
  );
  const analysis = product(
    projection,
    fromRows(n + 2, "real", chebyshevInterpolation(points, gauss.nodes), scratch),
    scratch,
  );
  const synthesis = product(basisAt(points, n, scratch), vectors, scratch);
  return {
    values: masses.map((mass) => -4 / mass),
    analysis: readDoubles(analysis.pointer, analysis.doubles),
    synthesis: readDoubles(synthesis.pointer, synthesis.doubles),
  };
}

/** φ_k at each of the `points` in [−1, 1], a column for each k below `count`. */
function basisAt(points: Float64Array, count: number, scratch: Scratch): SmallMatrix {
  const basis = zeroMatrix(points.length, count, "real", scratch);
  for (const [i, t] of points.entries()) {
    for (let k = 0, lower = 1, middle = t; k < count; k++) {
      const upper = ((2 * k + 3) * t * middle - (k + 1) * lower) / (k + 2);
      basis.set(i, k, (lower - upper) / Math.sqrt(4 * k + 6));
      lower = middle;
      middle = upper;
    }
  }
  return basis;
}
