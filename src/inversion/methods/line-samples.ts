import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch } from "../../wasm/scratch.js";
import { timesPowerOfTwo } from "../automatic/units.js";
import type { Subject } from "./method.js";

/** The values F(line + i·k·step)·2^−exponent for k = 0, 1, …, the first of them halved. They last as long as the scratch. */
export class LineSamples {
  re: Pointer = 0;
  im: Pointer = 0;
  count = 0;
  exponent = 0;
  private room = 0;

  constructor(
    private readonly scratch: Scratch,
    private readonly subject: Subject,
    private readonly line: number,
    private readonly step: number,
  ) {}

  /** Takes the values that are missing from the first `count`. This may move `re` and `im`. */
  extend(count: number): void {
    const { scratch, count: known } = this;
    const added = count - known;
    if (added <= 0) return;
    this.subject.budget.spend(added);
    if (count > this.room) this.move(known ? 2 * count : count);
    const bytes = 16 * ((added + 1) >> 1);
    const block = scratch.bytes(4 * bytes);
    const nodes = { re: block, im: block + bytes };
    const values = { re: block + 2 * bytes, im: block + 3 * bytes };
    const { lineNodes, shiftAndScale } = kernels();
    lineNodes(this.line, known, this.step, added, nodes.re, nodes.im);
    const exponent = this.subject.transform.evaluateScaled(nodes, added, values);
    if (known === 0) this.exponent = exponent;
    // Values that are all zero come with the exponent 0, which may be far from ours.
    const factor = timesPowerOfTwo(1, Math.min(exponent - this.exponent, 1000));
    shiftAndScale(values.re, values.im, added, 0, 0, factor, 1, this.re + 8 * known, this.im + 8 * known);
    if (known === 0) {
      heapDoubles()[this.re / 8] /= 2;
      heapDoubles()[this.im / 8] /= 2;
    }
    scratch.release(block);
    this.count = count;
  }

  /** The squared modulus of value k. */
  norm(k: number): number {
    const heap = heapDoubles();
    return heap[this.re / 8 + k] ** 2 + heap[this.im / 8 + k] ** 2;
  }

  private move(room: number): void {
    const { re, im, count, scratch } = this;
    this.room = room;
    this.re = scratch.doubles(2 * room + 4);
    this.im = this.re + 8 * (room + 2);
    if (count === 0) return;
    copyDoubles(re, this.re, count);
    copyDoubles(im, this.im, count);
    scratch.release(re);
  }
}
