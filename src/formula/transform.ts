import type { Split } from "../wasm/scratch.js";
import type { Expression } from "./expression.js";

/** The points of a batch: one `Split` for a function of one variable, or one for each variable. */
export type Points = Split | readonly Split[];

/**
 * Something that yields F at a batch of complex points: a compiled formula or a user's callback.
 *
 * Every array starts on a multiple of 16 bytes and has room for an even number of entries; with an odd
 * `count` the entry after the last may be overwritten. `out` must not overlap `at`. A value that
 * does not exist comes back as NaN or ±∞, never as an exception of ours.
 */
export interface Transform {
  /** The tree of a formula; undefined for a callback. */
  readonly expression: Expression | undefined;
  /** Writes F(at[k]) to `out[k]`. Only the final value of a formula can overflow or underflow. */
  evaluate(at: Points, count: number, out: Split): void;
  /**
   * Writes F(at[k])·2⁻ᵉ to `out[k]` and returns e, the one whole number that brings the largest finite
   * component into [1, 2). With no finite non-zero value, e is 0.
   */
  evaluateScaled(at: Points, count: number, out: Split): number;
}

export function splitsOf(at: Points): readonly Split[] {
  return "re" in at ? [at] : at;
}
