/** The public types of `heat`. */
import type { CoefficientInput } from "../../formula/coefficient.js";
import type { EvolveReport, EvolveSettings } from "../evolve-types.js";

/** The condition on a side. */
export interface HeatCondition {
  /** u = data (the default), or ∂u/∂n = data, with n the outward normal. */
  readonly type?: "dirichlet" | "neumann";
  /** A function of x, (y,) and t, on every side alike. Default 0. */
  readonly data?: CoefficientInput;
}

/** A condition for each side. A bare function is the value of u there, and a side that is left out has u = 0. */
export interface HeatSides {
  /** Where x is least. */
  readonly left?: CoefficientInput | HeatCondition;
  /** Where x is greatest. */
  readonly right?: CoefficientInput | HeatCondition;
  /** Where y is least. */
  readonly bottom?: CoefficientInput | HeatCondition;
  /** Where y is greatest. */
  readonly top?: CoefficientInput | HeatCondition;
}

/** u_t = div(diffusivity·grad u) − velocity·grad u + reaction·u + source, on an interval or a rectangle. */
export interface HeatProblem {
  /** `[low, high]`, or one such pair for x and one for y. */
  readonly domain: ArrayLike<number> | readonly ArrayLike<number>[];
  /** A positive function of x (and y). Default 1. */
  readonly diffusivity?: CoefficientInput;
  /** A function of x, or on a rectangle a pair of functions of x and y. Default 0. */
  readonly velocity?: CoefficientInput | readonly CoefficientInput[];
  /** A function of x (and y); a negative one absorbs. Default 0. */
  readonly reaction?: CoefficientInput;
  /** A function of x, (y,) and t. Default 0. */
  readonly source?: CoefficientInput;
  /** The value of u on all the sides, one condition for all of them, or one for each. Default u = 0. */
  readonly boundary?: CoefficientInput | HeatCondition | HeatSides;
  /** u at t = 0: a function of x (and y), or its values at the nodes, boundary included. Default 0. */
  readonly initial?: CoefficientInput | ArrayLike<number>;
}

/** How `heat` comes by its grid. */
export interface HeatGridSettings {
  /** Fixes the elements on each axis; `error` then covers time only. By default the grid is refined to the tolerance. */
  intervals?: number | ArrayLike<number>;
  /** The most elements on each axis that refinement may use. Default 131072 on an interval, 512 on a rectangle. */
  maxIntervals?: number;
}

/** The settings of `heat`: its grid, and all those of `evolve`. Where the grid is refined, `tolerance` defaults to 1e-4. */
export type HeatSettings = HeatGridSettings & EvolveSettings;

/** What `heat` says about its result. `error` is in the maximum norm, and covers the grid unless that was fixed. */
export interface HeatReport extends EvolveReport {
  /** The nodes on the first axis, ends included. */
  x: Float64Array;
  /** The nodes on the second axis, if there is one. */
  y?: Float64Array;
}

/** u at one time. */
export interface HeatState extends HeatReport {
  /** u at the nodes, boundary included, x fastest. */
  values: Float64Array;
}

/** u at many times. `error` is the largest of `errors`. */
export interface HeatStates extends HeatReport {
  /** u at each time, in the order asked. */
  snapshots: Float64Array[];
  /** The error of each snapshot. */
  errors: Float64Array;
}
