/** The times at which a solver is asked for its solution. */
import { invalid, isArrayLike, nonNegative, withinLimit } from "../core/checks.js";

const MOST_TIMES = 1_000_000;
const MOST_VALUES = 250_000_000;

/** One time or an array of them, in the order given. */
export function readTimes(when: unknown): number[] {
  if (typeof when === "number") return [nonNegative("t", when)];
  if (!isArrayLike(when)) throw invalid("t", "a number or an array of numbers", when);
  withinLimit("the number of times", when.length, MOST_TIMES);
  return Array.from(when, (t, k) => nonNegative(`t[${k}]`, t));
}

export function limitSnapshots(doubles: number, count: number): void {
  withinLimit("the number of values in all the snapshots", doubles * count, MOST_VALUES);
}
