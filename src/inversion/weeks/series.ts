/** A truncated Laguerre series, and its values. */
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, viewDoubles, withScratch, writeDoubles } from "../../wasm/scratch.js";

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

/** Times in one batch; few enough that a batch stays in the cache. */
const BATCH = 1024;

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
  const { largestEntry, sumLaguerre } = kernels();
  const all = times instanceof Float64Array ? times : new Float64Array(times);
  const result = {
    values: out ?? new Float64Array(count),
    errors: new Float64Array(count),
    largest: 0,
    latest: 0,
  };
  withScratch((scratch) => {
    const a = scratch.copyIn(coefficients);
    const [t, values, errors] = [0, 1, 2].map(() => scratch.doubles(Math.min(count, BATCH) + 8));
    for (let first = 0; first < count; first += BATCH) {
      const size = Math.min(BATCH, count - first);
      writeDoubles(t, all.subarray(first, first + size));
      fillDoubles(t + 8 * size, 8, 0);
      sumLaguerre(a, terms, unit, sigma, b, pseudoError, drift, t, size, values, errors);
      let largest = largestEntry(errors, size);
      if (!(largest + largestEntry(values, size) < Infinity)) {
        markFailures(values, errors, size);
        largest = largestEntry(errors, size);
      }
      result.values.set(viewDoubles(values, size), first);
      result.errors.set(viewDoubles(errors, size), first);
      result.largest = Math.max(result.largest, largest);
      result.latest = Math.max(result.latest, largestEntry(t, size));
    }
  });
  return result;
}

/** Makes the error infinite wherever it or its value is not finite. */
function markFailures(values: Pointer, errors: Pointer, count: number): void {
  const view = viewDoubles(errors, count);
  viewDoubles(values, count).forEach((value, k) => {
    if (!Number.isFinite(value + view[k])) view[k] = Infinity;
  });
}
