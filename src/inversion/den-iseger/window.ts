/**
 * Windows that smooth f at known places. A trigonometric polynomial w is 1 at the times wanted and has a zero
 * of high order at the singularity, and the transform of w·f is a sum of shifted copies of F.
 *
 * @see den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006), section 6.2.
 */
import { invalid } from "../../core/checks.js";
import { Complex } from "../../core/complex.js";

/** w(x) = Σ weight·exp(iπ·j·x/2) over the entries j → weight, with x in steps. */
export type Window = ReadonlyMap<number, Complex>;

/**
 * The product of sin(πx/2)^2q for a singularity at 0, which is 1 at odd x only, and of
 * (cos pπx − cot(pπα)·sin pπx)^2q for each at x = α. `powers` holds q for the one kind and the other.
 */
export function windowFor(
  singularities: readonly number[],
  step: number,
  p: number,
  powers: readonly [number, number],
): Window {
  let window: Window = new Map([[0, new Complex(1)]]);
  for (const t of new Set(singularities)) {
    const slope = Math.tan((Math.PI * p * t) / step);
    if (t > 0 && !(Math.abs(slope) > 1e-6)) {
      const allowed = `clear of the multiples of ${step / p} (for those, set jumps or the algorithm "filter")`;
      throw invalid("an entry of settings.singularities", allowed, t);
    }
    for (let k = 0; k < 2 * powers[t > 0 ? 1 : 0]; k++) {
      window =
        t > 0
          ? multiply(window, 2 * p, new Complex(0.5, 0.5 / slope))
          : multiply(window, 1, new Complex(0, -0.5));
    }
  }
  return window;
}

/** The window times 2·Re(weight·exp(iπ·j·x/2)). */
function multiply(window: Window, j: number, weight: Complex): Window {
  const product = new Map<number, Complex>();
  for (const [k, own] of window) {
    product.set(k + j, own.mul(weight).add(product.get(k + j) ?? 0));
    product.set(k - j, own.mul(weight.conj()).add(product.get(k - j) ?? 0));
  }
  return product;
}
