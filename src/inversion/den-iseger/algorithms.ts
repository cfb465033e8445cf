/**
 * f on a lattice. Poisson summation equates Σⱼ F((a + 2πi(j + v))/Δ)/Δ with Σₖ e^{−(a + 2πiv)k} f(kΔ). Each
 * algorithm has its own rule for the first sum, and an FFT over v undoes the second.
 *
 * @see den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006).
 */
import type { Transform } from "../../formula/transform.js";
import { complexFft } from "../../linalg/fft/complex.js";
import { tridiagonalEigen } from "../../linalg/small/tridiagonal-eigen.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { joinEnds, type Line, sampleLines } from "./line.js";
import { couplings, poissonRule } from "./rule.js";
import type { Window } from "./window.js";

export const ALGORITHMS = ["complex", "cosine", "frequency-dependent", "robust", "filter"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** Everything that fixes one computation. The outputs are f(kΔ) for k = first + j·stride, j < count. */
export interface Scheme extends Line {
  readonly algorithm: Algorithm;
  readonly first: number;
  readonly stride: number;
  readonly count: number;
  readonly nodes: number;
  readonly window: Window;
  /** σ: the standard deviation, in steps, of the Gaussian window of "robust" and "filter". */
  readonly width: number;
  /** L: the periods of frequency on either side of 0 that the window's spectrum covers. */
  readonly periods: number;
}

/** Complex numbers hₗ such that f(kΔ) = factor·(e^{ak}/Δ)·Re Σₗ hₗ·e^{2πikl/length}/length. */
interface Spectrum {
  readonly sums: Pointer;
  readonly length: number;
  factor(k: number): number;
}

/** The values of F that a scheme takes. */
export function costOf({ algorithm, length, nodes, window, periods }: Scheme): number {
  if (algorithm === "frequency-dependent") return length * nodes;
  if (algorithm === "filter") return (length + 1) * 2 * periods;
  return (length + 1) * (nodes / 2) * (algorithm === "robust" ? 2 * periods : window.size);
}

export function latticeValues(transform: Transform, scheme: Scheme): Float64Array {
  const { algorithm, first, stride, count, damping, step } = scheme;
  const rules = { complex: gauss, cosine: gauss, "frequency-dependent": ruleByFrequency, robust, filter };
  return withScratch((scratch) => {
    const { sums, length, factor } = rules[algorithm](transform, scheme, scratch);
    complexFft(sums, sums, length, "inverse");
    const heap = heapDoubles();
    return new Float64Array(count).map((_, j) => {
      const k = first + j * stride;
      return ((factor(k) * heap[sums / 8 + 2 * (k < 0 ? k + length : k)]) / step) * Math.exp(damping * k);
    });
  });
}

/** Adds Σ weight·F over the `nodes` to each of the N + 1 `sums`. */
export function addRule(
  sums: Pointer,
  transform: Transform,
  line: Line,
  nodes: readonly { frequency: number; re: number; im: number }[],
): void {
  const frequencies = nodes.map((node) => node.frequency);
  sampleLines(transform, line, frequencies, ({ re, im }, j, first, count) =>
    kernels().addSamples(sums + 16 * first, re, im, count, nodes[j].re, nodes[j].im),
  );
}

/** Sets the imaginary parts of `count` sums to zero, which leaves the even part of f. */
export function keepReal(sums: Pointer, count: number): void {
  const heap = heapDoubles();
  for (let l = 0; l < count; l++) heap[sums / 8 + 2 * l + 1] = 0;
}

/** Sections 4.1, 6.1 and 6.2. The lower half of the rule adds the conjugate, hence a factor of 2. */
function gauss(transform: Transform, scheme: Scheme, scratch: Scratch): Spectrum {
  const { length, algorithm, first } = scheme;
  const sums = scratch.zeros(2 * length + 2);
  const nodes = poissonRule(scheme.nodes).flatMap(({ frequency, weight }) =>
    Array.from(scheme.window, ([j, { re, im }]) => ({
      frequency: frequency - (Math.PI * j) / 2,
      re: weight * re,
      im: weight * im,
    })),
  );
  addRule(sums, transform, scheme, nodes);
  joinEnds(sums, length);
  if (algorithm === "cosine") keepReal(sums, length);
  // A one-sided f jumps from 0 at the origin, where the sum gives the midpoint.
  return { sums, length, factor: (k) => (algorithm === "cosine" || (k === 0 && first === 0) ? 4 : 2) };
}

/** Section 3: a Gauss rule of its own for each v = (l + ½)/N. These are the odd frequencies of 2N. */
function ruleByFrequency(transform: Transform, scheme: Scheme, scratch: Scratch): Spectrum {
  const { length, nodes, damping, step } = scheme;
  const sums = scratch.zeros(4 * length);
  const [at, values, weights] = [scratch.split(nodes), scratch.split(nodes), scratch.doubles(nodes)];
  const [diagonal, beside] = [new Float64Array(nodes), couplings(nodes)];
  fillDoubles(at.re, nodes, damping / step);
  for (let l = 0; l < length; l++) {
    const angle = (Math.PI * (l + 0.5)) / length;
    diagonal[0] = 0.5 / Math.tan(angle);
    const eigen = tridiagonalEigen(diagonal, beside, 1);
    eigen.values.forEach((x, j) => {
      heapDoubles()[at.im / 8 + j] = 1 / (x * step);
      heapDoubles()[weights / 8 + j] = (eigen.vectors[j][0] / (2 * x * Math.sin(angle))) ** 2;
    });
    transform.evaluate(at, nodes, values);
    heapDoubles()[sums / 8 + 4 * l + 2] = kernels().realDot(weights, values.re, nodes);
  }
  return { sums, length: 2 * length, factor: () => 4 };
}

/** Folds the periods from `low` up to `high` of a weighted spectrum onto one. `add` and `weigh` fill a period. */
function fold(
  length: number,
  [low, high]: [number, number],
  add: (block: Pointer, period: number) => void,
  weigh: (weights: Pointer, period: number) => void,
  scratch: Scratch,
): Pointer {
  const [sums, block, weights] = [0, 1, 2].map(() => scratch.zeros(2 * length + 2));
  for (let period = low; period < high; period++) {
    fillDoubles(block, 2 * length + 2, 0);
    add(block, period);
    weigh(weights, period);
    kernels().fftWeigh(block, 16, weights, block, length, false);
    kernels().addMultiple(sums, block, 2 * length, 1, 0);
  }
  return sums;
}

/** Section 6.3: each output sees f through a Gaussian window of its own. */
function robust(transform: Transform, scheme: Scheme, scratch: Scratch): Spectrum {
  const { length, width, periods } = scheme;
  const add = (block: Pointer, period: number): void => {
    const nodes = poissonRule(scheme.nodes).map(({ frequency, weight }) => ({
      frequency: frequency + Math.PI * (2 * period + 1),
      re: weight,
      im: 0,
    }));
    addRule(block, transform, scheme, nodes);
  };
  const weigh = (weights: Pointer, period: number): void => {
    const heap = heapDoubles();
    for (let l = 0; l < length; l++) {
      heap[weights / 8 + 2 * l] = Math.exp(-2 * (Math.PI * width * (period + l / length)) ** 2);
    }
  };
  const sums = fold(length, [-periods, periods], add, weigh, scratch);
  return { sums, length, factor: (k) => (k % 2 ? -2 : 2) * width * Math.sqrt(2 * Math.PI) };
}

/** What `robust` amounts to: the Bromwich sum under the low-pass filter ½·erfc(σ(θ − 2πL)/√2). */
function filter(transform: Transform, scheme: Scheme, scratch: Scratch): Spectrum {
  const { length, width, periods } = scheme;
  const add = (block: Pointer, period: number): void =>
    addRule(block, transform, scheme, [{ frequency: 2 * Math.PI * period, re: 1, im: 0 }]);
  const spacing = (2 * Math.PI * width) / length;
  // The filter is a running sum of the Gaussian, with Kahan's compensation, at a tenth of the cost of erfc.
  let [level, lost] = [1, 0];
  const weigh = (weights: Pointer, period: number): void => {
    const heap = heapDoubles();
    for (let l = 0; l < length; l++) {
      heap[weights / 8 + 2 * l] = period === 0 && l === 0 ? level / 2 : level;
      const x = spacing * ((period - periods) * length + l + 0.5);
      const drop = (spacing / Math.sqrt(2 * Math.PI)) * Math.exp((-x * x) / 2) + lost;
      const next = level - drop;
      lost = drop - (level - next);
      level = next;
    }
  };
  return { sums: fold(length, [0, 2 * periods], add, weigh, scratch), length, factor: () => 2 };
}
