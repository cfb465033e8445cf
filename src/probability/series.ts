/** The trapezoidal rule on a line Re θ = c, which is a Fourier series in x. */
import { complexFft } from "../linalg/fft/complex.js";
import { readDoubles, withScratch } from "../wasm/scratch.js";
import type { Samples } from "./transform/moments.js";
import type { SeriesWindow } from "./types.js";
import { turn, Waves } from "./waves.js";

export const MOST_TERMS: number = 2 ** 22;

/** Each window's weight at the share t of the last frequency. Only the Gaussian has a parameter. */
export const WINDOWS: Readonly<Record<SeriesWindow, (t: number, lastWeight: number) => number>> = {
  rectangular: () => 1,
  fejer: (t) => 1 - t,
  poussin: (t) => Math.min(1, 2 * (1 - t)),
  gaussian: (t, lastWeight) => lastWeight ** (t * t),
  hanning: (t) => (1 + Math.cos(Math.PI * t)) / 2,
  exponential: (t) => Math.exp(-36 * ((t * t) ** 2) ** 2),
};

/** `count` multiples of `step`, from `first` times it. */
export function multiples(step: number, first: number, count: number): Float64Array {
  const frequencies = new Float64Array(count);
  for (let k = 0; k < count; k++) frequencies[k] = (first + k) * step;
  return frequencies;
}

/** Σ weights[k]·amplitudes[k]·exp(−i·(first + k)·step·x). */
export class Series {
  private readonly frequencies: Float64Array;
  private waves: Waves | undefined;

  constructor(
    readonly step: number,
    private readonly first: number,
    private readonly amplitudes: Samples,
    private readonly weights: Float64Array,
  ) {
    this.frequencies = multiples(step, first, weights.length);
  }

  /** The real part at x. */
  at(x: number): number {
    this.waves ??= new Waves(this.frequencies, this.amplitudes, this.weights);
    return this.waves.at(x).windowedRe;
  }

  /** The sum at `length` points from `from` that divide one period evenly, interleaved. Terms fold into bins. */
  overPeriod(from: number, length: number): Float64Array {
    const { weights, first } = this;
    const copy = { re: this.amplitudes.re.slice(), im: this.amplitudes.im.slice() };
    const { re, im } = turn(this.frequencies, copy, from);
    const bins = new Float64Array(2 * length);
    for (let k = 0, bin = first % length; k < weights.length; k++, bin = bin + 1 === length ? 0 : bin + 1) {
      bins[2 * bin] += weights[k] * re[k];
      bins[2 * bin + 1] += weights[k] * im[k];
    }
    return withScratch((scratch) => {
      const out = scratch.doubles(2 * length);
      complexFft(scratch.copyIn(bins), out, length, "forward");
      return readDoubles(out, 2 * length, bins);
    });
  }
}
