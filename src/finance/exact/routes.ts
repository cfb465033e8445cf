import { asMerton } from "../models.js";
import { combine, inGroups, type Problem, type Quote, type Route } from "../problem.js";
import type { HestonModel, MertonModel } from "../types.js";
import { hestonQuotes } from "./heston-inversion.js";
import { knockOutQuote } from "./reflection.js";
import { seriesQuotes } from "./series.js";

const ACCURACY = 1e-10;
const ADVICE = "Rounding allows no more; raise settings.tolerance.";

function oneFactorRoute(model: MertonModel): Route {
  return {
    name: model.jumpRate > 0 ? "series" : "closed-form",
    accuracy: ACCURACY,
    solve(problem, _tolerance, progress) {
      const { barrier, points } = problem;
      const vanillas = (): Quote[] =>
        inGroups(
          points,
          (point) => point.expiry,
          (group, _expiry, start) => {
            progress(start);
            return seriesQuotes(problem, model, group);
          },
        );
      if (barrier === undefined) return { quotes: vanillas(), advice: ADVICE };
      const outs = points.map((point) => knockOutQuote(problem, model.volatility, barrier, point));
      const quotes = barrier.knocksIn ? vanillas().map((quote, k) => combine(quote, -1, outs[k])) : outs;
      return { quotes, advice: ADVICE };
    },
  };
}

function hestonRoute(model: HestonModel): Route {
  return {
    name: "characteristic-function",
    accuracy: ACCURACY,
    solve(problem, tolerance, progress) {
      const quotes = inGroups(
        problem.points,
        (point) => point.expiry,
        (sameExpiry, _expiry, start) => {
          progress(start);
          return inGroups(
            sameExpiry,
            (point) => point.variance,
            (smile) => hestonQuotes(problem, model, smile, tolerance),
          );
        },
      );
      return {
        quotes,
        advice: 'The integral settles no further; raise settings.tolerance or try the method "pde".',
      };
    },
  };
}

/** The closed form, series or transform that values `problem`, if there is one. */
export function exactRoute({ payoff, barrier, model }: Problem): Route | undefined {
  if (typeof payoff !== "string") return undefined;
  if (model.name === "heston") return barrier === undefined ? hestonRoute(model) : undefined;
  const merton = asMerton(model);
  return barrier === undefined || merton.jumpRate === 0 ? oneFactorRoute(merton) : undefined;
}
