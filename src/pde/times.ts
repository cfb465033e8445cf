/** The times at which a solver is asked for its solution. */
import { checkTimes, withinLimit } from "../core/checks.js";

const MOST_TIMES = 1_000_000;
const MOST_VALUES = 250_000_000;

/** One time or an array of them, in the order given. */
export function readTimes(when: unknown): number[] {
  return Array.from(checkTimes(when, MOST_TIMES));
}

/** The times that a solver has to reach: those `asked` that are positive, each once, in ascending order. */
export function timesToReach(asked: readonly number[]): number[] {
  return [...new Set(asked)].filter((t) => t > 0).sort((a, b) => a - b);
}

export function limitSnapshots(doubles: number, count: number): void {
  withinLimit("the number of values in all the snapshots", doubles * count, MOST_VALUES);
}
