/** What a scheme is given, and what it owes. */
import { flag, integer, oneOf } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import type { Progress } from "../../core/progress.js";
import type { Problem, Quote } from "../problem.js";
import type { Contract } from "./contract.js";

/** One solve on one grid. */
export interface Solved {
  /** One for each of the contract's points. Their `error` means nothing, nor does `vega` in a one-factor model. */
  readonly quotes: Quote[];
  /** The most that one linear system took, if any was solved by iteration. */
  readonly iterations?: number | undefined;
  /** Whether GMRES ran out of iterations, which a finer grid would not cure. */
  readonly exhausted?: boolean;
}

/** A scheme with its settings. */
export interface Plan {
  /** Whether the error falls as 1/fineness², and two grids are to be combined to cancel that. */
  readonly extrapolates: boolean;
  /** The greatest fineness that may be tried, before extrapolation doubles it; 1 if the user fixes the grid. */
  readonly finest: number;
  /** Whether a setting is in the price's units, so that strikes cannot share a solve. */
  readonly needsStrike: boolean;
  /** What to change if the check fails. */
  readonly advice: string;
  /** `fineness` is a power of 2, by which the cells of the first grid are divided. */
  solve(contract: Contract, fineness: number, progress: Progress): Solved;
}

/** Throws unless `value` suits the setting called `name`. */
export type Check = (name: string, value: unknown) => unknown;
export type Checks = Readonly<Record<string, Check>>;

export interface Scheme<Settings = never> {
  /** Its own settings. */
  readonly checks: Checks;
  /** Whether it takes a payoff of the user's own, beside calls and puts. */
  readonly takesAnyPayoff?: boolean;
  /** Each setting has passed its check. It refuses a problem that the scheme cannot solve. */
  plan(problem: Problem, settings: Settings): Plan;
}

/** The most unknowns on a grid, and the most steps in time. */
export const MOST_UNKNOWNS = 1_000_000;
export const MOST_STEPS = 1_000_000;

export function trueOrFalse(name: string, value: unknown): boolean {
  return flag(name, value, false);
}

export function wholeNumber(least: number, limit: number): Check {
  return (name, value) => integer(name, value, least, limit);
}

export function choice(...choices: string[]): Check {
  return (name, value) => oneOf(name, value, choices);
}

export function unsupported(method: string, what: string, instead: string): ArgumentError {
  return new ArgumentError("UNSUPPORTED", `settings.method "${method}" cannot take ${what}; use ${instead}`);
}
