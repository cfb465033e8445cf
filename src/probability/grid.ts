/**
 * The automatic method on a whole grid: one Fourier series, folded into one FFT.
 *
 * A law bounded below is damped, so that even a heavy tail does not wrap round. Any other gets a period that
 * holds all its mass. Points where the series falls short (far tails, corners) are then done one by one.
 */
import { fastLength } from "../linalg/fft/complex.js";
import type { Answer, Estimate, Quantity } from "./estimate.js";
import type { Inverter } from "./inverse/inverter.js";
import { type Law, massOf } from "./law.js";
import type { Method } from "./method.js";
import { MOST_TERMS, multiples, Series, WINDOWS } from "./series.js";
import type { Samples } from "./transform/moments.js";
import { divideForTail } from "./waves.js";

/** Below this many points an FFT does not pay. */
const FEWEST_POINTS = 32;
/** Under damping, the period is this many times the stretch wanted, and what wraps round is exp(−DAMPING). */
const PERIODS = 6;
const DAMPING = 33;
/** Without damping, the mass left outside the period on each side. */
const OUTSIDE = 1e-16;

/** A line Re θ = c and a period of `length` grid steps. */
interface Layout {
  readonly c: number;
  readonly length: number;
  /** For c = 0, where the period starts. */
  readonly start: number;
}

export function automaticMethod(law: Law): Method {
  return {
    name: "auto",
    at: (x, quantity) => law.at(x, quantity),
    onGrid(x, quantity) {
      const { rest, isLattice, bounds } = law.parts;
      const suits = rest && !isLattice && x.length >= FEWEST_POINTS;
      const estimates = suits ? fromSeries(law, rest, x, quantity) : undefined;
      return Array.from(x, (point, k): Answer => {
        const estimate = point > bounds[0] && point < bounds[1] ? estimates?.[k] : undefined;
        const isGood = estimate && 10 * estimate.error <= law.allowed(estimate.value, quantity);
        return isGood ? law.judge(estimate, point, quantity) : law.at(point, quantity);
      });
    },
  };
}

function fromSeries(law: Law, rest: Inverter, x: Float64Array, quantity: Quantity): Estimate[] | undefined {
  const { mass, spread } = rest.subject;
  const y = x.map((point) => law.standardise(point));
  const spacing = (y[y.length - 1] - y[0]) / (y.length - 1);
  const layout = layOut(rest, y, spacing);
  if (!layout) return undefined;
  const { c, length, start } = layout;
  const step = (2 * Math.PI) / (length * spacing);
  const terms = sampleTerms(rest, c, step, length, quantity);
  if (!terms) return undefined;

  const { amplitudes, weights, narrower, size } = terms;
  const series = new Series(step, 0, amplitudes, weights);
  const sums = series.overPeriod(y[0], length);
  const changes = narrower && new Series(step, 0, amplitudes, narrower).overPeriod(y[0], length);
  const atStart = c === 0 && quantity !== 0 ? series.at(start) : 0;
  const lift = (k: number): number => (step / Math.PI) * Math.exp(-c * y[k]);
  const valueAt = (k: number): number => {
    if (quantity === 0) return lift(k) * sums[2 * k];
    const below = lift(k) * ((c === 0 ? (mass * (y[k] - start)) / 2 : 0) + atStart - sums[2 * k]);
    return (quantity < 0 ? below : mass - below) + massOf(law.parts.atoms, x[k], quantity);
  };
  const changeAt = (k: number): number => (changes ? Math.hypot(changes[2 * k], changes[2 * k + 1]) : 0);

  // Noise in the transform cannot be foreseen, so it is measured at a few points.
  const farthest = Math.max(Math.abs(y[0]), Math.abs(y[y.length - 1]), Math.abs(start));
  let noise = Number.EPSILON * size * (8 + farthest / spread);
  for (const share of [0.13, 0.47, 0.91]) {
    const k = Math.floor(share * y.length);
    const { value, error } = law.at(x[k], quantity);
    noise = Math.max(noise, 4 * ((Math.abs(valueAt(k) - value) - error) / lift(k) - changeAt(k)) || 0);
  }
  const wrapped = (c === 0 ? 100 * OUTSIDE : 2 * Math.exp(-DAMPING)) / (quantity === 0 ? spread : 1);
  return Array.from(y, (_, k) => ({
    value: valueAt(k),
    error: lift(k) * (noise + changeAt(k)) + wrapped,
    trouble: "noise",
  }));
}

function layOut(rest: Inverter, y: Float64Array, spacing: number): Layout | undefined {
  const { low, centre, spread } = rest.subject;
  const last = y[y.length - 1];
  const lengthFor = (period: number): number | undefined => {
    const least = Math.max(y.length, period / spacing);
    return least <= Math.min(MOST_TERMS, 256 * y.length) ? fastLength(least) : undefined;
  };
  if (low > -Infinity && centre < 30 * spread) {
    const length = last > low ? lengthFor(PERIODS * (last - low)) : undefined;
    return length === undefined ? undefined : { c: -DAMPING / (length * spacing), length, start: low };
  }
  const ends = ([-1, 1] as const).map((side) => rest.sides.edge(side, OUTSIDE));
  const start = Math.min(ends[0], y[0]);
  const length = lengthFor(Math.max(ends[1], last) - start + spacing);
  return length === undefined ? undefined : { c: 0, length, start };
}

interface Terms {
  readonly amplitudes: Samples;
  readonly weights: Float64Array;
  /** What a window half as wide would take off the weights; undefined if the terms die out by themselves. */
  readonly narrower: Float64Array | undefined;
  /** The sum of the terms' moduli. */
  readonly size: number;
}

function sampleTerms(
  rest: Inverter,
  c: number,
  step: number,
  length: number,
  quantity: Quantity,
): Terms | undefined {
  const { moments, mass } = rest.subject;
  const most = 2 * Math.ceil(Math.max(2048, 32 * Math.sqrt(length)));
  const needed = (4 * rest.reach(0)) / step;
  if (needed > most) return undefined;
  for (let count = Math.ceil(Math.max(128, needed)); ; count = Math.min(most, 8 * count)) {
    const frequencies = multiples(step, 0, count);
    const amplitudes = moments.sample(c, frequencies);
    const { re, im } = amplitudes;
    let late = 0;
    for (let k = count >> 1; k < count; k++) late = Math.max(late, Math.abs(re[k]) + Math.abs(im[k]));
    const hasDiedOut = late < 1e-19;
    if (!hasDiedOut && count < most) continue;

    if (quantity !== 0) divideForTail(amplitudes, c, frequencies, false);
    if (c === 0) [re[0], im[0]] = [quantity === 0 ? mass : 0, 0];
    re[0] /= 2;
    const window = (k: number): number => WINDOWS.exponential(k / count, 0);
    const weights = frequencies.map((_, k) => (hasDiedOut ? 1 : window(k)));
    const narrower = hasDiedOut
      ? undefined
      : weights.map((weight, k) => weight - (2 * k < count ? weights[2 * k] : 0));
    let size = 0;
    for (let k = 0; k < count; k++) size += weights[k] * (Math.abs(re[k]) + Math.abs(im[k]));
    return { amplitudes, weights, narrower, size };
  }
}
