/** An option as the schemes see it, and what is known of it far from the strike. */
import { addMultiple } from "../../linalg/vector.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import { rangeOf } from "../lists.js";
import { forwardQuote, type Point, type Problem, type Quote } from "../problem.js";
import { type Horizon, reach } from "../reach.js";

/** The points have one expiry and a strike of 1, and any barrier knocks out. */
export interface Contract extends Problem {
  readonly expiry: number;
  /** The strike in the user's units. */
  readonly unit: number;
  /** The tolerance, in strikes. */
  readonly allowed: number;
  /** Multiplies a one-factor model's volatility in the equation, but not in the choice of the grid. */
  readonly bump: number;
}

/** The amounts that go with e^{−dividend·t} and e^{−rate·t}. Boundary values and forcings have this form. */
export interface Legs<Amount = number> {
  stock: Amount;
  bond: Amount;
}

/** The ratio of the two spots that give a payoff its slope at an end. */
const SECANT = 1.1;

export function zeroLegs(size: number): Legs<Float64Array> {
  return { stock: new Float64Array(size), bond: new Float64Array(size) };
}

/** +1 for a call and −1 for a put. */
export function signOf({ payoff }: Contract): 1 | -1 {
  return payoff === "call" ? 1 : -1;
}

/** The payoff of a call or a put. */
export function payoffAt(contract: Contract, spot: number): number {
  return Math.max(0, signOf(contract) * (spot - 1));
}

/** At and beyond the end of the grid in `direction` (±1), a call or a put is this many forward contracts. */
export function forwardsBeyond(contract: Contract, direction: number): number {
  return signOf(contract) === direction && contract.barrier?.side !== -direction ? direction : 0;
}

/** The payoff at each of `spots`, of a call, a put or the user's own. */
export function payoffsAt(contract: Contract, spots: Float64Array): Float64Array {
  const { payoff, unit } = contract;
  if (typeof payoff === "string") return spots.map((spot) => payoffAt(contract, spot));
  return payoff.at(spots.map((spot) => spot * unit)).map((value) => value / unit);
}

/**
 * The shares and the cash that the option amounts to at and beyond `end`, the last spot in `direction`.
 * A user's payoff is continued from there as a straight line.
 */
export function holdingBeyond(contract: Contract, direction: number, end: number): Legs {
  if (typeof contract.payoff === "string" || contract.barrier?.side === -direction) {
    const forwards = forwardsBeyond(contract, direction);
    return { stock: forwards, bond: -forwards };
  }
  const farther = end * SECANT ** direction;
  const [near, far] = payoffsAt(contract, Float64Array.of(end, farther));
  const stock = (far - near) / (farther - end);
  return { stock, bond: near - stock * end };
}

export function quoteBeyond(contract: Contract, point: Point, direction: number, end: number): Quote {
  const { stock, bond } = holdingBeyond(contract, direction, end);
  return forwardQuote(contract, point, stock, bond);
}

/** The paths that matter at the contract's tolerance. */
export function horizonOf({ model, points, expiry, allowed }: Contract): Horizon {
  const [, variance] = rangeOf(points, (point) => point.variance);
  const depth = Math.min(36, Math.max(10, 3 - Math.log(allowed)));
  return { model, variance, expiry, powers: [0, 1], depth };
}

/** A distance that log(spot) does not go in `direction` (±1) before expiry. */
export function reachOf(contract: Contract, direction: number): number {
  return reach(horizonOf(contract), direction, contract.rate - contract.dividend);
}

/** Adds `factor` times a forcing at time `t` to a real vector. */
export type AddForcing = (out: Pointer, t: number, factor: number) => void;

export function forcingAdder(
  { rate, dividend }: Contract,
  forcing: Legs<Float64Array>,
  scratch: Scratch,
): AddForcing {
  const size = forcing.stock.length;
  const [stock, bond] = [scratch.copyIn(forcing.stock), scratch.copyIn(forcing.bond)];
  return (out, t, factor) => {
    addMultiple(out, stock, size, factor * Math.exp(-dividend * t), 0, "real");
    addMultiple(out, bond, size, factor * Math.exp(-rate * t), 0, "real");
  };
}
