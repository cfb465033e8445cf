/** Series Σ cₖ·Tₖ: their sums, and the FFT between their coefficients and their values at `chebyshevPoints`. */
import { kernels } from "../wasm/kernels.js";
import { readDoubles, viewDoubles, withScratch } from "../wasm/scratch.js";
import { realFft } from "./fft/real.js";

/** x₀ + (−1)ᵏ·xₙ + 2·Σ xⱼ·cos(πjk/n) over the inner j, for k = 0..n, where xⱼ = `entry(j)`. */
function cosineTransform(n: number, entry: (j: number) => number): Float64Array {
  return withScratch((scratch) => {
    const signal = scratch.doubles(2 * n);
    const spectrum = scratch.doubles(2 * n + 2);
    const even = viewDoubles(signal, 2 * n);
    even[0] = entry(0);
    for (let j = 1; j <= n; j++) even[j] = even[2 * n - j] = entry(j);
    realFft(signal, spectrum, 2 * n);
    kernels().copyStrided(signal, 1, spectrum, 2, n + 1);
    return readDoubles(signal, n + 1);
  });
}

export function chebyshevCoefficients(values: Float64Array): Float64Array {
  const n = values.length - 1;
  const sums = cosineTransform(n, (j) => values[n - j]);
  for (let k = 0; k <= n; k++) sums[k] /= k % n === 0 ? 2 * n : n;
  return sums;
}

export function chebyshevValues(coefficients: ArrayLike<number>): Float64Array {
  const n = coefficients.length - 1;
  return cosineTransform(n, (k) => (k % n === 0 ? coefficients[k] : coefficients[k] / 2)).reverse();
}

/** Σ series[k]·Tₖ(x), by Clenshaw's recurrence. */
export function chebyshevSum(series: readonly number[], x: number): number {
  let [sum, above] = [0, 0];
  for (let k = series.length - 1; k > 0; k--) {
    const next = series[k] + 2 * x * sum - above;
    above = sum;
    sum = next;
  }
  return series[0] + x * sum - above;
}

/** The coefficients of Tₖ(2θ − 1) in powers of θ, for k below `count`. */
export function shiftedChebyshev(count: number): number[][] {
  const rows = [[1], [-1, 2]];
  for (let k = 2; k < count; k++) {
    const [last, before] = [rows[k - 1], rows[k - 2]];
    rows.push([...last, 0].map((entry, j) => 4 * (last[j - 1] ?? 0) - 2 * entry - (before[j] ?? 0)));
  }
  return rows.slice(0, count);
}
