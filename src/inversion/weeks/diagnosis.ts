/** What an expansion says about itself: C06LBF's report, and a check by the automatic method. */
import { largestOf } from "../../core/arrays.js";
import { brief } from "../../core/result.js";
import type { Automatic } from "../automatic/automatic.js";
import { explain } from "../automatic/trouble.js";
import type { ControlledSeries, WeeksStatus } from "./doubling.js";
import { type Series, sumSeries } from "./series.js";

/** Entries 2 to 8 of C06LBF's ERRVEC. The first three add up to the pseudo-error. */
export interface WeeksDiagnostics {
  /** The part due to taking the coefficients from finitely many values of F. */
  aliasing: number;
  /** The part due to the terms left out; `Infinity` if the coefficients do not decay. */
  truncation: number;
  /** The part due to rounding. */
  rounding: number;
  /** K of the envelope |aₖ| ≤ K·R⁻ᵏ, which is fitted to the later coefficients. */
  envelope: number;
  /** R of that envelope. */
  decay: number;
  /** The natural logarithm of the largest coefficient. */
  logLargest: number;
  /** The natural logarithm of the smallest coefficient that is not zero. */
  logSmallest: number;
}

export function diagnosticsOf({ parts, coefficients }: ControlledSeries): WeeksDiagnostics {
  const { logK, logR, ...shares } = parts;
  return {
    ...shares,
    envelope: Math.exp(logK),
    decay: Math.exp(logR),
    logLargest: Math.log(largestOf(coefficients)),
    logSmallest: Math.log(coefficients.reduce((least, a) => Math.min(least, Math.abs(a) || least), Infinity)),
  };
}

const SMOOTH = 'If f has a jump, a corner or a singularity, even at 0, use invert with method "auto".';

/** The cause and the cure for a series that misses its tolerance. */
export const ADVICE: Readonly<Record<Exclude<WeeksStatus, "ok">, string>> = {
  nearly: `The estimated error is somewhat over the tolerance. Raise maxTerms or terms. ${SMOOTH}`,
  rounding: "Rounding errors alone exceed the tolerance. Loosen it, or lower sigma.",
  "slow-decay": `The coefficients decay too slowly. Raise maxTerms or terms, or try another sigma and b. ${SMOOTH}`,
  "slow-decay-and-rounding": `The coefficients decay too slowly, and rounding errors exceed the tolerance. Raise maxTerms and loosen it. ${SMOOTH}`,
  "no-decay": `The coefficients do not decay. Check that sigma is right of every singularity of F and that F is finite there. ${SMOOTH}`,
};

export const OVERFLOW: string =
  "The series overflows a double before lastTime. Lower that or sigma, or expand F(s + a), which gives exp(-a*t)*f(t).";

/** Times that are spread over (0, `end`], not in step with any period, and then ever nearer to 0. */
export function probeTimes(end: number): number[] {
  const spread = Array.from({ length: 32 }, (_, k) => 1 - ((0.6180339887 * k) % 1));
  const early = [5, 7, 10, 14, 18].flatMap((octave) => [0.93 / 2 ** octave, 0.59 / 2 ** octave]);
  return [...spread, ...early, 0].map((share) => share * end);
}

/**
 * Compares a series with the automatic method. Returns the pseudo-error that the comparison calls for, and a
 * warning if that is more than the series claims or if an error as large as `doubt` could not be ruled out.
 */
export function confirm(
  series: Series,
  automatic: Automatic,
  times: readonly number[],
  doubt: number,
): { pseudoError: number; warning: string | undefined } {
  const { values, errors } = sumSeries(series, times);
  const probes = automatic.at(times, Infinity);
  const scale = Math.max(...probes.map((probe) => probe.scale));
  let { pseudoError } = series;
  let warning: string | undefined;
  probes.forEach(({ value, error, trouble }, k) => {
    const distance = Math.abs(values[k] - value);
    const isDoubtful = !(error <= doubt * scale + 1e-200);
    if (!isDoubtful && distance <= errors[k] + error) return;
    const needed = (10 * distance + error) * Math.exp(-series.sigma * times[k]);
    if (needed <= pseudoError) return;
    pseudoError = Number.isNaN(needed) ? Infinity : needed;
    warning = isDoubtful
      ? `At t = ${brief(times[k])} the expansion could not be confirmed, as ${explain(trouble)}.`
      : `At t = ${brief(times[k])} the expansion differs from the automatic method by ${brief(distance)}: it has ` +
        'missed growth, an oscillation or a fast transient. Check abscissa, or use invert with method "auto".';
  });
  return { pseudoError, warning };
}
