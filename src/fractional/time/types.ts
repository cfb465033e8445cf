/** The public types of `subdiffusion`. */
import type { ProgressSettings } from "../../core/progress.js";
import type { Report, StrictSetting } from "../../core/result.js";
import type { CoefficientInput } from "../../formula/coefficient.js";
import type { Params } from "../../formula/input.js";

/** The value of u on each side, as a function of x, (y,) and t. A side that is left out has u = 0. */
export interface SubdiffusionSides {
  /** Where x is least. */
  readonly left?: CoefficientInput;
  /** Where x is greatest. */
  readonly right?: CoefficientInput;
  /** Where y is least. */
  readonly bottom?: CoefficientInput;
  /** Where y is greatest. */
  readonly top?: CoefficientInput;
}

/** D_t^α u = div(diffusivity·grad u) + source, with Caputo's derivative, on an interval or a rectangle. */
export interface SubdiffusionProblem {
  /** α, above 0 and at most 1. */
  readonly order: number;
  /** `[low, high]`, or one such pair for x and one for y. */
  readonly domain: ArrayLike<number> | readonly ArrayLike<number>[];
  /** A function of x (and y), 0 or greater. Default 1. */
  readonly diffusivity?: CoefficientInput;
  /** A function of x, (y,) and t. It is never asked for t = 0, where it may be singular. Default 0. */
  readonly source?: CoefficientInput;
  /** The value of u on the boundary: one function of x, (y,) and t, or one for each side. Default 0. */
  readonly boundary?: CoefficientInput | SubdiffusionSides;
  /** u at t = 0: a function of x (and y), or its values at the nodes, boundary included. Default 0. */
  readonly initial?: CoefficientInput | ArrayLike<number>;
}

/** What every method of `subdiffusion` takes. */
export interface SharedSubdiffusionSettings extends StrictSetting, ProgressSettings {
  /** The intervals on each axis, 2 or more: one count, or one for each axis. Default 256 in 1-D and 64 in 2-D. */
  intervals?: number | ArrayLike<number>;
  /**
   * The error allowed at each time, relative to the largest |u| at that time. Default 1e-8. Where u has decayed
   * or cancelled too far for that, min(1e-11, tolerance/100) times the size of its terms is allowed.
   */
  tolerance?: number;
  /** An error this small is allowed whatever the size of u. Default 0. */
  absoluteTolerance?: number;
  /** The values of the named parameters in the problem's formulas. */
  params?: Params;
  /** Times at which the source or the boundary values jump, or that lie in a pulse too narrow to be found by sampling. */
  breakpoints?: ArrayLike<number>;
}

/** Contour inversion, which takes no steps in time. */
export interface ContourSubdiffusionSettings extends SharedSubdiffusionSettings {
  /** The default. */
  method?: "contour";
}

/** What both ways of solving the L1 rule take. */
export interface L1Settings extends SharedSubdiffusionSettings {
  /** N, the equal steps up to the last time. Between them u is taken to be linear. Default 256. */
  steps?: number;
  /** Multigrid stops when the largest residual is this share of the largest right-hand side. Default 1e-8, or 1e-6 with corrections. */
  solverTolerance?: number;
  /** ν, the zebra sweeps before and after each coarse correction. Default 1. */
  sweeps?: number;
  /** q, the cycles on the next grid: 1 (the default) for a V-cycle, up to 3. */
  coarseCycles?: number;
  /** If false, the result is not compared with the default method, and so never converges. Default true. */
  check?: boolean;
}

/** The L1 rule with all its steps solved together, by the ε-circulant method of Lin, Lu, Ng and Sun. */
export interface AllAtOnceSettings extends L1Settings {
  /** Selects this method. */
  method: "all-at-once";
  /** The passes of defect correction. Default 1; 0 is the paper's method. More than 1 doubles the memory. */
  corrections?: number;
  /** ε, the weight with which the last steps wrap round to the first. Default 1e-4, or 0.5e-8 with no corrections. */
  epsilon?: number;
}

/** The L1 rule, one step after another. Its time grows like the square of `steps`. */
export interface ForwardSubstitutionSettings extends L1Settings {
  /** Selects this method. */
  method: "forward-substitution";
}

/** The settings of `subdiffusion`. None is needed. */
export type SubdiffusionSettings =
  ContourSubdiffusionSettings | AllAtOnceSettings | ForwardSubstitutionSettings;

/** What `subdiffusion` says about its result. `error` is in the maximum norm, and does not cover the grid. */
export interface SubdiffusionReport extends Report {
  /** The nodes on the first axis, ends included. */
  x: Float64Array;
  /** The nodes on the second axis, if there is one. */
  y?: Float64Array;
  /** The linear systems that were solved, not counting the check on a named method. */
  solves: number;
  /** The multigrid cycles for each of them, on average; a direct solve counts as one. */
  meanIterations: number;
}

/** u at one time. */
export interface SubdiffusionState extends SubdiffusionReport {
  /** u at the nodes, boundary included, x fastest. */
  values: Float64Array;
}

/** u at many times. `error` is the largest of `errors`. */
export interface SubdiffusionStates extends SubdiffusionReport {
  /** u at each time, in the order asked. */
  snapshots: Float64Array[];
  /** The error of each snapshot. */
  errors: Float64Array;
}
