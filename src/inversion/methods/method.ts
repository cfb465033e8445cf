/** What a named method gives to the frame around it, which counts, checks and reports. */
import type { Transform } from "../../formula/transform.js";
import type { Budget } from "../automatic/budget.js";

/** A method's own word on f at one time. */
export interface Guess {
  readonly value: number;
  /** Its own estimate of the absolute error, which may be far too small; `Infinity` if it has none. */
  readonly error: number;
  /** The highest angular frequency sampled. */
  readonly horizon: number;
}

/** The transform of a real f. A method calls `budget.spend(count)` before each batch of values. */
export interface Subject {
  readonly transform: Transform;
  readonly budget: Budget;
}

/** A method at work on one transform. It may keep what it learns from one call to the next. */
export interface Solver {
  /** Sets `found[k]` for each time. If the budget runs out, what has been set by then is used. */
  solve(times: ArrayLike<number>, found: Guess[]): void;
  /** Whether it takes t = 0. If not, it never sees it, and f(0+) comes from the initial value theorem. */
  readonly takesZero?: boolean;
}

export interface Method<Settings> {
  /** The names of its own settings. */
  readonly keys: readonly string[];
  /** What to try when it misses the tolerance, as a clause: "raise terms". */
  readonly cure: string;
  /** Whether it takes F at real s only, so that a callback may understand nothing else. */
  readonly isRealOnly?: boolean;
  /** Prepares the transform of a real scalar f, if these settings ask for more than a function of s. */
  read?(input: unknown, params: unknown, settings: Settings): Transform | undefined;
  /** Checks the settings. It evaluates nothing yet. */
  solver(subject: Subject, settings: Settings, tolerance: number): Solver;
}

/** A solver that treats each time on its own. */
export function timeByTime(at: (t: number) => Guess): Solver {
  return {
    solve(times: ArrayLike<number>, found: Guess[]): void {
      for (let k = 0; k < times.length; k++) found[k] = at(times[k]);
    },
  };
}
