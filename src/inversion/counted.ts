import type { Points, Transform } from "../formula/transform.js";
import type { Split } from "../wasm/scratch.js";

/** `transform` as a black box that tells `spend` the size of each batch beforehand. */
export function counted(transform: Transform, spend: (count: number) => void): Transform {
  return {
    expression: undefined,
    evaluate(at: Points, count: number, out: Split): void {
      spend(count);
      transform.evaluate(at, count, out);
    },
    evaluateScaled(at: Points, count: number, out: Split): number {
      spend(count);
      return transform.evaluateScaled(at, count, out);
    },
  };
}
