/**
 * Black-Scholes knock-out options by the method of images.
 *
 * @see Reiner and Rubinstein, "Breaking down the barriers" (1991).
 */
import { millsRatio, normalCdf, normalDensity } from "../normal.js";
import { type Knock, logRatio, type Point, type Problem, type Quote } from "../problem.js";

/** A probability, its derivatives, and the size of its rounding error in units of ε. */
type Chance = [
  value: number,
  bySpot: number,
  bySpotTwice: number,
  byTime: number,
  byVolatility: number,
  noise: number,
];

/** A Brownian motion from 0 that is killed at `barrier` < 0. It has `mean` and `deviation` at expiry. */
interface Motion {
  readonly barrier: number;
  /** The part of the mean that comes from the rates, and does not depend on the volatility. */
  readonly carry: number;
  readonly mean: number;
  readonly deviation: number;
}

/**
 * The chance of surviving and ending above `level` ≥ barrier: Φ(z) − e^{2mb/s²}·Φ(z + 2b/s), z = (m − level)/s.
 * Derivatives are by the starting point, by log(expiry) and by log(volatility).
 *
 * When the drift is far above the volatility, the image is a huge factor times a tiny one. Their exponents
 * are then added by hand, into two terms that are both negative.
 */
function survivalAbove({ barrier: b, carry, mean: m, deviation: s }: Motion, level: number): Chance {
  const z = (m - level) / s;
  const mirrored = z + (2 * b) / s;
  const [depth, pull] = [b / s, m / s];
  const density = normalDensity(z);
  const imageDensity = density * Math.exp((-2 * depth * (b - level)) / s);
  const image =
    mirrored < 0 ? imageDensity * millsRatio(-mirrored) : Math.exp(2 * pull * depth) * normalCdf(mirrored);
  const direct = normalCdf(z);
  const spread = (2 * (m - carry)) / s;
  return [
    direct - image,
    (density + imageDensity + 2 * pull * image) / s,
    (-z * density + imageDensity * (mirrored - 4 * pull) - 4 * pull * (pull * image)) / s / s,
    density * (pull - z / 2) - imageDensity * (pull - mirrored / 2),
    density * (spread - z) - imageDensity * (spread - mirrored) + 4 * (carry / s) * (depth * image),
    direct + image + (density * (Math.abs(m) + Math.abs(level))) / s,
  ];
}

/** The knock-out call or put at `point`. An up barrier is a down barrier for −log S. */
export function knockOutQuote(
  problem: Problem,
  volatility: number,
  { level, side }: Knock,
  point: Point,
): Quote {
  const { rate, dividend } = problem;
  const { spot, strike, expiry } = point;
  const sign = problem.payoff === "call" ? 1 : -1;
  const deviation = volatility * Math.sqrt(expiry);
  const barrier = side * logRatio(level, spot);
  const edge = Math.max(barrier, side * logRatio(strike, spot));
  const carry = side * (rate - dividend) * expiry;

  /** The chance of exercise, with `tilt` +½ under the share's measure and −½ under the bond's. */
  const exercise = (tilt: number): Chance => {
    const motion = { barrier, carry, mean: carry + side * tilt * deviation ** 2, deviation };
    const beyond = survivalAbove(motion, edge);
    if (sign === side) return beyond;
    const all = survivalAbove(motion, barrier);
    return all.map((entry, k) => (k === 5 ? entry + beyond[k] : entry - beyond[k])) as Chance;
  };
  const [share, bond] = [exercise(0.5), exercise(-0.5)];
  const [stock, cash] = [spot * Math.exp(-dividend * expiry), strike * Math.exp(-rate * expiry)];
  const net = (k: number): number => sign * (stock * share[k] - cash * bond[k]);
  const slope = side * net(1) + sign * stock * share[0];
  const bend = net(2) + side * sign * (stock * share[1] + cash * bond[1]);
  return {
    price: net(0),
    delta: slope / spot,
    gamma: bend / spot / spot,
    theta: sign * (dividend * stock * share[0] - rate * cash * bond[0]) - net(3) / expiry,
    vega: net(4) / volatility,
    error: 8 * Number.EPSILON * (stock * (1 + share[5]) + cash * bond[5]),
  };
}
