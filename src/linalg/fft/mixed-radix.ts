import { heapIntegers } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { type Pointer, withScratch } from "../../wasm/scratch.js";
import type { Plan } from "./plan.js";
import { UnitRoots } from "./roots.js";

/** The largest odd radix. The kernel has room for no more, and Bluestein's method is as quick there. */
const LARGEST_RADIX = 61;
/** The list of stages comes first in a plan's tables: at most 20 of three integers, and a closing 0. */
const STAGE_BYTES = 256;
/** A twiddle is cos θ, sin θ and −sin θ. */
const TWIDDLE_BYTES = 24;

/**
 * The radices of the passes for `length`, in the order that they run, or undefined if it has too large a
 * prime factor. The first is 1, 2, 4 or 8, and no later one is 2.
 */
export function radicesOf(length: number): number[] | undefined {
  const twos = 31 - Math.clz32(length & -length);
  const radices = twos <= 3 ? [2 ** twos] : [];
  if (twos > 3) {
    const fours = (3 - (twos % 3)) % 3;
    radices.push(...Array((twos - 2 * fours) / 3).fill(8), ...Array(fours).fill(4));
  }
  let rest = length >>> twos;
  for (let radix = 3; radix <= LARGEST_RADIX; radix += 2) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : undefined;
}

/**
 * Decimation in time: one pass gathers the input in digit-reversed order, and the rest work in place.
 *
 * @see Cooley and Tukey, "An algorithm for the machine calculation of complex Fourier series", 1965.
 */
export class MixedRadixPlan implements Plan {
  /** The stages, the order of the gather, and the twiddles. */
  private readonly tables: Resident;
  private readonly groups: number;

  constructor(
    private readonly length: number,
    private readonly radices: readonly number[],
  ) {
    this.groups = length / radices[0];
    const orderBytes = 16 * Math.ceil(this.groups / 4);
    const rootCount = radices.reduce((sum, radix) => sum + radix, length);
    this.tables = new Resident(STAGE_BYTES + orderBytes + TWIDDLE_BYTES * rootCount, (tables) => {
      this.writeOrder(tables + STAGE_BYTES);
      this.writeStages(tables, tables + STAGE_BYTES + orderBytes);
    });
  }

  run(
    input: Pointer,
    output: Pointer,
    inverse: boolean,
    count: number,
    stride: number,
    distance: number,
    scale: number = inverse ? 1 / this.length : 1,
  ): void {
    const { fftGather, fftMerge } = kernels();
    const { length, groups } = this;
    const tables = this.tables.pin();
    const order = tables + STAGE_BYTES;
    for (let s = 0; s < count; s++) {
      const row = output + 16 * length * s;
      fftGather(input + 16 * distance * s, 16 * stride, row, order, groups, this.radices[0], scale, inverse);
      fftMerge(tables, row, row + 16 * length);
    }
    this.tables.unpin();
  }

  /** The byte offset at which each group of the first pass lands: its index with the digits reversed. */
  private writeOrder(order: Pointer): void {
    const heap = heapIntegers();
    const first = order / 4;
    heap[first] = 0;
    let known = 1;
    for (const radix of this.radices.slice(1).reverse()) {
      const gap = (16 * this.length) / (known * radix);
      for (let j = first + known; j < first + known * radix; j++) heap[j] = heap[j - known] + gap;
      known *= radix;
    }
  }

  /** The stages that `fftMerge` reads, last pass first, and their twiddles. */
  private writeStages(stages: Pointer, twiddles: Pointer): void {
    withScratch((scratch) => {
      const roots = new UnitRoots(this.length, scratch);
      const list: number[] = [];
      let at = twiddles;
      let span = this.length;
      for (const radix of this.radices.slice(1).reverse()) {
        const step = this.length / span;
        span /= radix;
        list.push(radix, 16 * span, at);
        const gap = TWIDDLE_BYTES * (radix - 1);
        for (let j = 1; j < radix; j++) roots.writePowers(at + TWIDDLE_BYTES * (j - 1), span, j * step, gap);
        kernels().fftCopy(at + 8, TWIDDLE_BYTES, at + 16, TWIDDLE_BYTES, span * (radix - 1), -1);
        at += gap * span;
        roots.writePowers(at, radix, this.length / radix);
        at += 16 * radix;
      }
      heapIntegers().set([...list, 0], stages / 4);
    });
  }
}
