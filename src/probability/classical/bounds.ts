/**
 * POISSON-PAB: the Fourier series under a Gaussian window that is just wide enough to guarantee
 * F(x − ε₁) − ε₂ ≤ result ≤ F(x + ε₁) + ε₂, whatever the law.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992),
 * (6.16) to (6.19), after Platzman, Ammons and Bartholdi (1988).
 */
import { between, positive, withinLimit } from "../../core/checks.js";
import type { Law } from "../law.js";
import { readRange } from "../problem.js";
import { MOST_TERMS, multiples, WINDOWS } from "../series.js";
import { characteristicAt } from "../transform/shape.js";
import type { BoundsSettings, CdfBounds } from "../types.js";
import { cutOff, PoissonSeries } from "./poisson.js";

const UNSURE =
  "The points that cut off the tails could not be confirmed, so the bounds may fail. Give them as `range`.";
const UNDEFINED =
  "The transform is NaN or infinite at a frequency of the series. Look for a division by zero or an overflow.";

/** Checks the settings, and returns the bounds as a function of x. */
export function cdfBounds(law: Law, settings: BoundsSettings): (x: number) => CdfBounds {
  const { given, isLattice, span, origin, bounds } = law.parts;
  const slack = between("settings.tolerance", settings.tolerance ?? 1e-6, 1e-12, 0.5);
  const [first, last] =
    settings.range === undefined
      ? [cutOff(law, -1, slack / 4), cutOff(law, 1, slack / 4)]
      : readRange("settings.range", settings.range, true).map((value) => ({ value, isSure: true }));
  const width = last.value - first.value;
  const blur = positive(
    "settings.resolution",
    settings.resolution ?? (isLattice ? 0.49 * span : (width || 1) / 1000),
  );
  const step = (2 * Math.PI) / (width + 2 * blur);
  const needed = Math.ceil((2 * Math.log(2 / slack)) / (blur * step));
  const terms = withinLimit("the number of terms for this range and resolution", needed, MOST_TERMS);
  const phi = characteristicAt(given, multiples(step, 1, terms), bounds[0] >= 0);
  const weight = (share: number): number => WINDOWS.gaussian(share, slack / 2);
  const series = new PoissonSeries(phi, 1, { step, terms, lower: first.value - blur, weight });
  const cdf = (x: number, change: number): number => Math.min(1, Math.max(0, series.at(x, -1) + change));

  return (x) => {
    // Between two points of a lattice the cdf is flat, so a blur of under half a span costs nothing there.
    const isFlat = isLattice && blur < span / 2;
    const middle = isFlat ? origin + span * (Math.floor(law.standardise(x)) + 0.5) : x;
    const shift = isFlat ? 0 : blur;
    const [value, lower, upper] = [cdf(middle, 0), cdf(middle - shift, -slack), cdf(middle + shift, slack)];
    const error = Math.max(value - lower, upper - value);
    if (Number.isNaN(error)) {
      return {
        value,
        lower: 0,
        upper: 1,
        error: Infinity,
        converged: false,
        method: "poisson-pab",
        warnings: [UNDEFINED],
        terms,
      };
    }
    const converged = first.isSure && last.isSure;
    return {
      value,
      lower,
      upper,
      error,
      converged,
      method: "poisson-pab",
      warnings: converged ? [] : [UNSURE],
      terms,
    };
  };
}
