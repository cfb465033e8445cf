/** How each model moves and blurs a kink of the payoff. */
import { rangeOf } from "../lists.js";
import { asMerton, jumpGain, totalVariance } from "../models.js";
import { poisson } from "../poisson.js";
import type { Horizon } from "../reach.js";
import type { HestonModel, MertonModel } from "../types.js";
import type { Claim, Probe, Wall } from "./claim.js";

/** A sharp copy of a kink, at `offset` from it. */
export interface Echo {
  readonly offset: number;
  readonly width: number;
}

/** Widths are those at the first expiry. */
export interface Blur {
  /** The width of the whole law of log S, and of its sharpest part. */
  readonly wide: number;
  readonly sharp: number;
  /** The velocities in the frame of that law's mean, and of its sharpest part. */
  readonly meanVelocity: number;
  readonly sharpVelocity: number;
  /** The width of grid at a barrier: a share of the layer there, since the differences are one-sided. */
  readonly layer: number;
  /** In order of distance. */
  readonly echoes: readonly Echo[];
  /** The relative height of the ripple made by echoes that are too many to follow. */
  readonly ripple: number;
}

/** Up to this many expected jumps, the paths with none weigh enough to matter. */
const FEW_JUMPS = 14;
/** Up to this many, the echoes of narrow jumps are followed one by one. */
const MOST_FOLLOWED = 200;

/** The weight below which a part of the solution need not be resolved: about the tolerance. */
export function negligible({ depth }: Horizon): number {
  return Math.exp(7 - depth);
}

/** The width of the law of log S, given `count` jumps. */
function widthAfter(model: MertonModel, expiry: number, count: number): number {
  return Math.sqrt(model.volatility ** 2 * expiry + count * model.jumpVolatility ** 2);
}

/** Narrow jumps make the law of log S a comb. This is the height of each tooth, less what blurring has removed. */
function teethOf(model: MertonModel, expiry: number): { count: number; height: number }[] {
  if (model.jumpMean === 0) return [];
  const { first, weights } = poisson(model.jumpRate * expiry);
  return weights.map((chance, k) => {
    const sharpness = Math.exp(-2 * ((Math.PI * widthAfter(model, expiry, first + k)) / model.jumpMean) ** 2);
    return { count: first + k, height: chance * sharpness };
  });
}

/** The most jumps after which a kink is still sharp enough to matter; −1 if even the first is not. */
function lastSharpCount(model: MertonModel, horizon: Horizon): number {
  const mean = model.jumpRate * horizon.expiry;
  if (mean > MOST_FOLLOWED) return -1;
  const visible = teethOf(model, horizon.expiry).filter(({ height }) => height > negligible(horizon) / 10);
  return visible.at(-1)?.count ?? (mean < FEW_JUMPS ? 0 : -1);
}

/** Whether kinks stay much sharper than the distance by which the jumps move the mean. */
export function keepsKinks(model: MertonModel, horizon: Horizon): boolean {
  const travel = Math.abs(model.jumpRate * jumpGain(model)) * horizon.expiry;
  return widthAfter(model, horizon.expiry, 0) < travel && lastSharpCount(model, horizon) >= 0;
}

function mertonBlur(model: MertonModel, horizon: Horizon, expiry: number, velocity: number): Blur {
  const { volatility, jumpRate, jumpMean, jumpVolatility } = model;
  const wide = Math.sqrt(totalVariance(model, 0, expiry));
  const between = velocity - jumpRate * jumpGain(model) - volatility ** 2 / 2;
  const meanVelocity = between + jumpRate * jumpMean;
  const last = Math.max(lastSharpCount(model, horizon), lastSharpCount(model, { ...horizon, expiry }));
  const sharp = last >= 0 ? widthAfter(model, expiry, 0) : wide / 2;
  const jump =
    jumpRate > 0
      ? Math.min(volatility / Math.sqrt(jumpRate), Math.hypot(jumpMean, jumpVolatility))
      : Infinity;
  return {
    wide,
    sharp,
    meanVelocity,
    sharpVelocity: last >= 0 ? between : meanVelocity,
    layer: Math.min(sharp, jump, volatility ** 2 / Math.abs(between) || 0) * 0.3,
    echoes: Array.from({ length: Math.max(0, last) }, (_, k) => ({
      offset: -(k + 1) * jumpMean,
      width: widthAfter(model, expiry, k + 1),
    })),
    ripple: last >= 0 ? 0 : Math.max(0, rangeOf(teethOf(model, expiry), (tooth) => tooth.height)[1]),
  };
}

