import { asMerton, jumpGain } from "../models.js";
import { normalCdf, normalDensity } from "../normal.js";
import { type Poisson, poisson } from "../poisson.js";
import { moneyness, type Point, type Problem, type Quote } from "../problem.js";
import type { BlackScholesModel, MertonModel } from "../types.js";

/** Sums over the number of jumps n, given which log S is normal with deviation sₙ. */
interface Sums {
  /** Σ pₙ·Φ(±dₙ): the chance of exercise. */
  chance: number;
  /** Σ (n − mean)·pₙ·Φ(±dₙ): its change, through the weights alone, with log(expiry). */
  chanceRate: number;
  /** Σ pₙ·φ(dₙ)/sₙ: the density of log S at the strike. */
  density: number;
}

/** `tilt` is +½ under the share's measure and −½ under the bond's; `sign` is +1 for a call. */
function sumOverJumps(
  model: MertonModel,
  { mean, first, weights }: Poisson,
  expiry: number,
  start: number,
  tilt: number,
  sign: number,
): Sums {
  const step = model.jumpMean + model.jumpVolatility ** 2 / 2;
  const sums = { chance: 0, chanceRate: 0, density: 0 };
  weights.forEach((weight, k) => {
    const n = first + k;
    const deviation = Math.sqrt(model.volatility ** 2 * expiry + n * model.jumpVolatility ** 2);
    const x = start + n * step;
    const d = (x === 0 ? 0 : x / deviation) + tilt * deviation;
    const chance = weight * normalCdf(sign * d);
    sums.chance += chance;
    sums.chanceRate += (n - mean) * chance;
    if (deviation > 0) sums.density += (weight * normalDensity(d)) / deviation;
  });
  return sums;
}

/**
 * Calls or puts of one expiry as Poisson mixtures of Black-Scholes prices; without jumps that is the
 * Black-Scholes formula itself. The share and the strike are each summed under their own measure, around
 * their own mean number of jumps, so every term lies in [0, 1].
 *
 * @see Merton, "Option pricing when underlying stock returns are discontinuous" (1976).
 */
export function seriesQuotes(
  problem: Problem,
  oneFactor: BlackScholesModel | MertonModel,
  points: readonly Point[],
): Quote[] {
  const model = asMerton(oneFactor);
  const { rate, dividend } = problem;
  const { expiry } = points[0];
  const sign = problem.payoff === "call" ? 1 : -1;
  const compensation = model.jumpRate * jumpGain(model);
  const bondJumps = poisson(model.jumpRate * expiry);
  const shareJumps = poisson(bondJumps.mean * Math.exp(model.jumpMean + model.jumpVolatility ** 2 / 2));
  const rounding = Number.EPSILON * (8 + Math.sqrt(bondJumps.mean + shareJumps.mean));
  return points.map((point) => {
    const start = moneyness(problem, point) - compensation * expiry;
    const share = sumOverJumps(model, shareJumps, expiry, start, 0.5, sign);
    const bond = sumOverJumps(model, bondJumps, expiry, start, -0.5, sign);
    const carry = Math.exp(-dividend * expiry);
    const [stock, cash] = [point.spot * carry, point.strike * Math.exp(-rate * expiry)];
    const curvature = stock * share.density;
    const discounting = dividend * stock * share.chance - rate * cash * bond.chance;
    // What moves dₙ in both legs alike cancels between them, which leaves the weights and the deviation.
    const jumping = (stock * share.chanceRate - cash * bond.chanceRate) / expiry;
    return {
      price: sign * (stock * share.chance - cash * bond.chance),
      delta: sign * carry * share.chance,
      gamma: (carry * share.density) / point.spot,
      theta: sign * (discounting - jumping) - (curvature * model.volatility ** 2) / 2,
      vega: curvature * model.volatility * expiry,
      error: rounding * (stock * (1 + share.chance) + cash * bond.chance),
    };
  });
}
