/** The values that the methods pass around, and why one may fall short. */
import { brief } from "../core/result.js";

/** Lower (−1) or upper (1). */
export type Side = -1 | 1;

/** The density or mass at x (0), P(X ≤ x) (−1) or P(X > x) (1). */
export type Quantity = Side | 0;

export type Trouble =
  "rough" | "noise" | "tail" | "undefined" | "negative" | "flat" | "end" | "series" | "unchecked";

export interface Estimate {
  readonly value: number;
  /** The absolute error. */
  readonly error: number;
  /** The reason, should the error be too large. */
  readonly trouble: Trouble;
}

/** An estimate, and whether it meets the tolerances. */
export interface Answer extends Estimate {
  readonly converged: boolean;
}

export interface Tolerances {
  readonly absolute: number;
  readonly relative: number;
}

/** An error that passes whatever the value, so that a probability that underflows has converged. */
export const NEGLIGIBLE = 1e-300;

/** While another way of inverting is cheap, it is tried unless the tolerances are met with this much to spare. */
export const SPARE = 100;

export const NO_ESTIMATE: Estimate = { value: Number.NaN, error: Infinity, trouble: "undefined" };

export function exactly(value: number): Answer {
  return { value, error: 0, trouble: "noise", converged: true };
}

/** The other tail of a law of this `mass`. */
export function complement({ value, error, trouble }: Estimate, mass: number): Estimate {
  return { value: mass - value, error: error + Number.EPSILON * mass, trouble };
}

const EXPLANATIONS: Record<Trouble, string> = {
  rough:
    "the distribution has an atom, a jump or a corner at or near this point. Declare its `atoms`, its " +
    "`lattice` or its `support`, or replace a callback by a formula",
  noise:
    "rounding in the transform exceeds the tolerance. Rewrite terms that cancel (expm1, log1p), take a " +
    "large location out of the transform, or loosen the tolerance",
  tail:
    "the value is accurate only to within `error`, not relative to its size, because the transform could " +
    "not be continued far enough beyond its natural domain. Write it as a formula with no terms that " +
    "cancel, give its `support`, or set relativeTolerance to Infinity if absolute accuracy will do",
  undefined:
    "the transform is NaN or infinite where it was sampled. Look for a division by zero or an overflow; " +
    "a formula cannot overflow on the way to its value",
  negative:
    "the inverse is negative or above 1 by more than its error, so the transform is not that of a " +
    "distribution. Check its signs, its branch cuts and the masses of `atoms`",
  flat:
    "the cdf is too flat or too uncertain here to place the quantile. Declare any `atoms`, replace a " +
    'callback by a formula, or for p near 1 ask for 1 − p with { tail: "upper" }',
  end: "the end of the support could not be read from the transform. Give it as `support`",
  series:
    "the series differs from the automatic method by more than the tolerance. Take more terms, a smaller " +
    'step or more digits, or use method "auto"',
  unchecked: "the result is unchecked, so its error is unknown. Leave `check` on to have it measured",
};

/** The warning for `count` points that share a trouble. The first has `name` = `at`. */
export function warningFor(trouble: Trouble, name: string, at: number, count: number): string {
  const others = count === 1 ? "" : ` and ${count - 1} other point${count === 2 ? "" : "s"}`;
  return `At ${name} = ${String(at).length <= 8 ? at : brief(at)}${others}, ${EXPLANATIONS[trouble]}.`;
}
