/** Where the solution changes quickly, and over what lengths. */
import { rangeOf } from "../lists.js";
import { decayedTime, totalVariance } from "../models.js";
import { type Horizon, varianceReach } from "../reach.js";
import type { HestonModel } from "../types.js";
import type { Feature, Grading } from "./axis.js";
import { type Blur, blurOf, hasRidge, negligible, varianceAtWall } from "./blur.js";
import type { Claim, Wall } from "./claim.js";

export interface Scene {
  readonly claim: Claim;
  readonly horizon: Horizon;
  readonly wall: Wall | undefined;
  /** Whether the barrier cuts the payoff where that is not 0. */
  readonly isCut: boolean;
  readonly frame: number;
  readonly shear: number;
  /** The payoff's kinks and jumps inside the domain. */
  readonly kinks: readonly number[];
}

/** The widths between which a feature's lies, unless it is far from every probe. */
interface Widths {
  readonly finest: number;
  readonly widest: number;
}

/** More kinks than this are served as one stretch. */
const MOST_KINKS = 8;
/** A moving kink gets no more than this many widths of grid along its way. */
const MOST_WIDTHS = 150;
/** However wide the law of log S, the spot itself bends over this length. */
const WIDEST = 2;

function stretch(a: number, b: number, width: number): Feature {
  // A way shorter than the width is served as well by its middle.
  if (Math.abs(b - a) < width) return { from: (a + b) / 2, to: (a + b) / 2, width };
  return { from: Math.min(a, b), to: Math.max(a, b), width: Math.max(width, Math.abs(b - a) / MOST_WIDTHS) };
}

/**
 * The features made by a kink at `start` as it drifts and blurs. It needs a fine grid all along its way only if
 * it ends near a probe, so no width is less than a quarter of the distance at which it ends.
 */
function trailOf(
  { claim, horizon, frame, shear }: Scene,
  blur: Blur,
  { finest, widest }: Widths,
  start: number,
): Feature[] {
  const missBy = (x: number, velocity: number): number =>
    rangeOf(claim.probes, (probe) =>
      Math.abs(probe.x + (frame + velocity) * probe.expiry - shear * probe.variance - x),
    )[0];
  const [travel, sharpTravel] = [blur.meanVelocity * horizon.expiry, blur.sharpVelocity * horizon.expiry];
  const coarse = Math.max(widest, Math.min(missBy(start, blur.meanVelocity) / 4, Math.abs(travel) / 8));
  const needs = [{ offset: 0, width: blur.sharp }, ...blur.echoes].map(({ offset, width }) => ({
    at: start + offset,
    width: Math.max(finest, width, missBy(start + offset, blur.sharpVelocity) / 4),
  }));
  // An echo is fed by those before it, which must be as well resolved.
  for (let k = needs.length - 2; k >= 0; k--) needs[k].width = Math.min(needs[k].width, needs[k + 1].width);
  const sharper = needs.filter(({ width }) => width < coarse);
  const overlap =
    sharper.length > 1 &&
    Math.max(Math.abs(sharpTravel), sharper[0].width * 2) > Math.abs(sharper[1].at - start);
  const features: Feature[] = [];
  if (overlap) {
    const [low, high] = rangeOf(
      sharper.filter(({ width }) => width < 2 * sharper[0].width),
      ({ at }) => at,
    );
    features.push(stretch(low - Math.max(0, sharpTravel), high - Math.min(0, sharpTravel), sharper[0].width));
  }
  for (const { at, width } of sharper) {
    if (!overlap || width >= 2 * sharper[0].width) features.push(stretch(at, at - sharpTravel, width));
  }
  if (sharper.length === 0 || Math.abs(travel - sharpTravel) > coarse)
    features.push(stretch(start, start - travel, coarse));
  return features;
}

/** The layer at a barrier, thin enough to keep kinks a few cells away, and its copy one narrow jump away. */
function layersOf(
  { claim: { model, probes }, kinks }: Scene,
  wall: Wall,
  blur: Blur,
  { finest, widest }: Widths,
): Feature[] {
  const [nearest] = rangeOf(kinks, (x) => Math.abs(x - wall.x));
  const layer = Math.min(widest, blur.layer);
  // A layer too thin to resolve must at least stay clear of the probes.
  const [clearance] = rangeOf(probes, (probe) => Math.abs(probe.x - wall.x));
  const thinnest = Math.min(finest, Math.max(clearance / 30, 1e-13 * Math.abs(wall.x), 1e-12 * finest));
  const width = Math.max(thinnest, Math.min(layer, Math.max(layer / 30, nearest / 4)));
  // Heston's solution is singular in the corner where the barrier meets v = 0.
  const features: Feature[] = [
    { from: wall.x, to: wall.x, width, isSingular: model.name === "heston" && model.sigma > 0 },
  ];
  if (model.name === "merton" && -wall.side * model.jumpMean > model.jumpVolatility) {
    const echo = wall.x - model.jumpMean;
    features.push(stretch(echo, echo, Math.max(finest, layer / 20, model.jumpVolatility)));
  }
  return features;
}

