import { largestOf } from "../core/arrays.js";
import {
  finite,
  finiteArray,
  flag,
  invalid,
  isArrayLike,
  knownKeys,
  oneOf,
  positive,
} from "../core/checks.js";
import { brief, deliver, type Report, type StrictSetting } from "../core/result.js";
import { findRoot } from "../core/search.js";
import { checkMarket, checkPoints } from "./arguments.js";
import type { Values } from "./lists.js";
import { millsRatio, NORMAL_PEAK, normalCdf, normalDensity } from "./normal.js";
import { logRatio, type Point } from "./problem.js";
import type { Market, VanillaOption } from "./types.js";

/** A call or a put without a barrier, and its market. With `Value` an array type, there are many. */
export interface ImpliedVolatilityProblem<Value = number> {
  /** The contract. Its expiry must be greater than 0. */
  option: Omit<VanillaOption<Value>, "barrier">;
  /** The spot and the rates. */
  market: Market;
}

/** The settings of `impliedVolatility`. */
export interface ImpliedVolatilitySettings extends StrictSetting {
  /** The absolute error allowed in the volatility. Default 1e-8. */
  tolerance?: number;
}

/** One implied volatility. `error` is how far the rounding of the price leaves it open. */
export interface ImpliedVolatilityResult extends Report {
  /** The Black-Scholes volatility that gives the price. */
  volatility: number;
}

/** Many implied volatilities, in the order of the prices. `error` is the largest of `errors`. */
export interface ImpliedVolatilitiesResult extends Report {
  /** The Black-Scholes volatility that gives each price. */
  volatilities: Float64Array;
  /** An estimate of the absolute error of each. */
  errors: Float64Array;
}

const [LEAST_DEVIATION, MOST_DEVIATION] = [1e-300, 100];

/**
 * log(Φ(d₁) − e^distance·Φ(d₂)): the price of an option that is out of the money by `distance` in log S, as
 * a share of its upper bound. In the tail both terms share the factor φ(d₁), so that nothing underflows.
 */
function logShare(distance: number, deviation: number): number {
  const d1 = deviation / 2 - distance / deviation;
  const strikeTerm = millsRatio(deviation - d1);
  if (deviation < 1e-5 && d1 > -50) {
    // The difference of the two ratios would cancel; this is its derivative at their midpoint.
    const middle = distance / deviation;
    return Math.log(NORMAL_PEAK * deviation * (1 - middle * millsRatio(middle))) - (d1 * d1) / 2;
  }
  if (d1 > 0) return Math.log(normalCdf(d1) - normalDensity(d1) * strikeTerm);
  return Math.log(NORMAL_PEAK * Math.max(0, millsRatio(-d1) - strikeTerm)) - (d1 * d1) / 2;
}

/** The volatility·√expiry at which that option is worth `share`. */
function deviationFor(distance: number, share: number): number {
  if (share <= 0) return 0;
  if (share >= 1) return Infinity;
  const target = Math.log(share);
  // The share is at most deviation·φ(0), and at most e^{−d₁²/2} while d₁ < 0.
  const depth = Math.sqrt(-2 * target);
  const low =
    Math.max(
      share / NORMAL_PEAK,
      (2 * distance) / (depth + Math.sqrt(depth ** 2 + 2 * distance)),
      LEAST_DEVIATION,
    ) / 1.01;
  let high = 2 * low;
  while (high < MOST_DEVIATION && logShare(distance, high) < target) high *= 2;
  return findRoot((deviation) => logShare(distance, deviation) - target, low, high) || 0;
}

