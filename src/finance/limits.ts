/** The cases that need no method, and the bounds that every method must respect. */
import { totalVariance } from "./models.js";
import {
  type CustomPayoff,
  forwardQuote,
  moneyness,
  type Point,
  type Problem,
  type Quote,
  zeroQuote,
} from "./problem.js";

/** Below this variance of log S, which is near underflow when cubed, the spot follows its forward. */
const LEAST_VARIANCE = 1e-80;
/** The relative step of the differences of a payoff. */
const BUMP = 2 ** -13;

/** Whether the spot is on or beyond the barrier already. */
export function hasTouched({ barrier }: Problem, { spot }: Point): boolean {
  return barrier !== undefined && barrier.side * (spot - barrier.level) <= 0;
}

/** Whether nothing random is left to happen. */
export function isCertain({ model }: Problem, { variance, expiry }: Point): boolean {
  return totalVariance(model, variance, expiry) < LEAST_VARIANCE;
}

/** The value if the spot follows its forward. At a kink the Greeks are the mean of the two sides. */
export function certainQuote(problem: Problem, point: Point): Quote {
  const { payoff, barrier } = problem;
  if (barrier !== undefined) {
    const touches = barrier.side * moneyness(problem, { ...point, strike: barrier.level }) <= 0;
    if (touches !== barrier.knocksIn) return zeroQuote();
  }
  if (typeof payoff !== "string") return certainCustomQuote(problem, payoff, point);
  const sign = payoff === "call" ? 1 : -1;
  const exercised = (1 + Math.sign(sign * moneyness(problem, point))) / 2;
  return forwardQuote(problem, point, sign * exercised, -sign * exercised * point.strike);
}

/**
 * f, S·f′ and S²·f″ at `spot`, as the mean of the differences on its two sides. A side that is far rougher than the
 * other holds a kink or a jump, and is left out.
 */
function expansionOf(payoff: CustomPayoff, spot: number): number[] {
  const sides = [-BUMP, BUMP].map((step) => {
    const [a, b, c, d] = payoff.at([0, 1, 2, 3].map((k) => spot * (1 + k * step)));
    const [first, second, third] = [b - a, c - 2 * b + a, d - 3 * c + 3 * b - a];
    return {
      value: a,
      slope: (first - second / 2 + third / 3) / step,
      bend: (second - third) / step ** 2,
      roughness: Math.abs(third),
    };
  });
  const least = Math.min(...sides.map((side) => side.roughness));
  const noise = 1e-9 * Math.max(...sides.map((side) => Math.abs(side.slope))) * BUMP;
  const [left, right = left] = sides.filter((side) => !(side.roughness > 10 * (least + noise)));
  return [left.value, (left.slope + right.slope) / 2, (left.bend + right.bend) / 2];
}

function certainCustomQuote(
  { rate, dividend }: Problem,
  payoff: CustomPayoff,
  { spot, expiry }: Point,
): Quote {
  const forward = spot * Math.exp((rate - dividend) * expiry);
  const discount = Math.exp(-rate * expiry);
  const [price, slope, bend] = expansionOf(payoff, forward).map((term) => discount * term);
  return {
    price,
    delta: slope / spot,
    gamma: bend / spot / spot,
    theta: rate * price - (rate - dividend) * slope,
    vega: 0,
    error: 4 * Number.EPSILON * Math.abs(price),
  };
}

function clamp(value: number, low: number, high: number): number {
  // Adding 0 turns −0 into 0.
  return Math.max(low, Math.min(high, value)) + 0;
}

/** Moves a call or a put inside its no-arbitrage bounds, which can only bring it nearer to the truth. */
export function withinBounds(problem: Problem, point: Point, quote: Quote): Quote {
  const { payoff, barrier, rate, dividend } = problem;
  if (typeof payoff !== "string") return quote;
  const carry = Math.exp(-dividend * point.expiry);
  const [stock, cash] = [point.spot * carry, point.strike * Math.exp(-rate * point.expiry)];
  const [received, paid] = payoff === "call" ? [stock, cash] : [cash, stock];
  if (barrier !== undefined) return { ...quote, price: clamp(quote.price, 0, received) };
  return {
    price: clamp(quote.price, Math.max(0, received - paid), received),
    delta: payoff === "call" ? clamp(quote.delta, 0, carry) : clamp(quote.delta, -carry, 0),
    gamma: Math.max(0, quote.gamma),
    theta: quote.theta + 0,
    vega: Math.max(0, quote.vega),
    error: quote.error,
  };
}
