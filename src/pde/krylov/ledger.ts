/** The error of a pass, as each step adds to it and carries it on. */
import { norm } from "../../linalg/vector.js";
import type { Pointer } from "../../wasm/scratch.js";
import type { Step } from "./step.js";

export interface Ledger {
  /** The error but for rounding, if that of earlier steps has grown no faster than is known or supposed. */
  readonly error: number;
  /** A cautious estimate of the error from rounding and from the solves, likewise. */
  readonly rounding: number;
  /** The parts of these that came from the solves, and from the fit of the forcing. */
  readonly solves: number;
  readonly misfit: number;
  /** Whether every step so far has ruled out hidden modes. */
  readonly certain: boolean;
  /** Whether the errors rest on no supposition. */
  readonly bounded: boolean;
}

export const CLEAN: Ledger = { error: 0, rounding: 0, solves: 0, misfit: 0, certain: true, bounded: true };

/** A solution that has fallen this far behind the slowest mode may be overtaken by errors in that mode. */
const OUTLIVED = 30;

export interface Conditions {
  /** The length of the step's starting vector, and the doubles of u. */
  readonly length: number;
  readonly doubles: number;
  readonly shift: number;
  /** A bound on the logarithmic norm. Without one, errors are supposed to grow as the solution does. */
  readonly growth: number | undefined;
  /** How fast the misfit of the forcing adds to the error. */
  readonly misfitRate: number;
}

/** Gives the ledger at a time in the step, where u is `state` and has the maximum norm `largest`. */
export function ledgerWithin(
  before: Ledger,
  { approximation, span, certain }: Step,
  { length, doubles, shift, growth, misfitRate }: Conditions,
): (time: number, state: Pointer, largest: number) => Ledger {
  const final = approximation.length(span);
  const solveShare = approximation.solveError(span) / final || 0;
  const hiddenGrowth = certain ? approximation.hiddenGrowth(span) : 0;
  const sure = before.certain && certain && !approximation.mayDrift(span);
  const bounded = sure && (before.error + before.rounding === 0 || growth !== undefined);
  let early: number | undefined;
  return (time, state, largest) => {
    const reached = approximation.length(time);
    const magnification = approximation.growth(time);
    const carry = growth === undefined ? reached / length : Math.min(Math.exp(growth * time), magnification);
    const hidden = certain
      ? Math.max(approximation.hidden(time), hiddenGrowth * Math.min(1, reached / final || 1))
      : 0;
    const unresolved = Math.max(approximation.change(time), hidden);
    const blurred = Math.min(unresolved, approximation.resolution(time));
    // Rounding errors are spread over the entries about as the solution is.
    const spread = Math.min(1, (2 * largest) / norm(state, doubles) || 1);
    if (length * magnification > OUTLIVED * reached) early ??= approximation.earlySolveError();
    const solves = solveShare * reached * (time / span) + (early ?? 0) * magnification;
    const misfit = misfitRate * Math.max(time, 1 / shift) * Math.max(1, Math.min(carry, magnification));
    return {
      error: before.error * carry + (unresolved - blurred) + misfit,
      rounding: before.rounding * carry + spread * (approximation.noise(time) + blurred) + solves,
      solves: before.solves * carry + solves,
      misfit: before.misfit * carry + misfit,
      certain: sure,
      bounded,
    };
  };
}
