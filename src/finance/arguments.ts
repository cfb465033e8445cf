/** Checks what the user passes to `bromwich/finance`. */
import {
  between,
  finite,
  invalid,
  knownKeys,
  nonNegative,
  oneOf,
  positive,
  withinLimit,
} from "../core/checks.js";
import { type Check, checkList, MOST_POINTS, type Values } from "./lists.js";
import { asMerton, jumpGain } from "./models.js";
import { customPayoff, sizeOfPayoff } from "./payoff.js";
import type { Knock, Point, Problem } from "./problem.js";
import type {
  Barrier,
  CustomOption,
  Market,
  Model,
  PriceSettings,
  PricingProblem,
  VanillaOption,
} from "./types.js";

const MOST_JUMPS = 1e8;
/** The largest |rate|·expiry, which keeps forwards and discount factors far from overflow. */
const MOST_GROWTH = 200;

function upTo(limit: number): Check {
  return (name, value) => withinLimit(name, nonNegative(name, value), limit);
}

function parametersOf(name: Model["name"]): Record<string, Check> {
  const volatility = upTo(1e3);
  if (name === "black-scholes") return { volatility };
  if (name === "merton") {
    const jumpMean: Check = (key, value) => between(key, value, -100, 100);
    return { volatility, jumpRate: nonNegative, jumpMean, jumpVolatility: upTo(10) };
  }
  const large = upTo(1e6);
  return {
    v0: large,
    kappa: large,
    theta: large,
    sigma: volatility,
    rho: (key, value) => between(key, value, -1, 1),
  };
}

function checkModel(model: Model): Model {
  if (typeof model !== "object" || model === null) throw invalid("model", "an object", model);
  const name = oneOf("model.name", model.name, ["black-scholes", "merton", "heston"]);
  const parameters = parametersOf(name);
  const given = knownKeys("model", model, ["name", ...Object.keys(parameters)]) as unknown as Record<
    string,
    unknown
  >;
  const checked: Record<string, unknown> = { name };
  for (const key in parameters) checked[key] = parameters[key](`model.${key}`, given[key]);
  return checked as unknown as Model;
}

export function checkMarket(market: Market): Required<Market> {
  const { spot, rate, dividend = 0 } = knownKeys("market", market, ["spot", "rate", "dividend"]);
  return {
    spot: positive("market.spot", spot),
    rate: finite("market.rate", rate),
    dividend: finite("market.dividend", dividend),
  };
}

function checkBarrier(barrier: Barrier | undefined): Knock | undefined {
  if (barrier === undefined) return undefined;
  knownKeys("option.barrier", barrier, ["type", "level"]);
  const type = oneOf("option.barrier.type", barrier.type, ["down-out", "down-in", "up-out", "up-in"]);
  const level = positive("option.barrier.level", barrier.level);
  return { level, side: type.startsWith("down") ? 1 : -1, knocksIn: type.endsWith("in") };
}

/** Every strike at every expiry, strike fastest. */
export function checkPoints(
  strike: unknown,
  expiry: unknown,
  market: Required<Market>,
  variance: number,
): Point[] {
  const { spot, rate, dividend } = market;
  const strikes = checkList("option.strike", strike, positive);
  const expiries = checkList("option.expiry", expiry, nonNegative);
  withinLimit(
    "the number of strikes times the number of expiries",
    strikes.length * expiries.length,
    MOST_POINTS,
  );
  const points: Point[] = [];
  for (const time of expiries) {
    withinLimit("option.expiry", time, 1000);
    withinLimit("|market.rate| × option.expiry", Math.abs(rate) * time, MOST_GROWTH);
    withinLimit("|market.dividend| × option.expiry", Math.abs(dividend) * time, MOST_GROWTH);
    for (const level of strikes) points.push({ spot, strike: level, expiry: time, variance });
  }
  return points;
}

function checkJumpCount(model: Model, points: readonly Point[]): void {
  if (model.name !== "merton") return;
  const merton = asMerton(model);
  const count = merton.jumpRate * points.reduce((longest, { expiry }) => Math.max(longest, expiry), 0);
  withinLimit("model.jumpRate × option.expiry", count, MOST_JUMPS);
  withinLimit(
    "model.jumpRate × option.expiry × the mean factor of a jump",
    count * (1 + jumpGain(merton)),
    MOST_JUMPS,
  );
}

export function checkProblem(problem: PricingProblem<Values>, params: PriceSettings["params"]): Problem {
  knownKeys("problem", problem, ["option", "model", "market"]);
  const option = problem.option as Partial<VanillaOption<Values> & CustomOption<Values>>;
  const isCustom = option?.payoff !== undefined;
  knownKeys("option", option, [
    "payoff",
    "expiry",
    "barrier",
    ...(isCustom ? ["breakpoints"] : ["type", "strike"]),
  ]);
  const payoff = isCustom
    ? customPayoff(option as CustomOption<Values>, params)
    : oneOf("option.type", option.type, ["call", "put"]);
  const barrier = checkBarrier(option.barrier);
  const model = checkModel(problem.model);
  const market = checkMarket(problem.market);
  const variance = model.name === "heston" ? model.v0 : 0;
  const points = checkPoints(isCustom ? market.spot : option.strike, option.expiry, market, variance);
  checkJumpCount(model, points);
  const scale = typeof payoff === "string" ? market.spot : sizeOfPayoff(payoff, market.spot);
  return { payoff, barrier, model, rate: market.rate, dividend: market.dividend, scale, points };
}
