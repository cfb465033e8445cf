/** Turns the estimates at several times into a result. */
import { type Estimate, meets } from "./automatic/estimate.js";
import { type Trouble, warningFor } from "./automatic/trouble.js";
import type { InversionReport } from "./result.js";

export function reportOn(
  times: ArrayLike<number>,
  estimates: readonly Estimate[],
  tolerance: number,
  evaluations: number,
): InversionReport {
  let [error, scale, horizon] = [0, 0, Infinity];
  const missed = new Map<Trouble, number[]>();
  for (let k = 0; k < estimates.length; k++) {
    const estimate = estimates[k];
    error = Math.max(error, estimate.error);
    scale = Math.max(scale, estimate.scale);
    horizon = Math.min(horizon, estimate.horizon);
    if (meets(estimate, tolerance)) continue;
    if (!missed.get(estimate.trouble)?.push(times[k])) missed.set(estimate.trouble, [times[k]]);
  }
  const warnings = [...missed].map(([trouble, at]) => warningFor(trouble, at[0], at.length));
  return { error, converged: missed.size === 0, method: "auto", evaluations, warnings, scale, horizon };
}
