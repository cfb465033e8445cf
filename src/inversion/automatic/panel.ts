/** One step of the scan: is G a polynomial, to rounding, on a stretch of the line? */
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { fillDoubles, type Pointer, type Scratch, type Split } from "../../wasm/scratch.js";
import type { Sampler } from "./sampler.js";
import { MARGIN, timesPowerOfTwo } from "./units.js";

const POINTS = 24;

/** The verdict on the frequencies [low, high]. Sizes are in the fitter's unit. */
export interface Panel {
  readonly low: number;
  readonly high: number;
  /** The largest of the last four Chebyshev coefficients; 0 if that is only rounding; NaN if G is not finite. */
  readonly tail: number;
  /** max |G|. */
  readonly size: number;
  /** If the coefficients decay as for a pole right of the line, its distance in half-widths; otherwise 0. */
  readonly poleOnRight: number;
}

/** The Chebyshev points as imaginary numbers, then the matrix that turns samples into coefficients. */
const tables = /* @__PURE__ */ new Resident(8 * POINTS * (POINTS + 2), (pointer) => {
  fillDoubles(pointer, POINTS, 0);
  const heap = heapDoubles();
  for (let j = 0; j < POINTS; j++) {
    // Reducing the multiple of the angle exactly keeps the high rows accurate.
    const cosine = (k: number): number =>
      Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * POINTS))) / (2 * POINTS));
    heap[pointer / 8 + POINTS + j] = cosine(1);
    for (let k = 0; k < POINTS; k++) heap[pointer / 8 + POINTS * (2 + j) + k] = (2 * cosine(k)) / POINTS;
  }
});

/** Fits panels on the line Re z = c. */
export class PanelFitter {
  /** The relative noise in G that is not to be taken for a feature. */
  noise = 0;
  /** The binary exponent of the unit for sizes. */
  readonly exponent: number;
  /** The size of z·G at low frequencies. What is below its rounding cannot matter to f. */
  private readonly level: number = 0;
  private readonly tables: Pointer;
  private readonly nodes: Split;
  private readonly samples: Split;
  private readonly fit: Pointer;
  private readonly delaysAt: Split | undefined;

  /** @param freezeDelays Hold a formula's delays at their value on the real axis. */
  constructor(
    private readonly sampler: Sampler,
    private readonly c: number,
    freezeDelays: boolean,
    scratch: Scratch,
  ) {
    this.tables = scratch.pin(tables);
    this.nodes = scratch.split(POINTS);
    this.samples = scratch.split(POINTS);
    this.fit = scratch.doubles(3 * POINTS + 2);
    if (freezeDelays) {
      this.delaysAt = { re: scratch.doubles(POINTS), im: scratch.zeros(POINTS) };
      fillDoubles(this.delaysAt.re, POINTS, c * sampler.toS);
    }

    // The first panel's points crowd towards ω = 0, as the features there do.
    this.exponent = this.sample(0, 128);
    kernels().moduli(this.samples.re, this.samples.im, POINTS, this.fit);
    const heap = heapDoubles();
    for (let j = 0; j < POINTS; j++) {
      const distance = MARGIN + heap[this.nodes.im / 8 + j] / sampler.toS;
      this.level = Math.max(this.level, distance * heap[this.fit / 8 + j] || 0);
    }
  }

  panel(low: number, high: number): Panel {
    const { tables, samples, fit } = this;
    const width = high - low;
    const shift = this.sample(low, high) - this.exponent;
    kernels().panelCoefficients(tables + 16 * POINTS, POINTS, samples.re, samples.im, fit);

    const heap = heapDoubles();
    const moduli = fit / 8 + 2 * POINTS;
    const [size, spread] = [heap[moduli + POINTS], heap[moduli + POINTS + 1]];
    let tail = 0;
    for (let k = POINTS - 4; k < POINTS; k++) tail = Math.max(tail, heap[moduli + k]);
    if (!Number.isFinite(timesPowerOfTwo(tail, shift))) {
      return { low, high, tail: Number.NaN, size: Number.NaN, poleOnRight: 0 };
    }
    // Rounding in the samples, in the nodes, and in the sum that the samples would join.
    const floor =
      (32 * Number.EPSILON + this.noise) * size +
      (Number.EPSILON * (4 * high * spread + 32 * timesPowerOfTwo(this.level, -shift))) / width;
    return {
      low,
      high,
      tail: tail <= floor ? 0 : timesPowerOfTwo(tail, shift),
      size: timesPowerOfTwo(size, shift),
      poleOnRight: poleOnRight(heap, fit / 8, floor),
    };
  }

  private sample(low: number, high: number): number {
    const { sampler, tables, nodes, c } = this;
    const [middle, radius] = [(low + high) / 2, (high - low) / 2];
    kernels().shiftAndScale(
      tables,
      tables + 8 * POINTS,
      POINTS,
      c,
      middle,
      radius,
      sampler.toS,
      nodes.re,
      nodes.im,
    );
    return sampler.sample(nodes, POINTS, this.samples, this.delaysAt);
  }
}

/**
 * The coefficients of a simple pole at x (in the panel's coordinate) obey b_{k−1} + b_{k+1} = 2x·b_k. The last
 * four ratios above the floor must agree on an x near the panel, with Im x < 0, which is right of the line.
 */
function poleOnRight(heap: Float64Array, re: number, floor: number): number {
  const [im, moduli] = [re + POINTS, re + 2 * POINTS];
  let last = POINTS - 2;
  while (last >= 8 && !(heap[moduli + last] > floor / 4)) last--;
  if (last < 8) return 0;

  const xs: number[] = [];
  const ys: number[] = [];
  let [x, y] = [0, 0];
  for (let k = last - 4; k < last; k++) {
    const p = heap[re + k - 1] + heap[re + k + 1];
    const q = heap[im + k - 1] + heap[im + k + 1];
    const divisor = 2 * heap[moduli + k] ** 2;
    xs.push((p * heap[re + k] + q * heap[im + k]) / divisor);
    ys.push((q * heap[re + k] - p * heap[im + k]) / divisor);
    x += xs[xs.length - 1] / 4;
    y += ys[ys.length - 1] / 4;
  }
  const agree = xs.every((_, k) => Math.hypot(xs[k] - x, ys[k] - y) < -0.2 * y);
  return agree && x * x + y * y < 2.25 ? -y : 0;
}
