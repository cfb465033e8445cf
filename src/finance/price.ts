import { flag, isArrayLike, knownKeys, oneOf, positive } from "../core/checks.js";
import { type Progress, progressOf, stageOf } from "../core/progress.js";
import { brief, deliver } from "../core/result.js";
import { withScratch } from "../wasm/scratch.js";
import { checkProblem } from "./arguments.js";
import { certainQuote, hasTouched, isCertain, withinBounds } from "./limits.js";
import type { Values } from "./lists.js";
import { METHODS } from "./methods.js";
import {
  inGroups,
  type Method,
  type Outcome,
  type Point,
  type Problem,
  type Quote,
  zeroQuote,
} from "./problem.js";
import { checkAxes, column, largestError, surfaceOf, surfacePoints } from "./surface.js";
import type { PriceResult, PriceSettings, PricesResult, PricingProblem, VanillaOption } from "./types.js";

const SETTINGS = ["method", "tolerance", "strict", "surface", "params", "onProgress", "signal"];

/** A price far above the spot cannot be known to a share of the spot; by default this share of it will do. */
const ROUNDING = 64 * Number.EPSILON;

interface Job {
  readonly method: Method;
  readonly settings: PriceSettings;
  readonly tolerance: number;
  readonly progress: Progress;
  /** Collects the advice of every route that runs. */
  readonly advice: Set<string>;
  /** Collects their counts of iterations. */
  readonly counts: number[];
}

function stateOf(problem: Problem, point: Point): "worthless" | "knocked-in" | "certain" | "open" {
  if (hasTouched(problem, point)) return problem.barrier?.knocksIn ? "knocked-in" : "worthless";
  return isCertain(problem, point) ? "certain" : "open";
}

/** Settles the points that are limits, and hands the rest to the method. */
function quotesOf(problem: Problem, job: Job): Quote[] {
  return inGroups(
    problem.points,
    (point) => stateOf(problem, point),
    (points, state, start, end) => {
      const progress = stageOf(job.progress, start, end);
      if (state === "worthless") return points.map(() => zeroQuote());
      if (state === "knocked-in")
        return quotesOf({ ...problem, barrier: undefined, points }, { ...job, progress });
      const open = { ...problem, points };
      const { quotes, advice, iterations }: Outcome =
        state === "certain"
          ? { quotes: points.map((point) => certainQuote(problem, point)) }
          : job.method.route(open, job.settings).solve(open, job.tolerance, progress);
      if (advice !== undefined) job.advice.add(advice);
      if (iterations !== undefined) job.counts.push(iterations);
      return quotes.map((quote, k) => {
        const bounded = withinBounds(problem, points[k], quote);
        return Number.isFinite(bounded.price + bounded.error) ? bounded : { ...bounded, error: Infinity };
      });
    },
  );
}

/**
 * Values a European option, with or without a barrier, under the Black-Scholes, Merton or Heston model.
 *
 * `tolerance` is absolute, in the price's units, and `error` covers every approximation made, the grid
 * included. The Greeks come from the same solve.
 *
 * @throws ArgumentError if a parameter is outside its range, such as a negative volatility or |rho| > 1.
 * @example
 * price({
 *   option: { type: "call", strike: 100, expiry: 1 },
 *   model: { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 },
 *   market: { spot: 100, rate: 0.025 },
 * }).price; // 8.894869360054
 */
export function price(problem: PricingProblem, settings?: PriceSettings): PriceResult;
/** Values every strike at every expiry, strike fastest, sharing the work between them. */
export function price(
  problem: PricingProblem<number | ArrayLike<number>>,
  settings?: PriceSettings,
): PricesResult;
export function price(
  input: PricingProblem<Values>,
  settings: PriceSettings = {},
): PriceResult | PricesResult {
  const name = settings?.method === undefined ? "auto" : settings.method;
  const method = METHODS[oneOf("settings.method", name, Object.keys(METHODS))];
  knownKeys("settings", settings, [...SETTINGS, ...method.settings]);
  const strict = flag("settings.strict", settings.strict, false);
  const problem = checkProblem(input, settings.params);
  const isBatch =
    isArrayLike(input.option.expiry) || isArrayLike((input.option as VanillaOption<Values>).strike);
  const axes = checkAxes(settings.surface, problem, isBatch);
  const points = axes ? [...problem.points, ...surfacePoints(axes, problem.points[0])] : problem.points;

  const knockedIn = points.every((point) => stateOf(problem, point) === "knocked-in");
  const route = method.route(knockedIn ? { ...problem, barrier: undefined } : problem, settings);
  const byDefault = settings.tolerance === undefined;
  const tolerance = byDefault
    ? route.accuracy * problem.scale
    : positive("settings.tolerance", settings.tolerance);
  const job: Job = {
    method,
    settings,
    tolerance,
    progress: progressOf(settings),
    advice: new Set(),
    counts: [],
  };
  const all = withScratch(() => quotesOf({ ...problem, points }, job));
  job.progress(1);

  const missed = all.filter(
    (quote) => !(quote.error <= tolerance || (byDefault && quote.error < ROUNDING * Math.abs(quote.price))),
  );
  const converged = missed.length === 0;
  const warnings = converged ? [] : [shortfall(missed, all.length, job)];
  const quotes = all.slice(0, problem.points.length);
  const counted = job.counts.length > 0 && { iterations: Math.max(...job.counts) };
  const report = { error: largestError(quotes), converged, method: route.name, warnings, ...counted };
  if (isBatch) return deliver({ ...columnsOf(quotes), ...report }, strict);
  const surface = axes && { surface: surfaceOf(axes, all.slice(1)) };
  return deliver({ ...quotes[0], ...report, ...surface }, strict);
}

function shortfall(missed: readonly Quote[], count: number, { tolerance, advice }: Job): string {
  const where = count > 1 ? ` at ${missed.length} of the ${count} points` : "";
  const cure = [...advice].join(" ") || "Raise settings.tolerance.";
  const error = largestError(missed);
  return `The error ${error < Infinity ? `may be ${brief(error)}` : "is unknown"}${where}, and the tolerance is ${brief(tolerance)}. ${cure}`;
}

function columnsOf(
  quotes: readonly Quote[],
): Omit<PricesResult, "error" | "converged" | "method" | "warnings"> {
  return {
    prices: column(quotes, "price"),
    deltas: column(quotes, "delta"),
    gammas: column(quotes, "gamma"),
    thetas: column(quotes, "theta"),
    vegas: column(quotes, "vega"),
    errors: column(quotes, "error"),
  };
}
