/**
 * The weights wₖ of h^−α·Σ wₖ·u(x − (k − 1)·h) ≈ D₊^α u(x). They are the second differences of the weights sₖ
 * of an integral of order 2 − α, which are positive and fall like k^(1−α).
 *
 * @see Lei and Sun, "A circulant preconditioner for fractional diffusion equations" (2013); Lin, Ng and Sun,
 * "A multigrid method for linear systems arising from time-dependent two-dimensional space-fractional
 * diffusion equations" (2017).
 */
import { gamma } from "../../../core/special.js";
import { type Diagonals, diagonalsOf } from "../../../linalg/toeplitz/diagonals.js";
import type { Weights } from "../model.js";

/** w₀, w₁, …, each with full relative accuracy from w₄ on. */
export function weightsOf(kind: Weights, order: number, count: number): Float64Array {
  return sequenceOf(kind, order, count, 2);
}

/** s₀, s₁, …: the weights summed twice. */
export function summedWeights(kind: Weights, order: number, count: number): Float64Array {
  return sequenceOf(kind, order, count, 0);
}

/** The Toeplitz matrix left·W + right·Wᵀ, where W[i][j] = wᵢ₋ⱼ₊₁. It takes the weights up to w_size. */
export function weightDiagonals(weights: Float64Array, left: number, right: number): Diagonals {
  const size = weights.length - 1;
  const values = new Float64Array(2 * size - 1);
  for (let k = size > 1 ? 0 : 1; k <= size; k++) {
    values[size - 2 + k] += left * weights[k];
    values[size - k] += right * weights[k];
  }
  return diagonalsOf(values, "real");
}

/** The backward differences of sₖ, taken in closed form. */
function sequenceOf(kind: Weights, order: number, count: number, differences: 0 | 2): Float64Array {
  if (kind === "spline") return splineSequence(3 - order, count, differences + 2);
  const weights = binomialSeries(order - 2 + differences, count);
  if (kind === "grunwald") return weights;
  for (let k = count - 1; k >= 0; k--)
    weights[k] = (order / 2) * weights[k] + (k > 0 ? (1 - order / 2) * weights[k - 1] : 0);
  return weights;
}

/** The coefficients of (1 − x)^power. */
function binomialSeries(power: number, count: number): Float64Array {
  const series = new Float64Array(count);
  series[0] = 1;
  for (let k = 1; k < count; k++) series[k] = (series[k - 1] * (k - 1 - power)) / k;
  return series;
}

/** The backward differences of order 2 or 4 of max(y, 0)^power/Γ(1 + power), at y = 1, 2, …. */
function splineSequence(power: number, count: number, differences: number): Float64Array {
  const stencil = binomialSeries(differences, differences + 1);
  const series = differenceSeries(power, stencil);
  const scale = 1 / gamma(1 + power);
  const sequence = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const centre = k + 1 - differences / 2;
    const difference =
      k < differences
        ? stencil.reduce((sum, entry, j) => sum + entry * Math.max(k + 1 - j, 0) ** power, 0)
        : centre ** (power - differences) * sumSeries(series, 1 / (centre * centre));
    sequence[k] = scale * difference;
  }
  return sequence;
}

/** The terms fall at least like (4/9)^j. */
const SERIES_TERMS = 46;

/**
 * The central difference of y^power, which would cancel, as y^(power − d)·Σ aⱼ·y^(−2j), for a stencil of even
 * order d.
 */
function differenceSeries(power: number, stencil: Float64Array): number[] {
  const order = stencil.length - 1;
  const binomials = binomialSeries(power, order + 2 * SERIES_TERMS);
  return Array.from({ length: SERIES_TERMS }, (_, j) => {
    const degree = order + 2 * j;
    return binomials[degree] * stencil.reduce((sum, entry, i) => sum + entry * (i - order / 2) ** degree, 0);
  });
}

function sumSeries(series: readonly number[], x: number): number {
  let sum = series[0];
  for (let j = 1, power = x; j < series.length; j++, power *= x) {
    const next = sum + series[j] * power;
    if (next === sum) break;
    sum = next;
  }
  return sum;
}
