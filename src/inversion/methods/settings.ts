/** The settings that several methods share. */
import { finite, nonNegative } from "../../core/checks.js";

/** The setting that every named method takes. */
export interface CheckSetting {
  /**
   * Compare each value with the automatic method, which gives an error that can be trusted. Default true.
   * With false the call is far cheaper, but `error` is the method's own guess and `converged` is false.
   */
  check?: boolean | undefined;
}

/** The settings of every classical method. */
export interface ClassicalSettings extends CheckSetting {
  /**
   * The largest real part of a singularity of F. Default 0. A growing f needs it; a negative value gives
   * the tail of a decaying f to relative accuracy.
   */
  abscissa?: number | undefined;
}

/** The settings of the methods that sum along a vertical line. */
export interface LineSettings extends ClassicalSettings {
  /** The highest angular frequency of f: the largest imaginary part of a singularity. It adds terms as t grows. */
  frequency?: number | undefined;
}

/** The most values of F in one sum. */
export const MOST_NODES = 1_000_000;

export function abscissaOf(settings: ClassicalSettings): number {
  return finite("settings.abscissa", settings.abscissa ?? 0);
}

export function frequencyOf(settings: LineSettings): number {
  return nonNegative("settings.frequency", settings.frequency ?? 0);
}
