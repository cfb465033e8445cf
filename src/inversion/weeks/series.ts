/** A truncated Laguerre series, and its values. */
import { kernels } from "../../wasm/kernels.js";
import {
  fillDoubles,
  type Pointer,
  readDoubles,
  viewDoubles,
  withScratch,
  writeDoubles,
} from "../../wasm/scratch.js";

/** The line Re s = σ, and the rate b of the Laguerre functions. */
export interface WeeksParameters {
  readonly sigma: number;
  readonly b: number;
}

/** f(t) ≈ e^{σt} Σ aₖ e^{−bt/2} Lₖ(bt). */
export interface Series extends WeeksParameters {
  readonly coefficients: Float64Array;
  /** An estimate of |error|·e^{−σt}, for all t at once. */
  readonly pseudoError: number;
}

/** Σ|x[k]| for `from` ≤ k < `to`. */
export function absoluteSum(x: ArrayLike<number>, from: number, to: number): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += Math.abs(x[k]);
  return sum;
}

/** The series at `times` ≥ 0, with an error for each, the `largest` of those, and the `latest` time. */
export function sumSeries(
  { sigma, b, coefficients, pseudoError }: Series,
  times: ArrayLike<number>,
  out?: Float64Array,
): { values: Float64Array; errors: Float64Array; largest: number; latest: number } {
  const [terms, count] = [coefficients.length, times.length];
  const norm = absoluteSum(coefficients, 0, terms);
  const unit = 2 ** Math.min(1000, Math.max(-1000, Math.round(Math.log2(norm))));
  // The products σt and bt are rounded, which moves the value as a change of t would.
  const drift = Number.EPSILON * norm * (Math.abs(sigma) + b);
  return withScratch((scratch) => {
    const [a, t, values, errors] = [terms, count, count, count].map((size) => scratch.doubles(size + 8));
    writeDoubles(a, coefficients);
    writeDoubles(t, times);
    fillDoubles(t + 8 * count, 8, 0);
    kernels().sumLaguerre(a, terms, unit, sigma, b, pseudoError, drift, t, count, values, errors);
    const { largestEntry } = kernels();
    if (!(largestEntry(values, count) + largestEntry(errors, count) < Infinity))
      markFailures(values, errors, count);
    return {
      values: readDoubles(values, count, out),
      errors: readDoubles(errors, count),
      largest: largestEntry(errors, count),
      latest: largestEntry(t, count),
    };
  });
}

/** Makes the error infinite wherever it or its value is not finite. */
function markFailures(values: Pointer, errors: Pointer, count: number): void {
  const view = viewDoubles(errors, count);
  viewDoubles(values, count).forEach((value, k) => {
    if (!Number.isFinite(value + view[k])) view[k] = Infinity;
  });
}
