/** The method "pde": turns a problem into claims that share a grid, and their readings into quotes. */
import { integer } from "../../core/checks.js";
import { type Progress, stageOf } from "../../core/progress.js";
import { exactRoute } from "../exact/routes.js";
import {
  type CustomPayoff,
  combine,
  forwardQuote,
  inGroups,
  logRatio,
  moneyness,
  type Point,
  type Problem,
  type Quote,
  type Route,
} from "../problem.js";
import type { AutomaticPriceSettings, PriceSettings } from "../types.js";
import { solveWithApproach } from "./approach.js";
import type { Claim, GridPayoff, Reading } from "./claim.js";
import { diverges } from "./domain.js";
import { MOST_NODES } from "./level.js";

/** Expiries within this factor share a grid and a Krylov basis. */
const EXPIRY_WINDOW = 4;
/** Each of them holds a whole solution in memory. */
const MOST_EXPIRIES = 128;
/** Strikes more than e to this power above the forward are solved as calls, in bands of that width. */
const FAR_STRIKE = 2;

const ADVICE =
  "The grid cannot be refined any further: the tolerance is very tight, or the solution keeps sharp edges (little " +
  "diffusion beside the drift or the jumps, rho near ±1, or a very rough payoff). Raise settings.tolerance.";
const CAPPED = "The grid may not be refined any further; raise settings.maxNodes or settings.tolerance.";
const DIVERGES =
  "The payoff grows so fast that its expectation is infinite or overflows under this model; cap it or shorten option.expiry.";

function vanillaPayoff(type: "call" | "put"): GridPayoff {
  const sign = type === "call" ? 1 : -1;
  const at = (xs: Float64Array): Float64Array => xs.map((x) => Math.max(0, sign * Math.expm1(x)));
  return { at, powers: type === "call" ? [0, 1] : [0], kinks: [0], isUnknown: false };
}

/** A user's payoff in units of `strike`. Its growth is read far out, to the nearest half power. */
function customGridPayoff(payoff: CustomPayoff, strike: number, { barrier }: Problem): GridPayoff {
  const at = (xs: Float64Array): Float64Array =>
    payoff.at(xs.map((x) => strike * Math.exp(x))).map((value) => value / strike);
  const powers = [0];
  for (const direction of [-1, 1]) {
    if (barrier !== undefined && !barrier.knocksIn && barrier.side !== direction) continue;
    const sizes = at(Float64Array.of(4, 4.5, 5, 9, 9.5, 10).map((x) => direction * x)).map(Math.abs);
    const [near, far] = [Math.max(...sizes.subarray(0, 3)), Math.max(...sizes.subarray(3))];
    const power = near > 0 ? Math.round((2 * Math.log(far / near)) / 5) / 2 : Number(far > 0);
    if (power > 0) powers.push(direction * power);
  }
  return {
    at,
    powers,
    kinks: payoff.breakpoints.map((spot) => logRatio(spot, strike)).sort((a, b) => a - b),
    isUnknown: true,
  };
}

function quoteOf({ rate }: Problem, { spot, strike, expiry }: Point, reading: Reading): Quote {
  const unit = strike * Math.exp(-rate * expiry);
  return {
    price: unit * reading.value,
    delta: (unit * reading.slope) / spot,
    gamma: (unit * (reading.bend - reading.slope)) / spot / spot,
    theta: unit * (rate * reading.value - reading.byExpiry),
    vega: unit * reading.vega,
    error: unit * reading.error,
  };
}

interface Task {
  readonly problem: Problem;
  readonly tolerance: number;
  readonly advice: Set<string>;
  readonly mostNodes: number;
}

/** Points that share one claim. Any barrier of the problem is taken to knock out. */
function solveTogether(
  { problem, tolerance, advice, mostNodes }: Task,
  points: Point[],
  payoff: GridPayoff,
  progress: Progress,
): Quote[] {
  const { model, rate, dividend, barrier } = problem;
  const claim: Claim = {
    model,
    carry: rate - dividend,
    payoff,
    wall: barrier && { x: logRatio(barrier.level, points[0].strike), side: barrier.side },
    probes: points.map(({ spot, strike, expiry, variance }) => ({
      x: logRatio(spot, strike),
      variance,
      expiry,
      allowed: (0.999 * tolerance * Math.exp(rate * expiry)) / strike,
    })),
    mostNodes,
  };
  if (diverges(claim)) {
    advice.add(DIVERGES);
    return points.map(() => ({
      price: Number.NaN,
      delta: Number.NaN,
      gamma: Number.NaN,
      theta: Number.NaN,
      vega: Number.NaN,
      error: Infinity,
    }));
  }
  return solveWithApproach(claim, progress).map((reading, k) => quoteOf(problem, points[k], reading));
}

