import { invalid } from "./checks.js";
import { AbortError } from "./errors.js";

/** The settings of a solver that may run for long. */
export interface ProgressSettings {
  /** Called now and then with the share of the work done, which never falls and ends at 1. */
  onProgress?: (fraction: number) => void;
  /** An `AbortSignal`, read at each report. A solve is synchronous, so abort it from a callback or beforehand. */
  signal?: { readonly aborted: boolean; readonly reason?: unknown };
}

/** Reports the share of a job that is done, and throws an `AbortError` if the user has aborted it. */
export type Progress = (fraction: number) => void;

/** Checks the two settings and joins them into one function. */
export function progressOf({ onProgress, signal }: ProgressSettings): Progress {
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw invalid("settings.onProgress", "a function", onProgress);
  }
  if (signal !== undefined && typeof signal?.aborted !== "boolean") {
    throw invalid("settings.signal", "an AbortSignal", signal);
  }
  if (signal?.aborted) throw new AbortError(signal.reason);
  let reached = 0;
  return (fraction) => {
    if (fraction > reached) reached = Math.min(1, fraction);
    onProgress?.(reached);
    if (signal?.aborted) throw new AbortError(signal.reason);
  };
}

/** The progress of a stage that takes the whole job from `start` to `end`. */
export function stageOf(progress: Progress, start: number, end: number): Progress {
  return (fraction) => progress(start + (end - start) * fraction);
}
