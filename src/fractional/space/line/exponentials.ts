/** Weights whose tail is a short sum of exponentials, and whose matrix is near W at every frequency. */
import type { Weights } from "../model.js";

/** The weights `above`, `centre`, and then Σ amplitudes[m]·ratios[m]^(k − 2) for k ≥ 2. The first ratio is 0. */
export interface ExponentialWeights {
  readonly above: number;
  readonly centre: number;
  readonly ratios: readonly number[];
  readonly amplitudes: readonly number[];
}

/** For k ≥ 1, the summed weight sₖ is sin(πβ)/π·∫ density(r)·e^(−rk) dr over r > 0, with β = 2 − order. */
const DENSITIES: Readonly<Record<Weights, (rate: number, beta: number) => number>> = {
  grunwald: (rate, beta) => Math.expm1(rate) ** -beta,
  "weighted-shifted": (rate, beta) => Math.expm1(rate) ** -beta * (1 + (beta / 2) * Math.expm1(rate)),
  spline: (rate, beta) => rate ** -beta * ((2 * Math.sinh(rate / 2)) / rate) ** 2,
};

/** The largest rate, and the least times the number of weights. */
const FASTEST = 6;
const SLOWEST = 0.3;
/** The step in ln(rate) leaves a relative error of about 2·exp(−π²/step) in the symbol. */
const STEP = 1.2;
const MOST_RATES = 11;

/**
 * Approximates the drops sₖ − sₖ₊₁ of the `summed` weights by the trapezoidal rule in ln(rate). The sums are
 * made exact at k = 0, 1 and the far end, so that no spurious drift or decay comes in, however fine the grid.
 */
export function exponentialWeights(
  kind: Weights,
  order: number,
  summed: Float64Array,
  mostRates: number = MOST_RATES,
): ExponentialWeights {
  const far = summed.length - 1;
  const { ratios, drops } = order < 2 ? dropsOf(kind, order, far, mostRates) : { ratios: [], drops: [] };
  const reach = ratios.map((ratio) => (1 - ratio ** (far - 1)) / (1 - ratio));
  const missing = drops.reduce((rest, drop, m) => rest - drop * reach[m], summed[1] - summed[far]);
  if (drops.length > 0) drops[0] += missing / reach[0];
  const amplitudes = drops.map((drop, m) => (drop * (1 - ratios[m])) / ratios[m]);
  const nearest = drops.reduce((rest, drop, m) => rest - drop - amplitudes[m], summed[0] - summed[1]);
  return {
    above: summed[0],
    centre: summed[1] - 2 * summed[0],
    ratios: [0, ...ratios],
    amplitudes: [nearest, ...amplitudes],
  };
}

/** sₖ − sₖ₊₁ ≈ Σ drops[m]·ratios[m]^(k − 1) for 1 ≤ k < `far`, from the fastest exponential to the slowest. */
function dropsOf(
  kind: Weights,
  order: number,
  far: number,
  most: number,
): { ratios: number[]; drops: number[] } {
  const span = Math.log((FASTEST * far) / SLOWEST);
  // An odd count fills whole registers, beside the ratio 0.
  const count = Math.min(most, 2 * Math.round(span / STEP / 2) + 1);
  const step = span / (count - 1);
  const rates = Array.from({ length: count }, (_, m) => FASTEST * Math.exp(-m * step));
  const ratios = rates.map((rate) => Math.exp(-rate));
  const scale = (step * Math.sin(Math.PI * (2 - order))) / Math.PI;
  const drops = rates.map(
    (rate, m) => scale * rate * DENSITIES[kind](rate, 2 - order) * ratios[m] * (1 - ratios[m]),
  );
  // The slowest stands for all that are slower still, which fall geometrically.
  drops[count - 1] /= -Math.expm1(-order * step);
  return { ratios, drops };
}
