/** Between values at the ascending Chebyshev points of `chebyshev.ts` and coefficients of Σ c_k·T_k, by the FFT. */
import { viewDoubles, withScratch } from "../wasm/scratch.js";
import { realFft } from "./fft/real.js";

/** x₀ + (−1)ᵏ·xₙ + 2·Σ xⱼ·cos(πjk/n) over the inner j, for k = 0..n. */
function cosineTransform(x: Float64Array): Float64Array {
  const n = x.length - 1;
  const even = new Float64Array(2 * n);
  even.set(x);
  for (let j = 1; j < n; j++) even[2 * n - j] = x[j];
  return withScratch((scratch) => {
    const spectrum = scratch.doubles(2 * n + 2);
    realFft(scratch.copyIn(even), spectrum, 2 * n);
    const terms = viewDoubles(spectrum, 2 * n + 2);
    return x.map((_, k) => terms[2 * k]);
  });
}

export function chebyshevCoefficients(values: Float64Array): Float64Array {
  const n = values.length - 1;
  return cosineTransform(values.slice().reverse()).map((sum, k) => sum / (k % n === 0 ? 2 * n : n));
}

export function chebyshevValues(coefficients: Float64Array): Float64Array {
  const n = coefficients.length - 1;
  return cosineTransform(coefficients.map((c, k) => (k % n === 0 ? c : c / 2))).reverse();
}
