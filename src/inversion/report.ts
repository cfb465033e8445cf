/** Turns the findings at several times into a result. */
import { meets } from "./automatic/estimate.js";
import { explain, warningAt } from "./automatic/trouble.js";
import type { Finding } from "./engine.js";
import type { InversionReport } from "./result.js";

/** The warning of a result with `check: false`. */
export const UNCHECKED: string =
  "The result is unchecked: error is the method's own estimate, which can be far too small. Leave out " +
  "check: false for one that can be trusted.";

/** The warning of a method that keeps a callback to real s. */
export const UNCHECKED_ON_REAL_AXIS: string =
  "The result is unchecked: values of F at real s cannot confirm it, and error can be far too small. If the " +
  "callback takes complex s, set check: true; or pass a formula.";

/** What a report needs to know of the call. */
export interface Terms {
  readonly method: string;
  readonly tolerance: number;
  /** The warning to give if the values were not checked. */
  readonly unchecked: string | undefined;
}

/** `findings` holds the same number of entries for each of the `times`. */
export function reportOn(
  times: ArrayLike<number>,
  findings: readonly Finding[],
  { method, tolerance, unchecked }: Terms,
  evaluations: number,
): InversionReport {
  let error = 0;
  let scale = 0;
  let horizon = Infinity;
  let missed: Map<string, Set<number>> | undefined;
  for (let k = 0; k < findings.length; k++) {
    const finding = findings[k];
    error = Math.max(error, finding.error);
    scale = Math.max(scale, finding.scale);
    horizon = Math.min(horizon, finding.horizon);
    if (unchecked ? Number.isFinite(finding.value) : meets(finding, tolerance)) continue;
    const reason = finding.reason ?? explain(finding.trouble);
    missed ??= new Map();
    missed.set(
      reason,
      (missed.get(reason) ?? new Set()).add(Math.floor((k * times.length) / findings.length)),
    );
  }
  const warnings = unchecked ? [unchecked] : [];
  for (const [reason, at] of missed ?? []) warnings.push(warningAt(reason, times[[...at][0]], at.size));
  return { error, converged: warnings.length === 0, method, evaluations, warnings, scale, horizon };
}