/** Numbers the windows of expiries, from the longest down. */
function windowsOf(points: readonly Point[]): Map<number, number> {
  let longest = Infinity;
  const expiries = [...new Set(points.map((point) => point.expiry))].sort((a, b) => b - a);
  return new Map(
    expiries.map((expiry, k) => {
      if (expiry * EXPIRY_WINDOW < longest || k % MOST_EXPIRIES === 0) longest = expiry;
      return [expiry, longest];
    }),
  );
}

/**
 * Without a barrier, a call or a put depends on spot and strike through their ratio, so all strikes are read
 * from one solution: that of the bounded put, unless the strike is so high that the put's size would swamp it.
 */
function solvePlainOrOut(task: Task, progress: Progress): Quote[] {
  const { problem } = task;
  const { payoff, barrier, points } = problem;
  const isVanilla = typeof payoff === "string" && barrier === undefined;
  const bandOf = (point: Point): number => Math.min(0, Math.ceil(moneyness(problem, point) / FAR_STRIKE));
  const windows = windowsOf(points);
  const keyOf = (point: Point): string =>
    `${windows.get(point.expiry)} ${isVanilla ? bandOf(point) : point.strike}`;
  return inGroups(points, keyOf, (group, _key, start, end) => {
    const stage = stageOf(progress, start, end);
    if (typeof payoff !== "string")
      return solveTogether(task, group, customGridPayoff(payoff, group[0].strike, problem), stage);
    const solved = isVanilla ? (bandOf(group[0]) < 0 ? "call" : "put") : payoff;
    const quotes = solveTogether(task, group, vanillaPayoff(solved), stage);
    if (solved === payoff) return quotes;
    return quotes.map((quote, k) =>
      combine(quote, payoff === "call" ? 1 : -1, forwardQuote(problem, group[k], 1, -group[k].strike)),
    );
  });
}

/** A knock-in option is the plain one less the knock-out. `plainRoute` may offer a better way to the plain one. */
function gridRouteWith(plainRoute: (problem: Problem) => Route | undefined, settings: PriceSettings): Route {
  const { maxNodes = MOST_NODES } = settings as AutomaticPriceSettings;
  const mostNodes = integer("settings.maxNodes", maxNodes, 1, MOST_NODES);
  return {
    name: "pde",
    accuracy: 1e-5,
    solve(problem, tolerance, progress) {
      const task = { problem, tolerance, advice: new Set<string>(), mostNodes };
      const outcome = (quotes: Quote[]): { quotes: Quote[]; advice: string } => ({
        quotes,
        advice: [...task.advice].join(" ") || (mostNodes < MOST_NODES ? CAPPED : ADVICE),
      });
      if (!problem.barrier?.knocksIn) return outcome(solvePlainOrOut(task, progress));
      const plain = { ...problem, barrier: undefined };
      const stage = stageOf(progress, 0, 0.3);
      const plains =
        plainRoute(plain)?.solve(plain, tolerance / 1000, stage).quotes ??
        solvePlainOrOut({ ...task, problem: plain, tolerance: tolerance / 3 }, stage);
      const left = Math.max(
        tolerance / 2,
        plains.reduce((least, { error }) => Math.min(least, tolerance - error), tolerance),
      );
      const outs = solvePlainOrOut({ ...task, tolerance: left }, stageOf(progress, 0.3, 1));
      return outcome(plains.map((quote, k) => combine(quote, -1, outs[k])));
    },
  };
}

/** Everything on the grid. */
export function gridRoute(_problem: Problem, settings: PriceSettings): Route {
  return gridRouteWith(() => undefined, settings);
}

/** The grid only for what has no closed form, series or transform. */
export function automaticRoute(problem: Problem, settings: PriceSettings = {}): Route {
  const onGrid = gridRouteWith(exactRoute, settings);
  return exactRoute(problem) ?? onGrid;
}
