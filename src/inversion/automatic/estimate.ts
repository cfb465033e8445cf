import type { Trouble } from "./trouble.js";

/** f at one time, and what is known about it. */
export interface Estimate {
  readonly value: number;
  /** The absolute error; `Infinity` if the value is not finite. */
  readonly error: number;
  /** The size of f near t. */
  readonly scale: number;
  /** The highest angular frequency examined. */
  readonly horizon: number;
  /** A bound on the rate at which f grows, or 0 if it does not seem to. */
  readonly growth: number;
  /** The largest part of the error, and so the reason if the tolerance is missed. */
  readonly trouble: Trouble;
  /** Whether the value came from a line left of the certified one. */
  readonly shiftedLeft: boolean;
}

/** An error this small passes whatever the scale, so that an f that underflows still converges. */
const NEGLIGIBLE = 1e-200;

/** The meaning of `converged`. */
export function meets({ error, scale }: Pick<Estimate, "error" | "scale">, tolerance: number): boolean {
  return error < Infinity && (error <= tolerance * scale || error <= NEGLIGIBLE);
}

/** The estimate when there is no value at all. */
export function failure(trouble: Trouble): Estimate {
  return { value: Number.NaN, error: Infinity, scale: 0, horizon: 0, growth: 0, trouble, shiftedLeft: false };
}
