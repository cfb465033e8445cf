import { ConvergenceError } from "../../core/errors.js";
import type { RealRule } from "../../core/gauss.js";

/** The spectrum of a real symmetric matrix. */
export interface SymmetricEigen {
  /** Ascending. */
  values: Float64Array;
  /** `vectors[k]` has unit length and belongs to `values[k]`. */
  vectors: Float64Array[];
}

const MOST_SWEEPS = 60;

/**
 * The eigenvalues and eigenvectors of the symmetric matrix with `diagonal` (n entries) and `beside` it
 * (n − 1). With `components` below n, only that many leading entries of each vector are computed, and
 * the time falls from O(n³) to O(components·n²).
 *
 * @see Golub and Van Loan, "Matrix Computations", the implicit symmetric QR step with Wilkinson's shift.
 */
export function tridiagonalEigen(
  diagonal: ArrayLike<number>,
  beside: ArrayLike<number>,
  components: number = diagonal.length,
): SymmetricEigen {
  // Upside down, the first components are touched last in a sweep, and tiny ones keep their digits.
  const d = Float64Array.from(diagonal).reverse();
  const e = Float64Array.from(beside).reverse();
  const vectors = Array.from(d, (_, k) => new Float64Array(components).fill(1, k, k + 1)).reverse();
  const isCoupled = (k: number): boolean =>
    Math.abs(e[k]) > (Number.EPSILON / 2) * (Math.abs(d[k]) + Math.abs(d[k + 1]));
  for (let last = d.length - 1; last > 0; last--) {
    for (let count = 0; isCoupled(last - 1); count++) {
      if (count === MOST_SWEEPS) throw new ConvergenceError("The QR iteration did not converge", undefined);
      let first = last - 1;
      while (first > 0 && isCoupled(first - 1)) first--;
      sweep(d, e, vectors, first, last);
    }
  }
  const order = Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
  return { values: Float64Array.from(order, (k) => d[k]), vectors: order.map((k) => vectors[k]) };
}

/** One shifted step on rows `first` to `last`: a bulge is made at the top and chased off the bottom. */
function sweep(d: Float64Array, e: Float64Array, vectors: Float64Array[], first: number, last: number): void {
  const gap = (d[last - 1] - d[last]) / (2 * e[last - 1]);
  const shift = d[last] - e[last - 1] / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, 1));
  let kept = d[first] - shift;
  let bulge = e[first];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(kept, bulge);
    const c = length === 0 ? 1 : kept / length;
    const s = length === 0 ? 0 : bulge / length;
    if (k > first) e[k - 1] = length;
    const mixed = (d[k + 1] - d[k]) * s + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    kept = e[k] = c * mixed - e[k];
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    const x = vectors[k];
    const y = vectors[k + 1];
    for (let i = 0; i < x.length; i++) {
      const turned = c * x[i] + s * y[i];
      y[i] = c * y[i] - s * x[i];
      x[i] = turned;
    }
  }
}

/**
 * The Gauss rule of a weight function of total `mass`, from the Jacobi matrix of its orthonormal
 * polynomials. Nodes ascend.
 *
 * @see Golub and Welsch, "Calculation of Gauss quadrature rules" (1969).
 */
export function gaussRule(diagonal: ArrayLike<number>, beside: ArrayLike<number>, mass: number): RealRule {
  const { values, vectors } = tridiagonalEigen(diagonal, beside, 1);
  return { nodes: values, weights: Float64Array.from(vectors, ([first]) => mass * first * first) };
}
