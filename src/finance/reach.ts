/** How far the spot and the variance can go, from the moments of the model. */
import { decayedTime, logMoment } from "./models.js";
import type { HestonModel, Model } from "./types.js";

export interface Horizon {
  readonly model: Model;
  readonly variance: number;
  readonly expiry: number;
  /** The powers p of the spot with which a path is weighted. */
  readonly powers: readonly number[];
  /** Paths whose weight adds up to e^{−depth} are neglected. */
  readonly depth: number;
}

/**
 * A distance that X + velocity·t does not go in `direction` (±1) before expiry, where X is log(spot/forward).
 * It is the best of the bounds E[e^{pX}; X > L] ≤ E[e^{sX}]·e^{−(s−p)L}, which hold for the running
 * maximum too by Doob's inequality.
 */
export function reach(horizon: Horizon, direction: number, velocity: number): number {
  const { model, variance, expiry, powers, depth } = horizon;
  const power = powers.reduce((a, b) => (direction * b > direction * a ? b : a));
  const shift = velocity * expiry;
  let best = Infinity;
  for (let excess = 2 ** -7; excess < 1e45; excess *= Math.SQRT2) {
    const s = power + direction * excess;
    const moment = logMoment(model, variance, expiry, s);
    // With independent increments the drift and the noise make one martingale; otherwise each is bounded alone.
    const growth = Math.max(0, moment + s * shift, model.name === "heston" ? moment : 0);
    const distance = (growth - Math.min(0, power * shift) + depth) / excess;
    if (!(distance < best)) break;
    best = distance;
  }
  return best;
}

/** A variance that is not reached, from the tail of its noncentral chi-squared law under each weighting. */
export function varianceReach(model: HestonModel, { variance, expiry, powers, depth }: Horizon): number {
  const { kappa, theta, sigma, rho } = model;
  const reversion = powers.reduce((least, power) => Math.min(least, kappa - rho * sigma * power), kappa);
  const memory = decayedTime(reversion, expiry);
  const mean = Math.max(variance, variance * Math.exp(-reversion * expiry) + kappa * theta * memory);
  const tail = (sigma ** 2 / 2) * memory * (depth + Math.log1p(kappa * expiry));
  // From so high a variance the spot is at once in the far field, where the variance no longer matters.
  const saturation = 100 * Math.min(mean, 1e3) + 100 * depth * (kappa + sigma + 1 / expiry);
  return 1.5 * Math.max(variance, theta, Math.min((Math.sqrt(mean) + Math.sqrt(tail)) ** 2, saturation));
}
