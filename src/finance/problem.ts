/** A pricing problem once it has been checked, and what a method makes of it. */
import type { Progress } from "../core/progress.js";
import type { Model, PriceSettings } from "./types.js";

/** A user's payoff. */
export interface CustomPayoff {
  /** The payoff at each of `spots`, all finite. */
  at(spots: ArrayLike<number>): Float64Array;
  /** Spots at which the user says that it is not smooth. */
  readonly breakpoints: readonly number[];
}

export type Payoff = "call" | "put" | CustomPayoff;

export interface Knock {
  readonly level: number;
  /** The side of the level on which the spot has not touched it: +1 above a down barrier, −1 below an up one. */
  readonly side: 1 | -1;
  readonly knocksIn: boolean;
}

/** One value that is wanted. Strikes, expiries and the points of a surface all come as a list of these. */
export interface Point {
  readonly spot: number;
  /** For a custom payoff it is the market's spot, and serves only as a unit of price. */
  readonly strike: number;
  readonly expiry: number;
  /** Stands in for `v0` in the Heston model, and is 0 in the others. */
  readonly variance: number;
}

export interface Problem {
  readonly payoff: Payoff;
  readonly barrier: Knock | undefined;
  readonly model: Model;
  readonly rate: number;
  readonly dividend: number;
  /** The size of which a default tolerance is a share: the market's spot, or the size of a custom payoff. */
  readonly scale: number;
  readonly points: readonly Point[];
}

/** The value at one point, with the conventions of `PriceResult`. */
export interface Quote {
  price: number;
  delta: number;
  gamma: number;
  theta: number;
  vega: number;
  error: number;
}

export interface Outcome {
  /** One for each point, in order. */
  readonly quotes: Quote[];
  /** The cause and the cure, shown if an error exceeds the tolerance. */
  readonly advice?: string;
  /** The most that one linear system took, if any was solved by iteration. */
  readonly iterations?: number;
}

/** A way to value a problem. */
export interface Route {
  /** What the result gives as its `method`. */
  readonly name: string;
  /** The default tolerance, as a share of the problem's scale. */
  readonly accuracy: number;
  /** Every point has time left, a spot that has not touched the barrier, and some randomness. */
  solve(problem: Problem, tolerance: number, progress: Progress): Outcome;
}

/** What `settings.method` names. */
export interface Method {
  /** The keys that it adds to those of every method. */
  readonly settings: readonly string[];
  /** Checks those settings, refuses a problem that it cannot solve, and picks the route. */
  route(problem: Problem, settings: PriceSettings): Route;
}

export function zeroQuote(error = 0): Quote {
  return { price: 0, delta: 0, gamma: 0, theta: 0, vega: 0, error };
}

/** The value of holding `a` and `amount` of `b`. */
export function combine(a: Quote, amount: number, b: Quote): Quote {
  return {
    price: a.price + amount * b.price,
    delta: a.delta + amount * b.delta,
    gamma: a.gamma + amount * b.gamma,
    theta: a.theta + amount * b.theta,
    vega: a.vega + amount * b.vega,
    error: a.error + Math.abs(amount) * b.error,
  };
}

/** The value of receiving `shares` of the underlying and `cash` at expiry. */
export function forwardQuote({ rate, dividend }: Problem, point: Point, shares: number, cash: number): Quote {
  const delta = shares * Math.exp(-dividend * point.expiry);
  const [stock, bond] = [delta * point.spot, cash * Math.exp(-rate * point.expiry)];
  const error = 4 * Number.EPSILON * (Math.abs(stock) + Math.abs(bond));
  return { price: stock + bond, delta, gamma: 0, theta: dividend * stock + rate * bond, vega: 0, error };
}

/** log(a/b), to full relative accuracy when a is near b, and without overflow when it is not. */
export function logRatio(a: number, b: number): number {
  return a < 2 * b && b < 2 * a ? Math.log1p((a - b) / b) : Math.log(a) - Math.log(b);
}

/** log(forward/strike). */
export function moneyness({ rate, dividend }: Problem, { spot, strike, expiry }: Point): number {
  return logRatio(spot, strike) + (rate - dividend) * expiry;
}

/** Splits `points` by `keyOf`, has `solve` value each group, and returns the quotes in the order of `points`. */
export function inGroups<Key>(
  points: readonly Point[],
  keyOf: (point: Point) => Key,
  solve: (group: Point[], key: Key, start: number, end: number) => Quote[],
): Quote[] {
  const groups = new Map<Key, number[]>();
  points.forEach((point, index) => {
    const key = keyOf(point);
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  });
  const quotes = new Array<Quote>(points.length);
  let done = 0;
  for (const [key, indices] of groups) {
    const group = indices.map((index) => points[index]);
    const solved = solve(group, key, done / points.length, (done + group.length) / points.length);
    indices.forEach((index, k) => {
      quotes[index] = solved[k];
    });
    done += group.length;
  }
  return quotes;
}
