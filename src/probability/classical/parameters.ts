import { between, invalid, knownKeys, nonNegative, positive, withinLimit } from "../../core/checks.js";

/** What is known beforehand of a law on [0, ∞). */
export interface PoissonProblem {
  /** The largest x at which the cdf is wanted. */
  largest: number;
  /** P(X > x) is about factor·exp(−rate·x) far out; or X has this mean and, if known, this variance. */
  tail: { rate: number; factor: number } | { mean: number; variance?: number };
  /** |Re φ(u)| is at most factor/u^power for large u. */
  decay: { factor: number; power: number };
  /** A typical x, such as the mean. With it the truncation error is estimated; without it, bounded. */
  typical?: number;
}

/** The settings of the method "poisson" that `poissonParameters` chooses. */
export interface PoissonParameters {
  /** The step h between frequencies. */
  step: number;
  /** The number of terms. */
  terms: number;
}

/**
 * The step and the terms that hold POISSON's aliasing and its truncation each to `tolerance`.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992),
 * (5.13), (6.3), (6.4) and (9.8).
 */
export function poissonParameters(problem: PoissonProblem, tolerance: number): PoissonParameters {
  knownKeys("problem", problem, ["largest", "tail", "decay", "typical"]);
  between("tolerance", tolerance, 1e-300, 1);
  const largest = positive("problem.largest", problem.largest);
  const step = (2 * Math.PI) / (largest + Math.max(largest, cutOff(problem.tail, tolerance)));

  const decay = knownKeys("problem.decay", problem.decay, ["factor", "power"]);
  const power = positive("problem.decay.power", decay.power);
  // The terms are at most size/u^(power + 1).
  const size = (2 / Math.PI) * positive("problem.decay.factor", decay.factor);
  const reach =
    problem.typical === undefined
      ? (size / (power * tolerance)) ** (1 / power)
      : ((size * Math.max(step, 1 / positive("problem.typical", problem.typical))) / tolerance) **
        (1 / (power + 1));
  return { step, terms: withinLimit("the number of terms", Math.ceil(reach / step), Number.MAX_VALUE) };
}

/** A point with at most `mass` beyond it, from an exponential tail or from Markov's or Chebyshev's inequality. */
function cutOff(tail: PoissonProblem["tail"], mass: number): number {
  if (typeof tail !== "object" || tail === null)
    throw invalid("problem.tail", "{ rate, factor } or { mean, variance }", tail);
  if ("rate" in tail) {
    knownKeys("problem.tail", tail, ["rate", "factor"]);
    return (
      Math.log(positive("problem.tail.factor", tail.factor) / mass) / positive("problem.tail.rate", tail.rate)
    );
  }
  knownKeys("problem.tail", tail, ["mean", "variance"]);
  const mean = nonNegative("problem.tail.mean", tail.mean);
  if (tail.variance === undefined) return mean / mass;
  return mean + Math.sqrt(nonNegative("problem.tail.variance", tail.variance) / mass);
}
