/**
 * A contour rule turns u = E(x; A)·f into r(A)·f for a rational function r. For a normal A the error is the
 * largest |r − E| on the spectrum, so it is measured there, in scalars, before any system is solved.
 */
import { decayOf, type Gap, gapContour, openingOf } from "../../contour/gap.js";
import type { ContourRule } from "../../contour/rule.js";
import { Complex, type ComplexLike } from "../../core/complex.js";
import { fromColumns, product, type SmallMatrix, zeroMatrix } from "../../linalg/small/matrix.js";
import { heapDoubles } from "../../wasm/heap.js";
import { type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Source } from "./ends.js";

/** Where the eigenvalues are known to lie, with the first pole of E. */
export interface Spectrum extends Gap {
  /** No eigenvalue is larger. */
  readonly radius: number;
  /** Estimates of eigenvalues above the real axis. The error is measured at these too. */
  readonly strays: readonly ComplexLike[];
}

/** The share of one source in one slice: r(A)·f = Re Σ weights[k]·(z_k − A)⁻¹f + direct·f. */
export interface Share {
  /** Interleaved. */
  readonly weights: Float64Array;
  readonly direct: number;
  /** The largest |r − E| on the spectrum. */
  readonly miss: number;
  /** |E| at the edge of the spectrum: what is left of the slowest mode. */
  readonly gain: number;
  /** Σ |weights[k]|·‖(z_k − A)⁻¹‖, by which the relative error of the solves is multiplied. */
  readonly spread: number;
}

export interface Quadrature {
  readonly method: string;
  /** Interleaved. */
  readonly nodes: Float64Array;
  /** By source, then by slice. */
  readonly shares: Share[][];
  /** The relative error that rounding leaves in a term, even with a stable solver. */
  readonly rounding: number;
}

/** A contour rule to be weighed. */
export interface Trial {
  readonly method: string;
  readonly rule: ContourRule;
  readonly step: number;

  /** Whether each resolvent loses 1/(z − pole), which adds nothing to the integral but makes it converge at x = end. */
  readonly subtract: boolean;
}

/** The largest entry of r(A)f − E(A)f is taken to be at most this many times miss·max|f|. */
export const SAFETY = 4;

/** A slice that keeps less than this of the data is zero. */
const LEAST_GAIN = 1e-300;

/** For each slice, the gain of `source`, or 0 if no integral is needed there. */
export function gainsOf(source: Source, spectrum: Spectrum): number[] {
  const response = source.response(new Complex(spectrum.edge));
  return source.distances.map((_, slice) => {
    const gain = response(slice).abs();
    return source.prescribes(slice) || gain < LEAST_GAIN ? 0 : gain;
  });
}

export function nodeAt(nodes: Float64Array, k: number): Complex {
  return new Complex(nodes[2 * k], nodes[2 * k + 1]);
}

/** The weights of every share, and their errors. */
export function weigh(trial: Trial, sources: readonly Source[], spectrum: Spectrum): Quadrature {
  const { nodes } = trial.rule;
  const points = testPoints(trial, spectrum);
  let depth = 0;
  const shares = withScratch((scratch) => {
    const { fractions, norms } = partialFractions(nodes, points, scratch);
    return sources.map((source) => {
      const gains = gainsOf(source, spectrum);
      const weights = weightsOf(source, trial.rule, gains);
      const sums = product(fractions, fromColumns(nodes.length, "real", weights, scratch), scratch);
      const exact = points.map((point) => source.response(point));
      return gains.map((gain, slice): Share => {
        const own = weights.subarray(slice * nodes.length, (slice + 1) * nodes.length);
        if (gain === 0) {
          const direct = source.prescribes(slice) ? 1 / source.end.alpha : 0;
          return { weights: own, direct, gain: direct, miss: 0, spread: 0 };
        }
        depth = Math.max(depth, source.distances[slice] * decayOf(spectrum));
        const direct = trial.subtract ? -sumAt(spectrum.pole, nodes, own) : 0;
        const misses = exact.map((response, j) => sums.get(j, slice).add(direct).sub(response(slice)).abs());
        const spread = norms.reduce((sum, norm, k) => sum + norm * nodeAt(own, k).abs(), 0);
        const miss = Math.max(...misses);
        return { weights: own, direct, gain, miss: Number.isNaN(miss) ? Infinity : miss, spread };
      });
    });
  });
  // exp(−dℓ) magnifies a relative error in ℓ by dℓ.
  const rounding = Number.EPSILON * (8 + 2 * depth);
  return { method: trial.method, nodes, shares, rounding };
}

