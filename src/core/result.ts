import { ConvergenceError } from "./errors.js";

/** What every result says about itself. */
export interface Report {
  /** An estimate of the absolute error; `Infinity` if there is none. */
  error: number;
  /** A promise that `error` can be trusted and meets the tolerance. */
  converged: boolean;
  /** The method that produced the result. */
  method: string;
  /** Sentences that name a cause and its cure. Never empty if `converged` is false. */
  warnings: string[];
}

/** The setting that every call with a `Report` takes. */
export interface StrictSetting {
  /** Throw a `ConvergenceError` rather than return a result that has not converged. Default false. */
  strict?: boolean;
}

/** Returns `result`, unless `strict` is set and it has not converged. */
export function deliver<Result extends Pick<Report, "converged" | "warnings">>(
  result: Result,
  strict: boolean,
): Result {
  if (result.converged || !strict) return result;
  throw new ConvergenceError(`The result has not converged. ${result.warnings.join(" ")}`, result);
}

/** A number with two or three digits, for a warning. */
export function brief(x: number): string {
  const rounded = Number(x.toPrecision(3));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}