/** The features in log S, a place to build the grid from, and the share of the payoff that is left unresolved. */
export function featuresOf(scene: Scene): { features: Feature[]; origin: number; unresolved: number } {
  const { claim, horizon, wall, frame, kinks } = scene;
  const blur = blurOf({ ...claim, wall }, horizon, claim.carry - frame, scene.shear);
  const widest = Math.min(blur.wide, WIDEST);
  const widths = { widest, finest: Math.min(widest, negligible(horizon)) / 10 };
  const distinct = [...kinks]
    .sort((a, b) => a - b)
    .filter((x, k, all) => k === 0 || x - all[k - 1] > blur.sharp / 4 + widths.finest);
  const trail = (start: number): Feature[] => trailOf(scene, blur, widths, start);
  const span = distinct[distinct.length - 1] - distinct[0];
  const features =
    distinct.length <= MOST_KINKS
      ? distinct.flatMap(trail)
      : [stretch(distinct[0], distinct[0] + span, Math.max(blur.sharp, span / 20))];
  if (wall) features.push(...layersOf(scene, wall, blur, widths), ...(scene.isCut ? trail(wall.x) : []));
  const [first, last] = rangeOf(claim.probes, (probe) => probe.x + frame * probe.expiry);
  if (claim.payoff.isUnknown || kinks.length === 0)
    features.push(stretch(first, last, Math.max(2 * widest, (last - first) / 4)));
  // A comb of teeth `gap` apart leaves a saw-tooth on a jump, and scallops on a kink.
  const gap = claim.model.name === "merton" ? Math.abs(claim.model.jumpMean) : 0;
  return {
    features,
    origin: distinct[0] ?? first,
    unresolved: blur.ripple * (wall || claim.payoff.isUnknown ? 1 / 2 : gap / 8),
  };
}

/**
 * The price is smooth in log(v + c), where c stands for the variance that builds up from v = 0: by expiry, or
 * while the spot covers the way to the barrier. Where v returns to 0, its one-sided differences need finer cells.
 */
export function varianceGrading(
  model: HestonModel,
  { probes }: Claim,
  horizon: Horizon,
  wall: Wall | undefined,
): Grading {
  const [expiry] = rangeOf(probes, (probe) => probe.expiry);
  const [least] = rangeOf(probes, (probe) => probe.variance);
  const memory = decayedTime(model.kappa, expiry);
  const typical = totalVariance(model, least, expiry) / memory;
  const noise = (model.sigma ** 2 * memory) / typical;
  const smooth = Math.min(typical, Math.max(least, model.theta)) / (1 + Math.min(wall ? 100 : 30, 4 * noise));
  const width = wall ? Math.min(smooth, varianceAtWall(model, probes, wall) / 2) : smooth;
  const isRidged = hasRidge(model, horizon);
  const isCrossed = wall !== undefined && isRidged;
  // The solution is smoother in log v than in log S, unless a ridge runs across the grid from the barrier's corner.
  const pace = (wall && wall.side * model.rho > 0.5 ? 1.2 : 1.5) * (isCrossed ? 0.85 : 1);
  const features: Feature[] = [
    { from: 0, to: 0, width, isSingular: noise > 1 || wall !== undefined || isRidged },
  ];
  if (isCrossed) {
    // A barrier rules out a sheared grid, so the variances at which ridges pass the probes need fine cells.
    const [, distance] = rangeOf(probes, (probe) => Math.abs(probe.x - wall.x));
    const top = Math.max(least, 0.6 * model.sigma * Math.max(distance, Math.sqrt(typical * memory)));
    features.push({ from: top / 2, to: top, width: 0.3 * top });
  }
  const high = varianceReach(model, horizon);
  // A short axis still needs enough nodes for its stencils.
  return { low: 0, high, origin: 0, features, pace: Math.min(pace, Math.log1p(high / width) / 4) };
}
