import type { Complex } from "../core/complex.js";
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

/** A complex f at one time. */
export interface ComplexInversion extends InversionReport {
  /** f(t). `error` bounds the modulus of its error. */
  value: Complex;
}

/** f at many times, or a vector f. `error` is the largest, and `converged` holds for all of them or is false. */
export interface Inversions extends InversionReport {
  /** f at each time, in the order asked; for a vector, its components at each time. Complex values are interleaved. */
  values: Float64Array;
  /** The absolute error of each value, real or complex. */
  errors: Float64Array;
  /** The size of f near each time. A value has converged if its error is at most `tolerance` times this. */
  scales: Float64Array;
}