/** The products of the rule's weights with E, slice after slice. */
function weightsOf(source: Source, rule: ContourRule, gains: number[]): Float64Array {
  const doubles = rule.nodes.length;
  const weights = new Float64Array(doubles * gains.length);
  for (let k = 0; 2 * k < doubles; k++) {
    const response = source.response(nodeAt(rule.nodes, k));
    for (let slice = 0; slice < gains.length; slice++) {
      if (gains[slice] === 0) continue;
      const { re, im } = response(slice).mul(nodeAt(rule.weights, k));
      weights[slice * doubles + 2 * k] = re;
      weights[slice * doubles + 2 * k + 1] = im;
    }
  }
  return weights;
}

/** Re Σ weights[k]/(z_k − point), for a real point. */
function sumAt(point: number, nodes: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; 2 * k < nodes.length; k++) sum += nodeAt(weights, k).div(nodeAt(nodes, k).sub(point)).re;
  return sum;
}

/**
 * Points on the upper border of the spectrum, where r − E is largest. The error swings once for each node,
 * and is smooth beyond the last.
 */
function testPoints({ rule, step }: Trial, spectrum: Spectrum): ComplexLike[] {
  const border = gapContour(spectrum, Math.PI / 2);
  const lastNode = nodeAt(rule.nodes, rule.nodes.length / 2 - 1)
    .sub(spectrum.edge)
    .abs();
  const points: ComplexLike[] = [new Complex(spectrum.edge), ...spectrum.strays];
  for (let theta = 0, stride = 0.3 * step, reach = 0; reach < spectrum.radius && points.length < 8000; ) {
    theta += stride;
    const { z } = border(theta);
    points.push(z);
    reach = Math.hypot(z.re - spectrum.edge, z.im);
    if (reach > lastNode) stride = Math.min(2 * stride, 8 / openingOf(spectrum));
  }
  return points;
}

/**
 * The matrix that takes interleaved weights to ½ Σ [w/(z − λ) + w̄/(z̄ − λ)] at each point λ, and for each
 * node z the largest 1/|z − λ|.
 */
function partialFractions(
  nodes: Float64Array,
  points: ComplexLike[],
  scratch: Scratch,
): { fractions: SmallMatrix; norms: Float64Array } {
  const field = points.every((point) => point.im === 0) ? "real" : "complex";
  const fractions = zeroMatrix(points.length, nodes.length, field, scratch);
  const norms = new Float64Array(nodes.length / 2);
  const heap = heapDoubles();
  for (let k = 0; k < norms.length; k++) {
    const [re, im] = [nodes[2 * k], nodes[2 * k + 1]];
    let norm = 0;
    for (let j = 0; j < points.length; j++) {
      const upper = new Complex(re - points[j].re, im - points[j].im).inv();
      norm = Math.max(norm, upper.re * upper.re + upper.im * upper.im);
      if (field === "real") {
        heap[fractions.at(j, 2 * k) / 8] = upper.re;
        heap[fractions.at(j, 2 * k + 1) / 8] = -upper.im;
        continue;
      }
      const lower = new Complex(re - points[j].re, -im - points[j].im).inv();
      fractions.set(j, 2 * k, { re: (upper.re + lower.re) / 2, im: (upper.im + lower.im) / 2 });
      fractions.set(j, 2 * k + 1, { re: (lower.im - upper.im) / 2, im: (upper.re - lower.re) / 2 });
    }
    norms[k] = Math.sqrt(norm);
  }
  return { fractions, norms };
}

/** The largest error bound of any share, relative to its gain. */
export function relativeMiss({ shares }: Quadrature): number {
  return shares.flat().reduce((worst, { miss, gain }) => Math.max(worst, miss && (SAFETY * miss) / gain), 0);
}
