/**
 * The Laguerre coefficients of f are the Taylor coefficients of φ(z) = b/(1 − z)·F(σ − b/2 + b/(1 − z)).
 *
 * @see Weeks, "Numerical inversion of Laplace transforms using Laguerre functions" (1966).
 */
import type { Transform } from "../../formula/transform.js";
import { complexFft } from "../../linalg/fft/complex.js";
import { kernels } from "../../wasm/kernels.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import { absoluteSum, type Series, type WeeksParameters } from "./series.js";

/** What the midpoint rule finds on a circle. */
export interface CircleSums {
  /** aₖ·radiusᵏ, with aliasing, for k below the number of points. */
  readonly sums: Float64Array;
  /** The largest real or imaginary part of φ. */
  readonly peak: number;
}

/** The midpoint rule with an even number of `points` on |z| = `radius`. As f is real, half are sampled. */
export function circleSums(
  transform: Transform,
  { sigma, b }: WeeksParameters,
  points: number,
  radius: number,
): CircleSums {
  const { addSamples, copyStrided, fftWeigh, largestEntry, modulate, weeksNodes } = kernels();
  const count = points / 2;
  return withScratch((scratch) => {
    const [at, values] = [scratch.split(count), scratch.split(count)];
    const [samples, work] = [scratch.zeros(2 * points), scratch.doubles(2 * points)];
    weeksNodes(points, count, radius, sigma, b, at.re, at.im, work);
    transform.evaluate(at, count, values);
    addSamples(samples, values.re, values.im, count, 1 / count, 0);
    fftWeigh(samples, 16, work, samples, count, false);
    const peak = count * largestEntry(samples, points);
    complexFft(samples, work, points, "forward");
    modulate(work, points, 0, 0, -Math.PI / points);
    copyStrided(samples, 1, work, 2, points);
    return { sums: readDoubles(samples, points), peak };
  });
}

/**
 * The pseudo-error of a series from the sums of the norms of its own coefficients, `head`, and of those
 * that follow, `tail`. The tail is continued as a geometric series, so a flat one is not taken for small.
 */
function truncationError(head: number, tail: number): number {
  if (tail === 0) return Number.EPSILON * head;
  return tail < head ? tail / (1 - tail / head) + Number.EPSILON * head : Infinity;
}

/**
 * A series of `terms` terms from 4·`terms` points of the unit circle. The other sums hold the tail and,
 * if F is singular right of the line, the powers of 1/z. Their share of the whole is `waste`.
 *
 * @see Kano, Brio and Moloney, "Application of Weeks method for the numerical inversion of the Laplace
 * transform to the matrix exponential" (2005), section 2.
 */
export function fixedSeries(
  transform: Transform,
  parameters: WeeksParameters,
  terms: number,
): Series & { readonly waste: number } {
  const { sums } = circleSums(transform, parameters, 4 * terms, 1);
  const [head, tail] = [absoluteSum(sums, 0, terms), absoluteSum(sums, terms, 4 * terms)];
  return {
    ...parameters,
    coefficients: sums.slice(0, terms),
    pseudoError: truncationError(head, tail),
    waste: tail && tail / (head + tail),
  };
}
