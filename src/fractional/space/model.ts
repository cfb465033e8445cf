/** A space-fractional problem after its checks, and what a method owes for it. */
import type { Progress } from "../../core/progress.js";
import type { Coefficient } from "../../formula/coefficient.js";
import type { UniformGrid } from "../../pde/grid.js";
import type { Datum } from "../../pde/heat/separation.js";
import type { Tries } from "../../pde/methods/task.js";
import type { Goal } from "../../pde/system.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import type { Sampler } from "./sampler.js";

/** Shifted Grünwald weights are of first order in the step; the other two are of second order. */
export type Weights = "grunwald" | "weighted-shifted" | "spline";

/** The terms left·D₊^order u + right·D₋^order u along one axis. */
export interface Direction {
  readonly order: number;
  readonly left: Coefficient;
  readonly right: Coefficient;
}

/** Whether a point of the bounding box, given as shares of its sides, lies strictly inside the domain. */
export type Inside = (across: number, up: number) => boolean;

/** Its functions take (x, t) or (x, y, t). */
export interface Model {
  readonly directions: readonly Direction[];
  readonly source: Coefficient;
  /** The source as a sum of products of space and time, if it is a formula that separates. */
  readonly products: Datum["products"];
  /** Undefined for an interval or a whole rectangle. */
  readonly inside: Inside | undefined;
}

/**
 * A model on a grid. A vector has an entry for each interior node of the bounding box, x fastest, and is
 * zero at those outside the domain.
 */
export interface Discretisation {
  readonly model: Model;
  readonly grid: UniformGrid;
  readonly weights: Weights;
}

/** One direction's coefficients at one time, as two vectors. They are zero outside the domain. */
export interface Sides {
  readonly left: Pointer;
  readonly right: Pointer;
}

/** What a method has done so far. It adds to these counts. */
export interface Work {
  steps: number;
  solves: number;
  iterations: number;
}

export interface Task extends Discretisation {
  /** The entries of a vector. */
  readonly size: number;
  readonly sampler: Sampler;
  readonly initial: Pointer;
  /** Positive and strictly ascending; there is at least one. */
  readonly times: readonly number[];
  readonly goal: Goal;
  /** Ascending. */
  readonly breakpoints: readonly number[];
  readonly maxSteps: number;
  readonly progress: Progress;
  readonly work: Work;
  /** It lasts as long as the call. */
  readonly scratch: Scratch;
}

export interface SchemeTask extends Task {
  /** A method adds what a result that has not converged should say, whether it was checked or not. */
  readonly warnings: string[];
}

/** A method by name. Its result is compared with the default method's, which gives it its `error`. */
export interface Scheme<Settings = never> {
  /** Its own settings. */
  readonly keys: readonly string[];
  /** The weights that it takes unless told otherwise. */
  readonly weights: Weights;
  /** Checks its settings, and then leaves u at the task's times in `states` at each try. */
  tries(task: SchemeTask, settings: Settings, states: readonly Pointer[]): Tries;
}
