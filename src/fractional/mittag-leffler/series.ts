/** E(z) by its definition, Σ zᵏ/Γ(αk + β). */
import { keepRecent } from "../../core/cache.js";
import type { ComplexLike } from "../../core/complex.js";
import { gamma } from "../../core/special.js";
import { Sum } from "./sum.js";

const MOST_TERMS = 200;

/** Γ overflows beyond this. */
const LARGEST_ARGUMENT = 171;

/** The coefficients that have been needed so far. */
const coefficientsOf = /* @__PURE__ */ keepRecent((_alpha: number, _beta: number): number[] => []);

function reciprocalGamma(x: number): number {
  return x <= 0 && Number.isInteger(x) ? 0 : 1 / gamma(x);
}

/** Undefined if the terms do not die out soon enough. */
export function bySeries(alpha: number, beta: number, z: ComplexLike): Sum | undefined {
  const coefficients = coefficientsOf(alpha, beta);
  const sum = new Sum();
  let [re, im] = [1, 0];
  for (let k = 0; k < MOST_TERMS && alpha * k + beta < LARGEST_ARGUMENT; k++) {
    const x = alpha * k + beta;
    coefficients[k] ??= reciprocalGamma(x);
    const size = Math.abs(re) + Math.abs(im);
    if (size === Infinity) break;
    sum.add(coefficients[k] * re, coefficients[k] * im);
    // Left of 1 a coefficient may be small through a zero of 1/Γ, so only the power says what is to come.
    const bound = x >= 1 ? coefficients[k] : gamma(2 - x);
    if (size * bound <= 1e-18 * sum.bulk) return sum;
    [re, im] = [re * z.re - im * z.im, re * z.im + im * z.re];
  }
  return undefined;
}
