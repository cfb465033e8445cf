import { Complex } from "../core/complex.js";
import type { HestonModel } from "./types.js";

/** log E[e^{sX}] = level + slope·v0, where X = log(S/forward) at expiry. */
export interface HestonExponent {
  readonly level: Complex;
  readonly slope: Complex;
  /** ∂slope/∂expiry. That of `level` is κθ·slope. */
  readonly slopeRate: Complex;
}

/**
 * Solves Heston's Riccati equations, slope′ = q/2 − β·slope + σ²·slope²/2 and level′ = κθ·slope, in which
 * q = s(s − 1) and β = κ − ρσs. With d = √(β² − σ²q), E = (1 − e^{−dT})/d and y = (β − d)·E/2,
 *
 *     slope = qE/(2(1 + y)),   level = κθ·(β − d)/σ²·(T − E·log(1 + y)/y).
 *
 * Each quotient is formed so that it has its limit as σ, κ or T goes to 0. With Re d ≥ 0 the principal
 * logarithm is the continuous one.
 *
 * @see Heston, "A closed-form solution for options with stochastic volatility" (1993).
 */
export function hestonExponent(model: HestonModel, s: Complex, expiry: number): HestonExponent {
  const { kappa, theta, sigma, rho } = model;
  const q = s.mul(s.sub(1));
  const beta = s.mul(-rho * sigma).add(kappa);
  const d = discriminant(model, s).sqrt();
  const exponent = d.mul(-expiry);
  const decay = exponent.exp();
  const memory = expm1Ratio(exponent, decay).mul(expiry);
  // Of β + d and β − d, whose product is σ²q, only the larger is free of cancellation.
  const sum = beta.add(d);
  const aligned = beta.re * d.re + beta.im * d.im > 0;
  const gap = aligned ? q.mul(sigma * sigma).div(sum) : beta.sub(d);
  const y = gap.mul(memory).mul(0.5);
  const inverse = y.add(1).inv();
  const half = q.mul(inverse).mul(0.5);
  const slope = half.mul(memory);
  const slopeRate = half.mul(inverse).mul(decay);
  if (kappa * theta === 0) return { level: new Complex(0), slope, slopeRate };
  const limit = aligned ? q.div(sum) : sigma > 0 ? gap.div(sigma * sigma) : q.div(2 * kappa);
  const level = limit.mul(memory.mul(log1pRatio(y)).sub(expiry)).mul(-kappa * theta);
  return { level, slope, slopeRate };
}

/** β² − σ²q, multiplied out so that the terms in s² cancel exactly at |ρ| = 1. */
function discriminant({ kappa, sigma, rho }: HestonModel, s: Complex): Complex {
  const linear = s.mul(-sigma * sigma * (1 - rho) * (1 + rho)).add(sigma * (sigma - 2 * kappa * rho));
  return linear.mul(s).add(kappa * kappa);
}

/** (e^z − 1)/z, given e^z. */
function expm1Ratio(z: Complex, exponential: Complex): Complex {
  const size = Math.abs(z.re) + Math.abs(z.im);
  if (size > 0.5) return exponential.sub(1).div(z);
  if (size < 1e-9) return z.mul(0.5).add(1);
  const re = Math.expm1(z.re) * Math.cos(z.im) - 2 * Math.sin(z.im / 2) ** 2;
  return new Complex(re, exponential.im).div(z);
}

/** log(1 + y)/y. */
function log1pRatio(y: Complex): Complex {
  const size = Math.abs(y.re) + Math.abs(y.im);
  if (size > 0.5) return y.add(1).log().div(y);
  if (size < 1e-9) return y.mul(-0.5).add(1);
  return new Complex(Math.log1p(y.re * (2 + y.re) + y.im * y.im) / 2, Math.atan2(y.im, 1 + y.re)).div(y);
}

/**
 * Whether E[e^{sX}] has become infinite by `expiry`, for real s. That happens when
 * cosh(dT/2) + β·sinh(dT/2)/d first vanishes.
 *
 * @see Andersen and Piterbarg, "Moment explosions in stochastic volatility models" (2007).
 */
export function explodes(model: HestonModel, s: number, expiry: number): boolean {
  const beta = model.kappa - model.rho * model.sigma * s;
  const square = discriminant(model, new Complex(s)).re;
  const d = Math.sqrt(Math.abs(square));
  if (square < 0) return (d * expiry) / 2 >= Math.atan2(d, -beta);
  return -beta * (d === 0 ? expiry / 2 : Math.tanh((d * expiry) / 2) / d) >= 1;
}
