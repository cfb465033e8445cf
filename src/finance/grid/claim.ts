/** What one solve on a grid is asked for, in x = log(spot/strike) and with the strike as the unit of price. */
import type { Model } from "../types.js";

/** A place at which the value is wanted. */
export interface Probe {
  readonly x: number;
  readonly variance: number;
  readonly expiry: number;
  /** The error allowed in the expected payoff, before discounting. */
  readonly allowed: number;
}

export interface GridPayoff {
  at(xs: Float64Array): Float64Array;
  /** 0, and the powers of the spot at which it grows. */
  readonly powers: readonly number[];
  /** Where it is known not to be smooth, ascending. */
  readonly kinks: readonly number[];
  /** True for a user's payoff, which has to be searched for more. */
  readonly isUnknown: boolean;
}

/** A knock-out level, with `side` as in `Knock`. */
export interface Wall {
  readonly x: number;
  readonly side: 1 | -1;
}

export interface Claim {
  readonly model: Model;
  /** The rate less the dividend yield. */
  readonly carry: number;
  readonly payoff: GridPayoff;
  readonly wall: Wall | undefined;
  /** Their expiries are near enough to share a grid. */
  readonly probes: readonly Probe[];
  /** No grid may have more. */
  readonly mostNodes: number;
}

/** The expected payoff at a probe, and its derivatives. */
export interface Reading {
  value: number;
  /** By x, once and twice. */
  slope: number;
  bend: number;
  byExpiry: number;
  /** By the volatility, or by √v0. */
  vega: number;
  error: number;
}
