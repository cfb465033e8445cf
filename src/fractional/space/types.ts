/** The public types of `fractionalDiffusion`. */
import type { ProgressSettings } from "../../core/progress.js";
import type { Report, StrictSetting } from "../../core/result.js";
import type { CoefficientInput } from "../../formula/coefficient.js";
import type { Params } from "../../formula/input.js";

/**
 * u_t = left·D₊^α u + right·D₋^α u + source, with u = 0 on the boundary and outside. In two dimensions
 * bottom·D₊^β u + top·D₋^β u is added, along y. The functions take (x, t) or (x, y, t).
 */
export interface FractionalProblem {
  /** α, above 1 and at most 2; in two dimensions one order for both axes, or [α, β]. */
  readonly order: number | ArrayLike<number>;
  /** `[low, high]`, or one such pair for x and one for y. */
  readonly domain: ArrayLike<number> | readonly ArrayLike<number>[];
  /** The part of a 2-D `domain` to keep. "L" lacks the upper right quarter, "U" the middle third of the upper half. Default "rectangle". */
  readonly shape?: "rectangle" | "L" | "U";
  /** The coefficient of the derivative that looks towards lower x. Not negative; 0 if only `right` is given. */
  readonly left?: CoefficientInput;
  /** The coefficient of the derivative that looks towards higher x. Not negative; 0 if only `left` is given. */
  readonly right?: CoefficientInput;
  /** As `left`, along y. If `bottom` and `top` are both left out, they are `left` and `right`. */
  readonly bottom?: CoefficientInput;
  /** As `right`, along y. */
  readonly top?: CoefficientInput;
  /** Default 0. */
  readonly source?: CoefficientInput;
  /** u at t = 0: a function of x (and y), or its values at the nodes, boundary included. Default 0. */
  readonly initial?: CoefficientInput | ArrayLike<number>;
}

/** What every method of `fractionalDiffusion` takes. */
export interface SharedFractionalSettings extends StrictSetting, ProgressSettings {
  /** The intervals on each axis, 2 or more: one count, or one for each axis. Default 256 in 1-D and 96 in 2-D. */
  intervals?: number | ArrayLike<number>;
  /** The differences in space. "grunwald" is of first order, the others of second. Default: the method's own. */
  weights?: "grunwald" | "weighted-shifted" | "spline";
  /**
   * The error allowed at each time, relative to the largest |u| at that time. Default 1e-6. Where u has decayed
   * too far for that, min(1e-12, tolerance/100) times its largest earlier value is allowed.
   */
  tolerance?: number;
  /** An error this small is allowed whatever the size of u. Default 0. */
  absoluteTolerance?: number;
  /** The values of the named parameters in the problem's formulas. */
  params?: Params;
  /** Times at which the source or a coefficient jumps, or that lie in a pulse too narrow to be found by sampling. */
  breakpoints?: ArrayLike<number>;
  /** The most steps in one pass of the default method. Default 5000. */
  maxSteps?: number;
  /** If false, a named method is not compared with the default method, and so never converges. Default true. */
  check?: boolean;
}

/** Error control in time, with the integrator and the preconditioner chosen to suit the problem. */
export interface AutomaticFractionalSettings extends SharedFractionalSettings {
  /** The default. */
  method?: "auto";
}

/** What `fractionalDiffusion` says about its result. `error` is in the maximum norm, and does not cover the grid. */
export interface FractionalReport extends Report {
  /** The nodes on the first axis, ends included. */
  x: Float64Array;
  /** The nodes on the second axis, if there is one. */
  y?: Float64Array;
  /** The steps in time. Like the other counts, it leaves out the check on a named method. */
  steps: number;
  /** The linear systems that were solved. */
  solves: number;
  /** The iterations, or multigrid cycles, of all the solves together. */
  iterations: number;
}

/** u at one time. */
export interface FractionalState extends FractionalReport {
  /** u at the nodes, boundary included, x fastest; 0 outside the domain, and NaN inside if t was not reached. */
  values: Float64Array;
}

/** u at many times. `error` is the largest of `errors`. */
export interface FractionalStates extends FractionalReport {
  /** u at each time, in the order asked. */
  snapshots: Float64Array[];
  /** The error of each snapshot. */
  errors: Float64Array;
}
