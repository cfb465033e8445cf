/** Weeks' method for `invert`: one series for each octave of t, or one for all if σ and b are fixed. */
import { BoundedCache } from "../../core/cache.js";
import { bandOf } from "../automatic/units.js";
import { counted } from "../counted.js";
import type { Guess, Method, Solver, Subject } from "../methods/method.js";
import { chooseParameters, expand } from "./expand.js";
import { type Series, sumSeries } from "./series.js";
import { readWeeksPlan, WEEKS_KEYS, type WeeksSettings } from "./settings.js";

export const weeks: Method<WeeksSettings> = {
  keys: WEEKS_KEYS,
  cure: "raise maxTerms, or leave sigma, b, rule and terms unset, provided f is smooth at 0 and at all later times",
  solver(subject: Subject, settings: WeeksSettings, tolerance: number): Solver {
    const plan = readWeeksPlan(settings);
    const transform = counted(subject.transform, (count) => subject.budget.spend(count));
    const isFixed =
      plan.rule === "c06lbf" ? plan.abscissa !== undefined : plan.sigma !== undefined && plan.b !== undefined;
    const known = new BoundedCache<number, Series>((series) => 8 * series.coefficients.length);
    const seriesFor = (end: number): Series => {
      const parameters = chooseParameters([transform], plan, end, tolerance);
      // A series for all times takes terms until rounding stops it.
      return expand(transform, parameters, plan, [0.53 * end, 0.71 * end, end], isFixed ? 0 : tolerance / 10);
    };
    return {
      takesZero: isFixed,
      solve(times: ArrayLike<number>, found: Guess[]): void {
        const groups = new Map<number, number[]>();
        for (let k = 0; k < times.length; k++) {
          const end = isFixed ? 1 : 2 ** Math.min(1023, bandOf(times[k]));
          if (!groups.get(end)?.push(k)) groups.set(end, [k]);
        }
        for (const [end, places] of groups) {
          const series = known.get(end, () => seriesFor(end));
          const horizon = (series.b * series.coefficients.length) / Math.PI;
          const { values, errors } = sumSeries(
            series,
            places.map((k) => times[k]),
          );
          places.forEach((k, j) => {
            found[k] = { value: values[j], error: errors[j], horizon };
          });
        }
      },
    };
  },
};