/**
 * A variance that is small beside its own noise keeps returning to 0, and with a strong correlation it brings
 * x along a line of slope ρ/σ. The solution then has a ridge on that line.
 */
export function hasRidge(model: HestonModel, { variance, expiry }: Horizon): boolean {
  const { kappa, theta, sigma, rho } = model;
  const isNoisy =
    variance + kappa * theta * expiry < 1.5 * sigma * Math.sqrt(totalVariance(model, variance, expiry));
  return isNoisy && Math.abs(rho) > 0.7;
}

/** Without a barrier the grid is sheared to follow a ridge, which also removes the mixed derivative. */
export function shearOf(model: HestonModel, horizon: Horizon): number {
  return hasRidge(model, horizon) ? model.rho / model.sigma : 0;
}

/** About the least variance with which a path from one of the probes meets the barrier. */
export function varianceAtWall(
  { kappa, theta, sigma }: HestonModel,
  probes: readonly Probe[],
  wall: Wall,
): number {
  const growth = Math.sqrt(kappa * theta) + sigma;
  return rangeOf(probes, ({ x, variance }) => variance + growth * Math.abs(x - wall.x))[0];
}

function hestonBlur(
  model: HestonModel,
  { probes, wall }: Claim,
  horizon: Horizon,
  expiry: number,
  velocity: number,
  shear: number,
): Blur {
  const { kappa, theta, sigma, rho } = model;
  const [variance] = rangeOf(probes, (probe) => probe.variance);
  const [least, whole] = [variance, horizon.variance].map((v0) => totalVariance(model, v0, expiry));
  // The characteristic function starts as a Gaussian, and ends as exp(−u·tail·(√(1 − ρ²) + iρ)).
  const tail = (variance + kappa * theta * expiry) / sigma;
  const sharp = Math.min(Math.sqrt(least), tail);
  const edge = tail * Math.max(Math.sqrt(1 - rho ** 2), Math.min(1, (0.3 * tail ** 2) / least));
  const isNoisy = shear !== 0 || tail < Math.sqrt(least);
  const calmest = Math.min(least / expiry, wall ? varianceAtWall(model, probes, wall) : Infinity);
  // An edge that the drift carries is narrower on its way than at its end.
  const carried = shear === 0 && Math.abs(velocity) * expiry > edge ? 0.4 : 1;
  // A ridge that crosses the grid is blurred by the steps in v long before those in x.
  const isCrossed = wall !== undefined && hasRidge(model, horizon);
  return {
    wide: Math.sqrt(whole),
    sharp: isNoisy ? (isCrossed ? 2 : 1) * carried * Math.min(sharp, edge) : sharp,
    meanVelocity: velocity - whole / expiry / 2,
    sharpVelocity: velocity - (shear !== 0 ? shear * kappa * theta : isNoisy ? (rho * tail) / expiry : 0),
    layer: Math.min(sharp, calmest / Math.abs(velocity)) * (isCrossed ? 0.025 : 0.08),
    echoes: !isNoisy && edge < sharp / 2 ? [{ offset: rho * tail, width: edge }] : [],
    ripple: 0,
  };
}

/** The blur in a frame in which the forward moves at `velocity`. */
export function blurOf(claim: Claim, horizon: Horizon, velocity: number, shear: number): Blur {
  const [expiry] = rangeOf(claim.probes, (probe) => probe.expiry);
  return claim.model.name === "heston"
    ? hestonBlur(claim.model, claim, horizon, expiry, velocity, shear)
    : mertonBlur(asMerton(claim.model), horizon, expiry, velocity);
}
