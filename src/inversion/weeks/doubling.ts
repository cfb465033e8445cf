/**
 * Weeks' method with error control, as in routine C06LBF of the NAG library: the number of terms doubles,
 * reusing every sample, until the estimated pseudo-error |f − f̃|·e^{−σt} is small enough.
 *
 * @see Garbow, Giunta, Lyness and Murli, "Software for an implementation of Weeks' method for the inverse
 * Laplace transform problem" (1988).
 */
import { valueAt } from "../../formula/point.js";
import type { Transform } from "../../formula/transform.js";
import { circleSums } from "./circle.js";
import type { Series, WeeksParameters } from "./series.js";

/** Why the doubling stopped. In this order, they are C06LBF's IFAIL = 0, 2, 3, 4, 5 and 6. */
export type WeeksStatus =
  "ok" | "nearly" | "rounding" | "slow-decay" | "slow-decay-and-rounding" | "no-decay";

/** The parts of the pseudo-error, and the envelope |aₖ| ≤ K·R⁻ᵏ that the later coefficients keep to. */
export interface ErrorParts {
  readonly aliasing: number;
  readonly truncation: number;
  readonly rounding: number;
  readonly logK: number;
  readonly logR: number;
}

export interface ControlledSeries extends Series {
  readonly status: WeeksStatus;
  readonly parts: ErrorParts;
}

/** Doubles the terms, up to `maxTerms`, until the pseudo-error is at most `allowed` for the series so far. */
export function doubleUntilAccurate(
  transform: Transform,
  parameters: WeeksParameters,
  maxTerms: number,
  allowed: (series: Series) => number,
): ControlledSeries {
  const { sigma, b } = parameters;
  // Inside the unit circle s stays finite, and dividing by radiusᵏ multiplies the noise by e at most.
  const logRadius = -1 / Math.max(2 ** Math.floor(Math.log2(maxTerms)), 1024);
  const radius = Math.exp(logRadius);
  const [right, left, centre] = [radius, -radius, 0].map(
    (z) => (b / (1 - z)) * valueAt(transform, sigma + ((b / 2) * (1 + z)) / (1 - z)).re,
  );
  let sums: Float64Array = Float64Array.of((right + left) / 2, (right - left) / 2);
  let peak = Math.max(Math.abs(right), Math.abs(left));
  for (;;) {
    const midpoints = circleSums(transform, parameters, sums.length, radius);
    sums = merge(sums, midpoints.sums);
    peak = Math.max(peak, midpoints.peak);
    if (sums.length < 8) continue;

    const coefficients = sums.map((sum, k) => sum * Math.exp(-k * logRadius));
    const noise = 10 * Number.EPSILON * peak;
    const mismatch = Math.abs(coefficients[0] - centre);
    const parts = errorParts(coefficients, noise, mismatch, logRadius);
    const total = parts.aliasing + parts.truncation + parts.rounding;
    const series = { sigma, b, coefficients, pseudoError: Number.isNaN(total) ? Infinity : total };
    const tolerance = allowed(series);
    const isNoisy = noise > tolerance / Math.E;
    const isSettled = mismatch <= Math.max(tolerance / Math.E, noise, parts.rounding);
    let status: WeeksStatus;
    if (!(total < Infinity)) status = "no-decay";
    else if (!isSettled) status = isNoisy ? "slow-decay-and-rounding" : "slow-decay";
    else if (total <= tolerance) status = "ok";
    else status = isNoisy || parts.truncation <= parts.rounding ? "rounding" : "nearly";
    const isDone = status === "ok" || (status === "rounding" && parts.truncation <= parts.rounding);
    if (isDone || 2 * sums.length > maxTerms || !(peak < Infinity)) return { ...series, status, parts };
  }
}

/** The trapezoidal sums of twice as many points. */
function merge(trapezoidal: Float64Array, midpoint: Float64Array): Float64Array {
  const m = midpoint.length;
  const merged = new Float64Array(2 * m);
  for (let k = 0; k < m; k++) {
    merged[k] = (trapezoidal[k] + midpoint[k]) / 2;
    merged[k + m] = (trapezoidal[k] - midpoint[k]) / 2;
  }
  return merged;
}

/**
 * Fits the envelope to the last half of the coefficients that stand above the `noise`. The `mismatch`
 * between a₀ and φ(0) measures the aliasing. With no decay to fit, the truncation is infinite.
 */
function errorParts(a: Float64Array, noise: number, mismatch: number, logRadius: number): ErrorParts {
  const m = a.length;
  let end = m;
  while (end > 8 && Math.abs(a[end - 1]) <= noise) end--;
  end = 4 * Math.ceil(end / 4);
  const logEnvelope = (from: number, to: number, logR: number): number => {
    let largest = -Infinity;
    for (let k = from; k < to; k++) {
      largest = Math.max(largest, Math.log(Math.max(Math.abs(a[k]), noise)) + k * logR);
    }
    return largest;
  };
  const [earlier, later] = [logEnvelope(end / 2, 0.75 * end, 0), logEnvelope(0.75 * end, end, 0)];
  let logR = (4 * (earlier - later)) / end;
  let spread = 2 * Number.EPSILON * a.reduce((norm, x) => Math.hypot(norm, x), 0);
  // A level tail this low is the rounding of F itself, which more terms would not lessen.
  const isLevel = Math.abs(earlier - later) < 1 && Math.exp(earlier) <= 1000 * noise;
  if (isLevel && end > m / 2 && Math.exp(later) > 2 * noise) spread = Math.max(spread, 2 * Math.exp(later));
  if (!(logR > 1e-4) && (end <= m / 2 || isLevel || noise === 0)) logR = Math.LN2;
  const logK = logEnvelope(end / 2, end, logR);
  const truncation = logR > 1e-4 ? Math.exp(logK - m * logR) / -Math.expm1(-logR) : Infinity;
  const aliasing = Math.max(truncation * Math.exp(m * logRadius), mismatch);
  return { aliasing, truncation, rounding: Math.sqrt(m) * spread, logK, logR };
}
