/**
 * Grids in the spot and the variance, and the values on their edges.
 *
 * @see in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations" (2011).
 */
import { invalid, withinLimit } from "../../../core/checks.js";
import { findRoot } from "../../../core/search.js";
import { rangeOf } from "../../lists.js";
import { totalVariance } from "../../models.js";
import { varianceReach } from "../../reach.js";
import { cellOf } from "../../stencil.js";
import {
  type Contract,
  forwardsBeyond,
  horizonOf,
  type Legs,
  payoffAt,
  reachOf,
  signOf,
} from "../contract.js";
import { MOST_UNKNOWNS } from "../scheme.js";
import type { SpotGridSettings } from "../types.js";

/** The unknown at spot i ≥ 1 and variance j is number (i − 1)·height + j. */
export interface SpotGrid {
  readonly spots: Float64Array;
  /** The single node σ² in the Black-Scholes model. */
  readonly variances: Float64Array;
  /** The unknowns along each axis. The last spot is one of them if its slope is given rather than its value. */
  readonly width: number;
  readonly height: number;
}

const HESTON_INTERVALS = 50;
const ONE_FACTOR_INTERVALS = 200;
/** In strikes. A call's size there sets the rounding error of a contour. */
const FARTHEST_SPOT = 1e5;
/** The greatest ratio of two lengths that a user may give a grid. */
export const WIDEST = 1e12;
/** The width of the cluster at a barrier, as a share of that at the strike. */
const WALL_SHARE = 0.05;

/** Nodes centre + width·sinh ξ at equal steps of ξ, from `low` to `high`. */
function sinhNodes(low: number, high: number, centre: number, width: number, count: number): Float64Array {
  const [first, last] = [Math.asinh((low - centre) / width), Math.asinh((high - centre) / width)];
  return Float64Array.from({ length: count + 1 }, (_, k) => {
    if (k === 0 || k === count) return k === 0 ? low : high;
    if (width === Infinity) return low + ((high - low) * k) / count;
    return centre + width * Math.sinh(first + ((last - first) * k) / count);
  });
}

/** As `sinhNodes`, with a second and narrower cluster at `wall`, which is one of the ends. */
function twinSinhNodes(
  low: number,
  high: number,
  centre: number,
  share: number,
  wall: number,
  count: number,
): Float64Array {
  const stretch = (spot: number): number =>
    Math.asinh((spot / centre - 1) / share) + Math.asinh((spot / wall - 1) / (WALL_SHARE * share));
  const [first, last] = [stretch(low), stretch(high)];
  const nodes = new Float64Array(count + 1).fill(low).fill(high, count);
  for (let k = 1; k < count; k++) {
    nodes[k] = findRoot((spot) => stretch(spot) - first - ((last - first) * k) / count, nodes[k - 1], high);
  }
  return nodes;
}

function spotNodes(
  contract: Contract,
  { maxSpot, concentration }: SpotGridSettings,
  count: number,
): Float64Array {
  const { barrier, rate, dividend, expiry } = contract;
  const [low, high] = [barrier?.side === 1 ? barrier.level : 0, farSpot(contract, maxSpot)];
  const centre = Math.max(low, Math.min(1, high));
  if (concentration !== undefined) return sinhNodes(low, high, centre, concentration * centre, count);
  const moved = Math.sqrt(spreadOf(contract)) + Math.abs(rate - dividend) * expiry;
  const share = Math.max(1e-9, Math.min(0.2, moved));
  // A payoff that the barrier cuts off starts with a jump there.
  return barrier !== undefined && payoffAt(contract, barrier.level) > 0
    ? twinSinhNodes(low, high, centre, share, barrier.level, count)
    : sinhNodes(low, high, centre, share * centre, count);
}

