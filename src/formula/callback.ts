import { invalid } from "../core/checks.js";
import { Complex, isComplexLike } from "../core/complex.js";
import { heapDoubles } from "../wasm/heap.js";
import { kernels } from "../wasm/kernels.js";
import type { Split } from "../wasm/scratch.js";
import { type Points, splitsOf, type Transform } from "./transform.js";

/** A user's function as a transform. */
export class CallbackTransform implements Transform {
  readonly expression = undefined;

  constructor(
    private readonly name: string,
    private readonly callback: (...point: Complex[]) => unknown,
  ) {}

  evaluate(at: Points, count: number, out: Split): void {
    const { callback } = this;
    const splits = splitsOf(at);
    for (let k = 0; k < count; k++) {
      const value = splits.length === 1 ? callback(entryOf(splits[0], k)) : callback(...entriesOf(splits, k));
      const isNumber = typeof value === "number";
      if (!isNumber && !isComplexLike(value)) {
        const place = entriesOf(splits, k).join(", ");
        throw invalid(`the value of ${this.name} at ${place}`, "a number or { re, im }", value);
      }
      const re = isNumber ? value : value.re;
      const im = isNumber ? 0 : value.im;
      // The callback may have grown the memory, so the view is taken afresh.
      const heap = heapDoubles();
      heap[out.re / 8 + k] = re;
      heap[out.im / 8 + k] = im;
    }
  }

  evaluateScaled(at: Points, count: number, out: Split): number {
    this.evaluate(at, count, out);
    return kernels().rescaleValues(out.re, out.im, 0, count);
  }
}

/** Entry k of an array in wasm memory. */
export function entryOf({ re, im }: Split, k: number): Complex {
  const heap = heapDoubles();
  return new Complex(heap[re / 8 + k], heap[im / 8 + k]);
}

function entriesOf(splits: readonly Split[], k: number): Complex[] {
  return splits.map((split) => entryOf(split, k));
}
