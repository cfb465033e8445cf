/**
 * Sums of exponentials that approximate a function of time on [0, T], so that it has a transform on a contour.
 *
 * @see Sheen, Sloan and Thomée, "A parallel method for time discretization of parabolic equations based
 * on Laplace transformation and quadrature" (2003), section 5.
 */
import { Complex } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { findRoot } from "../../core/search.js";
import { loggamma } from "../../core/special.js";
import { polynomialRoots } from "../../linalg/small/eigenvalues.js";
import { fromColumns, tabulate } from "../../linalg/small/matrix.js";
import { leastSquares, svd } from "../../linalg/small/svd.js";
import { gaussRule } from "../../linalg/small/tridiagonal-eigen.js";
import { type Scratch, withScratch } from "../../wasm/scratch.js";

/** coefficient·t^power·e^{rate·t}. The imaginary parts of a fit's terms cancel. */
export interface Exponential {
  readonly coefficient: Complex;
  readonly power: number;
  readonly rate: Complex;
}

type Sampler = (times: Float64Array) => Float64Array;
/**
 * Fits one function, beside which the whole forcing has the size ∫|b| dt = `whole`. It may keep memory in the
 * scratch that it was made with.
 */
export type Fitter = (sample: Sampler, whole?: number) => Exponential[];

const INTERVALS = 1000;

/** ∫|fit − f| dt over [0, `end`], by the midpoint rule. */
export function misfitOf(fit: readonly Exponential[], sample: Sampler, end: number): number {
  const times = Float64Array.from({ length: INTERVALS }, (_, k) => (end * (k + 0.5)) / INTERVALS);
  const gaps = sample(times).map((value, k) => {
    const t = times[k];
    let sum = 0;
    for (const { coefficient, power, rate } of fit) {
      const wave = coefficient.re * Math.cos(rate.im * t) - coefficient.im * Math.sin(rate.im * t);
      sum += wave * t ** power * Math.exp(rate.re * t);
    }
    return Math.abs(sum - value);
  });
  return (gaps.reduce((sum, gap) => sum + gap, 0) * end) / INTERVALS;
}

function evenTimes(end: number, intervals: number): Float64Array {
  return Float64Array.from({ length: intervals + 1 }, (_, k) => (end * k) / intervals);
}

/**
 * The best fit in τˡ·e^{−jτ}, τ = 4t/T, under Simpson's rule. It works on the weighted samples; the
 * normal equations, cut off at 1e-15, come to the same as a `cutoff` of 3e-8.
 */
export function leastSquaresFitter(
  end: number,
  rates: number,
  powers: number,
  weight: Sampler,
  cutoff: number,
  scratch: Scratch,
): Fitter {
  const times = evenTimes(end, INTERVALS);
  const roots = weight(times).map((value, k) =>
    Math.sqrt(Math.abs(value) * (k % INTERVALS === 0 ? 1 : 2 + 2 * (k % 2))),
  );
  const [rateOf, powerOf] = [
    (j: number): number => -1 - Math.floor(j / powers),
    (j: number): number => j % powers,
  ];
  const entry = (k: number, j: number): number =>
    roots[k] * ((4 * k) / INTERVALS) ** powerOf(j) * Math.exp((rateOf(j) * 4 * k) / INTERVALS);
  const basis = svd(tabulate(times.length, rates * powers, "real", entry, scratch), scratch);
  return (sample) =>
    withScratch((work) => {
      const values = fromColumns(
        times.length,
        "real",
        sample(times).map((value, k) => value * roots[k]),
        work,
      );
      return Array.from(leastSquares(basis, values, cutoff, work).column(0), (coefficient, j) => ({
        coefficient: new Complex(coefficient * (4 / end) ** powerOf(j)),
        power: powerOf(j),
        rate: new Complex((4 * rateOf(j)) / end),
      }));
    });
}

/**
 * For c·(p + t)⁻ˡ, whose three numbers are read off its values at 0, T/2 and T: the Gauss-Laguerre rule
 * for its integral ∫ λ^(l−1)·e^{−λ(p+t)} dλ/Γ(l), scaled to be exact at T/2.
 */
export function laguerreFitter(end: number, count: number): Fitter {
  return (sample) => {
    const [first, middle, last] = sample(evenTimes(end, 2));
    const ratio = Math.log(first / middle) / Math.log(first / last);
    const shape = (x: number): number => Math.log1p(Math.exp(x) / 2) / Math.log1p(Math.exp(x)) - ratio;
    const offset = end * Math.exp(-findRoot(shape, -15, 40));
    const order = Math.log(first / last) / Math.log1p(end / offset);
    if (!(order > 0 && order < Infinity)) {
      throw new ArgumentError(
        "UNSUPPORTED",
        'settings.fit "laguerre" is for terms whose time is c·(p + t)^(−l) with p and l positive; use "prony" or "least-squares"',
      );
    }
    // The weight function takes the fractional part of the power, which no polynomial would follow.
    const whole = Math.max(0, Math.ceil(order - 1 - 1e-6));
    const alpha = order - 1 - whole;
    const diagonal = Array.from({ length: count }, (_, k) => 2 * k + 1 + alpha);
    const { nodes, weights } = gaussRule(
      diagonal,
      diagonal.slice(1).map((_, k) => Math.sqrt((k + 1) * (k + 1 + alpha))),
      1,
    );
    return Array.from(nodes, (node, k) => {
      const rate = node / (offset + end / 2);
      const logarithm = whole * Math.log(node) + (rate * end) / 2 + loggamma(alpha + 1) - loggamma(order);
      return {
        coefficient: new Complex(middle * weights[k] * Math.exp(logarithm)),
        power: 0,
        rate: new Complex(-rate),
      };
    });
  };
}

/** Prony's method: the rates come from a linear recurrence that equally spaced samples satisfy. */
export function pronyFitter(end: number, count: number, samples: number, cutoff: number): Fitter {
  return (sample) =>
    withScratch((scratch) => {
      const values = sample(evenTimes(end, samples - 1));
      const history = tabulate(samples - count, count, "real", (i, j) => values[count + i - 1 - j], scratch);
      const following = fromColumns(samples - count, "real", values.subarray(count), scratch);
      const recurrence = leastSquares(svd(history, scratch), following, cutoff, scratch).column(0);
      const roots = polynomialRoots([...recurrence.reverse().map((entry) => -entry), 1]).filter(
        (root) => root.abs() > 0,
      );
      const fitWith = (kept: Complex[]): Exponential[] => {
        if (kept.length === 0) return [];
        const powers = tabulate(samples, kept.length, "complex", (k, j) => kept[j].pow(k), scratch);
        const amplitudes = leastSquares(
          svd(powers, scratch),
          fromColumns(samples, "real", values, scratch),
          1e-15,
          scratch,
        );
        return kept.map((root, j) => ({
          coefficient: amplitudes.get(j, 0),
          power: 0,
          rate: root.log().mul((samples - 1) / end),
        }));
      };
      // Rounding leaves roots with next to no amplitude, whose poles a contour would have to go round.
      const all = fitWith(roots);
      const sizes = all.map(
        ({ coefficient, rate }) => coefficient.abs() * Math.exp(Math.max(0, rate.re * end)),
      );
      const few = fitWith(
        roots.filter(
          (_, j) => sizes[j] > 1e-6 * Math.max(...sizes) || (all[j].rate.im === 0 && all[j].rate.re <= 0),
        ),
      );
      return misfitOf(few, sample, end) <= 1.2 * misfitOf(all, sample, end) + 1e-13 * end * Math.max(...sizes)
        ? few
        : all;
    });
}
