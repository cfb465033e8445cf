/** What a method of `evolve` is given, and what it owes. */
import type { ComplexLike } from "../../core/complex.js";
import type { Progress } from "../../core/progress.js";
import type { Entries } from "../../linalg/entries.js";
import { doublesIn, type Solver } from "../../linalg/operator.js";
import { maxNorm } from "../../linalg/vector.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import type { Shape } from "../forcing/chains.js";
import type { Forcing } from "../forcing/forcing.js";
import type { Goal, System } from "../system.js";
import type { Tally } from "./independent.js";

export interface Problem {
  /** It has no `source`; the forcing is beside it. */
  readonly system: System;
  readonly shape: Shape;
  readonly forcing: Forcing;
  /** Those of A and M, if they are at hand. */
  readonly entries: readonly [Entries, Entries | undefined] | undefined;
  /** Factors M; undefined if it is the identity. */
  massSolver(scratch: Scratch): Solver | undefined;
}

export interface Task extends Problem {
  /** Positive and strictly ascending. */
  readonly times: readonly number[];
  readonly goal: Goal;
  readonly breakpoints: readonly number[];
  readonly maxSteps: number;
  readonly progress: Progress;
  /** Is told the steps of each try, by a method that takes equal ones. */
  readonly countSteps?: (steps: number) => void;
  /** It lasts as long as the call. */
  readonly scratch: Scratch;
  /** Where the operator counts its factorisations and solves, if it does. */
  readonly tally?: Tally;
}

/** The part of a task by which a solution is judged. */
export interface Request extends Pick<Task, "shape" | "times" | "goal" | "scratch"> {
  readonly system: Pick<System, "initial">;
}

/**
 * A method's tries, each of which leaves u at the task's times in `states`. It yields a sentence on what to
 * change if that try is the best and fails. If the try fails the check, the yield gives back the ratio of
 * its error to the tolerance, and the method may try again with the parameters that the user left open.
 */
export type Tries = Generator<string, void, number>;

export interface Method<Settings = never> {
  /** Its own settings. */
  readonly keys: readonly string[];
  /** Whether it needs the forcing's transform, so that functions of time must be fitted first. */
  readonly needsTransform: boolean;
  tries(task: Task, settings: Settings, states: readonly Pointer[]): Tries;
}

/** The most nodes that a contour may have. */
export const MOST_NODES = 10_000;

/** A method's later tries keep the contour this far right of the spectrum at most, in units of 1/t. */
export const BULGE = 4;

/** The natural logarithm of the factor by which the error must lie below the data. */
export function digitsOf({ goal, system, shape }: Task): number {
  const size = maxNorm(system.initial, doublesIn(shape.size, shape.field)) || 1;
  return -Math.log(Math.min(0.1, Math.max(1e-14, goal.relative, goal.absolute / size)));
}

/** The poles of the forcing's transform. A transform given as such is supposed to be singular at 0. */
export function polesOf({ forcing }: Task): ComplexLike[] {
  return [...forcing.chains.map(({ rate }) => rate), ...forcing.terms.map(() => ({ re: 0, im: 0 }))];
}
