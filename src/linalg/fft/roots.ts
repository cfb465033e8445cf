import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";

/** Up to this order every root is computed on its own. */
const DIRECT_ORDER = 256;

/** The powers of ω = exp(2πi/order), each to about one rounding error, from O(√order) sines. */
export class UnitRoots {
  private readonly shift: number;
  private readonly coarse: Pointer;
  private readonly fine: Pointer;

  constructor(
    private readonly order: number,
    scratch: Scratch,
  ) {
    this.shift = order <= DIRECT_ORDER ? 0 : Math.floor(Math.log2(order) / 2) - 1;
    const spacing = 2 ** this.shift;
    const coarseCount = Math.ceil(order / spacing);
    this.coarse = scratch.doubles(2 * coarseCount);
    this.fine = scratch.doubles(2 * spacing);
    const heap = heapDoubles();
    for (let a = 0; a < coarseCount; a++) writeRoot(heap, this.coarse / 8 + 2 * a, a * spacing, order);
    for (let b = 0; b < spacing; b++) {
      const angle = (Math.PI * b) / order;
      heap[this.fine / 8 + 2 * b] = -2 * Math.sin(angle) ** 2;
      heap[this.fine / 8 + 2 * b + 1] = Math.sin(2 * angle);
    }
  }

  /** Writes ω^(k·step) for k < count, as complex numbers `gap` bytes apart. */
  writePowers(to: Pointer, count: number, step = 1, gap = 16): void {
    kernels().fftRoots(to, gap, count, step, 0, this.order, this.shift, this.coarse, this.fine);
  }

  /** Writes ω^(k²) for k < count. */
  writeChirp(to: Pointer, count: number): void {
    kernels().fftRoots(to, 16, count, 1, 2, this.order, this.shift, this.coarse, this.fine);
  }
}

/** Whole quarter turns are taken out in integers, so the angle that is rounded is at most π/4. */
function writeRoot(heap: Float64Array, index: number, exponent: number, order: number): void {
  const quarters = Math.round((4 * exponent) / order);
  const angle = (Math.PI / 2) * ((4 * exponent - quarters * order) / order);
  const sign = quarters & 2 ? -1 : 1;
  const cos = sign * Math.cos(angle);
  const sin = sign * Math.sin(angle);
  heap[index] = quarters & 1 ? -sin : cos;
  heap[index + 1] = quarters & 1 ? cos : sin;
}
