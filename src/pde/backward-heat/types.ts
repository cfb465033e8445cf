/** The public types of `backwardHeat`. */
import type { ProgressSettings } from "../../core/progress.js";
import type { Report, StrictSetting } from "../../core/result.js";
import type { CoefficientInput } from "../../formula/coefficient.js";
import type { Params } from "../../formula/input.js";

/**
 * A state that has diffused for a time T under u_t = diffusivity·Δu, with u = 0 on the boundary, and was then
 * measured. Norms are L2 norms of functions on the domain, not norms of vectors.
 */
export interface BackwardHeatProblem {
  /** `[low, high]`, or one such pair for each of up to three axes. */
  readonly domain: ArrayLike<number> | readonly ArrayLike<number>[];
  /** A positive constant. Default 1. */
  readonly diffusivity?: number;
  /** What was measured: a function of x, y and z, or its values on a uniform grid, boundary included, x fastest. */
  readonly data: CoefficientInput | ArrayLike<number>;
  /** δ: the error in `data` has at most this norm. It may be left out, with `bound`, only if a cut is set. */
  readonly noise?: number;
  /** M: the state before it diffused had at most this norm. */
  readonly bound?: number;
  /** T. Default: the last time asked for. */
  readonly duration?: number;
}

/** What every method takes. */
export interface SharedBackwardSettings extends StrictSetting, ProgressSettings {
  /** The intervals on each axis. Default: those of the samples, or enough for the modes that are kept. */
  intervals?: number | ArrayLike<number>;
  /** The modes that decay more slowly than this rate are kept. Default log(M/δ)/T. */
  cut?: number;
  /** If set, a result converges only if `error` is at most this share of its norm. */
  tolerance?: number;
  /** The values of the named parameters in a formula. */
  params?: Params;
}

/** The cut-off itself, by two sine transforms. */
export interface SpectralCutSettings extends SharedBackwardSettings {
  /** The default. */
  method?: "spectral";
}

/** Finite elements, and the contour z = gamma − √(y² + nu²) + i·sigma·y of Lee and Sheen. */
export interface BackwardHyperbolaSettings extends SharedBackwardSettings {
  /** Selects this method. */
  method: "hyperbola";
  /** The nodes in the upper half-plane. Default: doubled from 32 until the quadrature error is negligible. */
  nodes?: number;
  /** The contour crosses the real axis at gamma − nu. Default: at the cut, moved clear of the eigenvalues. */
  gamma?: number;
  /** Default 2/T, or 0.5 if `gamma` is set. */
  nu?: number;
  /** The slope of the asymptotes. Default 1. */
  sigma?: number;
  /** The order at time t is about t/tau. Default T/8, and at most a quarter of the first time unless `nodes` is set. */
  tau?: number;
}

/** Finite elements, and a small circle round each eigenvalue that is kept. */
export interface BackwardCircleSettings extends SharedBackwardSettings {
  /** Selects this method. */
  method: "circles";
  /** The nodes on each circle. Default 8. */
  nodes?: number;
  /** Default: for each circle, the best for its nodes and its distance from the next eigenvalue. */
  radius?: number;
  /** Default: the eigenvalues of the finite elements, each once. */
  centres?: ArrayLike<number>;
}

/** The settings of `backwardHeat`. None is needed. */
export type BackwardHeatSettings = SpectralCutSettings | BackwardHyperbolaSettings | BackwardCircleSettings;

/** What `backwardHeat` says about its result. `error` is a bound in the L2 norm, and covers noise, cut and grid. */
export interface BackwardHeatReport extends Report {
  /** The nodes on the first axis, ends included. */
  x: Float64Array;
  /** The nodes on the second axis, if there is one. */
  y?: Float64Array;
  /** The nodes on the third axis, if there is one. */
  z?: Float64Array;
  /** The rate of decay from which modes were dropped. */
  cut: number;
  /** The number of modes below the cut. */
  modes: number;
}

/** The state at one time before the measurement. */
export interface BackwardHeatState extends BackwardHeatReport {
  /** u at the nodes, boundary included, x fastest. */
  values: Float64Array;
}

/** The states at many times. `error` is the largest of `errors`. */
export interface BackwardHeatStates extends BackwardHeatReport {
  /** u at each time, in the order asked. */
  snapshots: Float64Array[];
  /** The error bound of each snapshot. */
  errors: Float64Array;
}
