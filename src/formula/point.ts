import type { Complex, ComplexLike } from "../core/complex.js";
import { heapDoubles } from "../wasm/heap.js";
import { type Split, withScratch } from "../wasm/scratch.js";
import { entryOf } from "./callback.js";
import type { Transform } from "./transform.js";

/** F at one point, given by a number or a complex number for each variable. */
export function valueAt(transform: Transform, ...point: readonly (number | ComplexLike)[]): Complex {
  return withScratch((scratch) => {
    const block = scratch.doubles(4 * (point.length + 1));
    const slot = (k: number): Split => ({ re: block + 32 * k, im: block + 32 * k + 16 });
    const at = point.map((z, k) => {
      const split = slot(k + 1);
      heapDoubles()[split.re / 8] = typeof z === "number" ? z : z.re;
      heapDoubles()[split.im / 8] = typeof z === "number" ? 0 : z.im;
      return split;
    });
    transform.evaluate(at, 1, slot(0));
    return entryOf(slot(0), 0);
  });
}
