/**
 * Runs a scheme and gives it an honest flag. A contour cannot see the spectrum outside it, nor a mesh the
 * jumps between its nodes, so each price is compared with that of "auto".
 */
import { flag } from "../../core/checks.js";
import { type Progress, stageOf } from "../../core/progress.js";
import { exactRoute } from "../exact/routes.js";
import { automaticRoute } from "../grid/route.js";
import type { Method, Outcome, Problem, Quote, Route } from "../problem.js";
import { largestError } from "../surface.js";
import type { PriceSettings } from "../types.js";
import { type Plan, type Scheme, unsupported } from "./scheme.js";
import type { SchemeSettings } from "./types.js";
import { bySolve, Valuation } from "./valuation.js";

const ACCURACY = 1e-5;
/** The share of the tolerance that the check may take, if it needs a grid itself. */
const CHECK_SHARE = 0.2;
/** A doubling that leaves more than this share of the error has gained nothing. */
const STALL = 0.7;

const UNCHECKED =
  "The price is unchecked, since check is false: nothing shows that the grid and the integrator suit this contract. Leave check out to have the error measured.";
const UNCONFIRMED = 'The price cannot be confirmed, since "auto", which checks it, misses the tolerance too.';
const EXHAUSTED =
  'GMRES ran out of iterations, as it does when jumps are frequent; try the integrator "crank-nicolson" or the method "chebyshev".';
const BROKEN = "The scheme has overflowed or met a singular matrix.";

/** The scheme as `settings.method` names it. */
export function methodOf(name: string, { checks, takesAnyPayoff, plan }: Scheme): Method {
  return {
    settings: ["check", ...Object.keys(checks)],
    route(problem: Problem, settings: PriceSettings): Route {
      const check = flag("settings.check", (settings as SchemeSettings).check, true);
      for (const [key, value] of Object.entries(settings)) {
        if (value !== undefined) checks[key]?.(`settings.${key}`, value);
      }
      if (typeof problem.payoff !== "string" && !takesAnyPayoff) {
        throw unsupported(name, "a payoff of your own", '"finite-elements" or "pde"');
      }
      const planned = plan(problem, settings as never);
      return {
        name,
        accuracy: ACCURACY,
        solve: (open, tolerance, progress) => solve(planned, open, tolerance, check, progress),
      };
    },
  };
}

function solve(plan: Plan, problem: Problem, tolerance: number, check: boolean, progress: Progress): Outcome {
  const advice = new Set(check ? [] : [UNCHECKED]);
  let iterations: number | undefined;
  const quotes = bySolve(problem, plan, (points, start, end) => {
    const [group, stage] = [{ ...problem, points }, stageOf(progress, start, end)];
    const valuation = new Valuation(group, plan, tolerance);
    let best: Try;
    if (check) {
      const reference = referenceOf(group, tolerance, stageOf(stage, 0, 0.1));
      best = refine(valuation, plan, reference.quotes, tolerance, stageOf(stage, 0.1, 0.9));
      if (!(largestError(reference.quotes) < tolerance)) advice.add(`${UNCONFIRMED} ${reference.advice}`);
      else if (best.error > tolerance) advice.add(`That is its distance from "auto". ${plan.advice}`);
    } else best = { quotes: valuation.quotes(1, stageOf(stage, 0, 0.9)), fineness: 1, error: Infinity };
    if (!best.quotes.every(({ price }) => Number.isFinite(price))) advice.add(BROKEN);
    if (valuation.exhausted) advice.add(EXHAUSTED);
    const finished = valuation.withVegas(best.quotes, best.fineness, stageOf(stage, 0.9, 1));
    if (valuation.iterations !== undefined) iterations = Math.max(iterations ?? 0, valuation.iterations);
    return finished;
  });
  return { quotes, iterations, advice: advice.size > 0 ? [...advice].join(" ") : undefined };
}

function referenceOf(problem: Problem, tolerance: number, progress: Progress): Outcome {
  const route = automaticRoute(problem);
  const ceiling = exactRoute(problem) ? route.accuracy * problem.scale : Infinity;
  return route.solve(problem, Math.min(CHECK_SHARE * tolerance, ceiling), progress);
}

interface Try {
  readonly quotes: Quote[];
  readonly fineness: number;
  readonly error: number;
}

/** Doubles the grid until the check passes or two doublings in a row gain nothing, and returns the best. */
function refine(
  valuation: Valuation,
  { finest }: Plan,
  reference: readonly Quote[],
  tolerance: number,
  progress: Progress,
): Try {
  const measure = (fineness: number): Try => {
    const stage = stageOf(progress, fineness === 1 ? 0 : fineness / finest / 2, fineness / finest);
    const quotes = valuation.quotes(fineness, stage).map((quote, k) => {
      const error = Math.abs(quote.price - reference[k].price) + reference[k].error;
      return { ...quote, error: Number.isNaN(error) ? Infinity : error };
    });
    return { quotes, fineness, error: largestError(quotes) };
  };
  const goal = Math.max(tolerance, largestError(reference) < tolerance ? 0 : 2 * largestError(reference));
  let best = measure(1);
  let [last, stalls] = [best, 0];
  while (best.error > goal && last.fineness < finest && stalls < 2 && !valuation.exhausted) {
    const next = measure(2 * last.fineness);
    stalls = next.error < STALL * last.error ? 0 : stalls + 1;
    last = next;
    if (next.error < best.error) best = next;
  }
  return best;
}