function farSpot(contract: Contract, maxSpot: number | undefined): number {
  const { barrier, points, unit } = contract;
  if (barrier?.side === -1) return barrier.level;
  const start = Math.max(1, barrier?.level ?? 0);
  if (maxSpot !== undefined) {
    if (maxSpot > start * unit && maxSpot <= WIDEST * start * unit) return maxSpot / unit;
    throw invalid(
      "settings.maxSpot",
      "above the strike and any down barrier, by a factor of at most 1e12",
      maxSpot,
    );
  }
  // The far value is right if the strike is out of reach from there, and harmless if it is out of reach itself.
  const highest = Math.max(start, rangeOf(points, (point) => point.spot)[1]);
  const needed = Math.min(start * Math.exp(reachOf(contract, -1)), highest * Math.exp(reachOf(contract, 1)));
  return Math.max((barrier ? 14 : 8) * start, Math.min(needed, FARTHEST_SPOT * start));
}

function varianceNodes(contract: Contract, maxVariance: number | undefined, count: number): Float64Array {
  const { model, bump } = contract;
  if (model.name !== "heston") return Float64Array.of((bump * model.volatility) ** 2);
  if (maxVariance !== undefined) return sinhNodes(0, maxVariance, 0, maxVariance / 500, count);
  const horizon = horizonOf(contract);
  const width = Math.min(0.01, Math.max(horizon.variance, model.theta) / 4);
  return sinhNodes(0, Math.max(5, varianceReach(model, horizon)), 0, width, count);
}

/** The variance of log(spot) at expiry. */
export function spreadOf(contract: Contract): number {
  return totalVariance(contract.model, horizonOf(contract).variance, contract.expiry);
}

export function spotGridOf(contract: Contract, settings: SpotGridSettings, fineness: number): SpotGrid {
  const { model, barrier } = contract;
  const isHeston = model.name === "heston";
  const first = settings.intervals ?? (isHeston ? HESTON_INTERVALS : ONE_FACTOR_INTERVALS);
  const intervals = first * fineness;
  const height = isHeston ? fineness * (settings.varianceIntervals ?? Math.max(4, Math.ceil(first / 2))) : 1;
  withinLimit("the number of cells in the grid", intervals * height, MOST_UNKNOWNS);
  return {
    spots: spotNodes(contract, settings, intervals),
    variances: varianceNodes(contract, settings.maxVariance, height),
    width: settings.farBoundary === "neumann" && barrier?.side !== -1 ? intervals : intervals - 1,
    height,
  };
}

export function isUnknown({ width, height }: SpotGrid, i: number, j: number): boolean {
  return i >= 1 && i <= width && j < height;
}

/** The value at a node that is not an unknown. At the top variance it is the limit of an infinite one. */
export function edgeValue(contract: Contract, { spots, width }: SpotGrid, i: number): Legs {
  if (i === 0 || i > width) {
    const forwards = forwardsBeyond(contract, i === 0 ? -1 : 1);
    return { stock: forwards * spots[i], bond: -forwards };
  }
  if (signOf(contract) > 0) return { stock: forwardsBeyond(contract, 1) * (spots[i] - spots[0]), bond: 0 };
  const knockedOut = contract.barrier ? spots[i] / contract.barrier.level : 0;
  return { stock: 0, bond: -forwardsBeyond(contract, -1) * (1 - knockedOut) };
}

/** The payoff at the unknowns. With `smoothing`, the node whose cell holds the strike has the cell's mean. */
export function initialValues(contract: Contract, grid: SpotGrid, smoothing: boolean): Float64Array {
  const { spots, width, height } = grid;
  const payoff = spots.map((spot) => payoffAt(contract, spot));
  const cell = cellOf(spots, 1);
  const i = spots[cell] + spots[cell + 1] < 2 ? cell + 1 : cell;
  if (smoothing && i > 0 && i < spots.length - 1) {
    const [low, high] = [(spots[i - 1] + spots[i]) / 2, (spots[i] + spots[i + 1]) / 2];
    payoff[i] = (payoffAt(contract, low) + payoffAt(contract, high)) ** 2 / (2 * (high - low));
  }
  const values = new Float64Array(width * height);
  for (let k = 0; k < width; k++) values.fill(payoff[k + 1], k * height, (k + 1) * height);
  return values;
}
