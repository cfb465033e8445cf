/** Complex transforms of interleaved data in wasm memory. They may allocate, so ask for views afterwards. */
import { copyDoubles, type Pointer, withScratch } from "../../wasm/scratch.js";
import { BluesteinPlan } from "./bluestein.js";
import { PlanCache } from "./cache.js";
import { MixedRadixPlan, radicesOf } from "./mixed-radix.js";
import type { Direction, Plan } from "./plan.js";

const plans: PlanCache<Plan> = /* @__PURE__ */ new PlanCache((length: number): Plan => {
  const radices = radicesOf(length);
  if (radices !== undefined) return new MixedRadixPlan(length, radices);
  const padded = fastLength(2 * length - 2);
  return new BluesteinPlan(length, padded, plans.get(padded));
});

/** The length to pad to: the first from `least` on that is a power of two times 1, 3, 5, 9, 15 or 25. */
export function fastLength(least: number): number {
  const candidates = [1, 3, 5, 9, 15, 25].map((odd) => {
    let length = odd === 1 ? 1 : 8 * odd;
    while (length < least) length *= 2;
    return length;
  });
  return Math.min(...candidates);
}

/** The plan of a length from `fastLength`. */
export function fastPlan(length: number): MixedRadixPlan {
  return plans.get(length) as MixedRadixPlan;
}

/** Transforms `count` consecutive signals of `length` points. `output` may be `input`, at the cost of a copy. */
export function complexFft(
  input: Pointer,
  output: Pointer,
  length: number,
  direction: Direction,
  count = 1,
): void {
  if (input !== output) {
    plans.get(length).run(input, output, direction === "inverse", count, 1, length);
    return;
  }
  withScratch((scratch) => {
    const copy = scratch.doubles(2 * length);
    for (let row = input; row < input + 16 * length * count; row += 16 * length) {
      copyDoubles(row, copy, 2 * length);
      complexFft(copy, row, length, direction);
    }
  });
}

/** Transforms each column of a grid, x fastest, into a row of `output`, which must be another array. */
export function columnsFft(
  input: Pointer,
  output: Pointer,
  width: number,
  height: number,
  direction: Direction,
): void {
  plans.get(height).run(input, output, direction === "inverse", width, width, 1);
}

/** The 2-D transform of a grid, x fastest. `output` may be `input`. */
export function complexFft2(
  input: Pointer,
  output: Pointer,
  width: number,
  height: number,
  direction: Direction,
): void {
  withScratch((scratch) => {
    const transposed = scratch.doubles(2 * width * height);
    columnsFft(input, transposed, width, height, direction);
    columnsFft(transposed, output, height, width, direction);
  });
}
