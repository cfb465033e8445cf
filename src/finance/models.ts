/** What every method needs to know about the law of X = log(S/forward) at expiry. */
import { Complex } from "../core/complex.js";
import { explodes, hestonExponent } from "./heston-moments.js";
import type { BlackScholesModel, MertonModel, Model } from "./types.js";

/** Either one-factor model as Merton's, with a `jumpRate` of 0 if jumps would change nothing. */
export function asMerton(model: BlackScholesModel | MertonModel): MertonModel {
  if (model.name === "merton" && (model.jumpMean !== 0 || model.jumpVolatility > 0) && model.jumpRate > 0) {
    return model;
  }
  return { name: "merton", volatility: model.volatility, jumpRate: 0, jumpMean: 0, jumpVolatility: 0 };
}

/** E[e^{sY}] − 1 for a jump Y in log S. At s = 1 it is the mean relative jump of the spot. */
export function jumpGain({ jumpMean, jumpVolatility }: MertonModel, s = 1): number {
  return Math.expm1(s * jumpMean + (s * jumpVolatility) ** 2 / 2);
}

/** ∫₀ᵗ e^{−rate·u} du. */
export function decayedTime(rate: number, time: number): number {
  return Math.abs(rate * time) < 1e-16 ? time : -Math.expm1(-rate * time) / rate;
}

/** The expected quadratic variation of X up to `expiry`. `variance` is Heston's v0. */
export function totalVariance(model: Model, variance: number, expiry: number): number {
  if (model.name === "heston") {
    const memory = decayedTime(model.kappa, expiry);
    const reverted = model.kappa * expiry < 1e-6 ? (model.kappa * expiry ** 2) / 2 : expiry - memory;
    return variance * memory + model.theta * reverted;
  }
  const { volatility, jumpRate, jumpMean, jumpVolatility } = asMerton(model);
  return (volatility ** 2 + jumpRate * (jumpMean ** 2 + jumpVolatility ** 2)) * expiry;
}

/** log E[e^{sX}] for real s; `Infinity` where the moment does not exist. */
export function logMoment(model: Model, variance: number, expiry: number, s: number): number {
  if (s === 0 || s === 1) return 0;
  if (model.name === "heston") {
    if (explodes(model, s, expiry)) return Infinity;
    const { level, slope } = hestonExponent(model, new Complex(s), expiry);
    return level.re + slope.re * variance;
  }
  const merton = asMerton(model);
  const jumps = merton.jumpRate * (jumpGain(merton, s) - s * jumpGain(merton));
  return ((merton.volatility ** 2 * s * (s - 1)) / 2 + jumps) * expiry;
}
