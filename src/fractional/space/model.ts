/** A space-fractional problem after its checks, and what a method owes for it. */
import type { Progress } from "../../core/progress.js";
import type { Coefficient } from "../../formula/coefficient.js";
import type { UniformGrid } from "../../pde/grid.js";
import type { Pointer } from "../../wasm/scratch.js";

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

export interface Task extends Discretisation {
  readonly initial: Pointer;
  /** Positive and strictly ascending. */
  readonly times: readonly number[];
  readonly progress: Progress;
}
