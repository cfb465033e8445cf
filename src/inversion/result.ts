import type { Report } from "../core/result.js";

/** What an inversion says about itself, at one time or many. */
export interface InversionReport extends Report {
  /** The size of f near t, which `tolerance` is relative to. For many times, the largest. */
  scale: number;
  /** The highest angular frequency examined; a faster oscillation could be missed. For many times, the lowest. */
  horizon: number;
  /** The values of F that this call took. */
  evaluations: number;
}

/** f at one time. */
export interface Inversion extends InversionReport {
  /** f(t); NaN if no value could be had, and `warnings` says why. */
  value: number;
}

/** f at many times. `error` is the largest, and `converged` holds for all of them or is false. */
export interface Inversions extends InversionReport {
  /** f at each time, in the order asked. */
  values: Float64Array;
  /** The absolute error of each value. */
  errors: Float64Array;
  /** The size of f near each time. A value has converged if its error is at most `tolerance` times this. */
  scales: Float64Array;
}