function solve(
  name: string,
  value: number,
  isCall: boolean,
  market: Required<Market>,
  point: Point,
): [number, number] {
  const { spot, strike, expiry } = point;
  const [stock, cash] = [
    spot * Math.exp(-market.dividend * expiry),
    strike * Math.exp(-market.rate * expiry),
  ];
  const [received, paid] = isCall ? [stock, cash] : [cash, stock];
  const intrinsic = Math.max(0, received - paid);
  // The price may underflow, and so may its share of the bound.
  const underflow = 4 * Number.MIN_VALUE * Math.max(1, Math.min(stock, cash));
  const noise = 4 * Number.EPSILON * (intrinsic > 0 ? received : Math.abs(value)) + underflow;
  if (value < intrinsic - noise || value >= received) {
    throw invalid(name, `at least ${intrinsic} and less than ${received}, the bounds of no arbitrage`, value);
  }
  const distance = Math.abs(logRatio(spot, strike) + (market.rate - market.dividend) * expiry);
  const at = (timeValue: number): number =>
    deviationFor(distance, timeValue > 0 ? Math.max(timeValue / Math.min(stock, cash), Number.MIN_VALUE) : 0);
  const timeValue = value - intrinsic;
  const deviation = at(timeValue);
  const vega = Math.min(stock, cash) * normalDensity(deviation / 2 - distance / deviation);
  const isLinear = noise < 1e-3 * Math.min(timeValue, received - value) && vega > 0;
  const spread = isLinear ? noise / vega : at(timeValue + noise) - at(timeValue - noise);
  const error = spread + 16 * Number.EPSILON * (1 + deviation);
  return [deviation / Math.sqrt(expiry), error / Math.sqrt(expiry)];
}

/**
 * The Black-Scholes volatility at which a call or a put is worth `price`.
 *
 * It solves for the time value in logarithms, so a price of 1e-300 far out of the money is as good as any.
 * Deep in the money the time value is lost to rounding, and `error` and `converged` say so.
 *
 * @throws ArgumentError if the price is outside the bounds of no arbitrage.
 * @example
 * const option = { type: "call", strike: 100, expiry: 1 };
 * impliedVolatility({ option, market: { spot: 100, rate: 0.05 } }, 10.450583572).volatility; // 0.2
 */
export function impliedVolatility(
  problem: ImpliedVolatilityProblem,
  price: number,
  settings?: ImpliedVolatilitySettings,
): ImpliedVolatilityResult;
/** The volatilities of every strike at every expiry, with `prices` in the order that `price` returns them. */
export function impliedVolatility(
  problem: ImpliedVolatilityProblem<number | ArrayLike<number>>,
  prices: ArrayLike<number>,
  settings?: ImpliedVolatilitySettings,
): ImpliedVolatilitiesResult;
export function impliedVolatility(
  problem: ImpliedVolatilityProblem<Values>,
  price: Values,
  settings: ImpliedVolatilitySettings = {},
): ImpliedVolatilityResult | ImpliedVolatilitiesResult {
  const { tolerance = 1e-8 } = knownKeys("settings", settings, ["tolerance", "strict"]);
  positive("settings.tolerance", tolerance);
  const strict = flag("settings.strict", settings.strict, false);
  knownKeys("problem", problem, ["option", "market"]);
  const { type, strike, expiry } = knownKeys("option", problem.option, ["type", "strike", "expiry"]);
  const isCall = oneOf("option.type", type, ["call", "put"]) === "call";
  const market = checkMarket(problem.market);
  const points = checkPoints(strike, expiry, market, 0);
  for (const point of points) positive("option.expiry", point.expiry);
  const isBatch = isArrayLike(strike) || isArrayLike(expiry) || isArrayLike(price);
  const prices = isBatch ? finiteArray("price", price, points.length) : [finite("price", price)];

  const solved = points.map((point, k) =>
    solve(isBatch ? `price[${k}]` : "price", prices[k], isCall, market, point),
  );
  const errors = Float64Array.from(solved, ([, error]) => (Number.isNaN(error) ? Infinity : error));
  const error = largestOf(errors);
  const converged = error <= tolerance;
  const warning =
    `A price is so near a bound of no arbitrage that its rounding leaves the volatility open by ${brief(error)}. ` +
    "Use the option that is out of the money, or raise settings.tolerance.";
  const report = { error, converged, method: "chandrupatla", warnings: converged ? [] : [warning] };
  if (!isBatch) return deliver({ volatility: solved[0][0], ...report }, strict);
  return deliver(
    { volatilities: Float64Array.from(solved, ([volatility]) => volatility), errors, ...report },
    strict,
  );
}
