/** One solve, on the grid that a layout gives for one step. */
import type { Entries } from "../../linalg/entries.js";
import { rangeOf } from "../lists.js";
import { asMerton } from "../models.js";
import { stencilAround, weigh } from "../stencil.js";
import { gradedNodes } from "./axis.js";
import type { Claim, Probe, Reading } from "./claim.js";
import { bendAt, type Differences, differencesOn } from "./differences.js";
import { envelopeAt, envelopeSize } from "./envelope.js";
import { GHOSTS, smoothedPayoff } from "./initial.js";
import { jumpRows } from "./jumps.js";
import { isWallNode, type Layout, placeOf } from "./layout.js";
import { march, type Snapshot } from "./march.js";
import { oneFactorGenerator } from "./one-factor.js";
import { spectrumOf } from "./spectrum.js";
import { hestonGenerator } from "./two-factor.js";

/** The most nodes in spot, and in all. */
const MOST_SPOTS = 12_000;
export const MOST_NODES = 52_000;
/** The nodes in each direction from which a probe is read. */
const PROBE_NODES = 8;
/** The share of the tolerance that goes to time integration. Gamma and theta need it small. */
const TIME_SHARE = 0.02;

export interface Grid {
  readonly axis: Differences;
  /** The single node 0 in a one-factor model. */
  readonly variances: Float64Array;
  readonly initial: Float64Array;
  /** The operator, with a one-factor model's volatility times `factor`. */
  generator(factor: number): Entries;
}

/** Undefined if the grid would be too large. */
export function gridOf({ model, carry, mostNodes }: Claim, layout: Layout, step: number): Grid | undefined {
  const variances = layout.variance ? gradedNodes(layout.variance, step, 0, 400) : Float64Array.of(0);
  if (variances === undefined) return undefined;
  const limit = Math.min(MOST_SPOTS, mostNodes / variances.length);
  const padded = gradedNodes(layout.spot, step, GHOSTS, limit);
  if (padded === undefined) return undefined;
  const spots = padded.subarray(GHOSTS, -GHOSTS);
  const initial = new Float64Array(spots.length * variances.length);
  let payoff: Float64Array;
  variances.forEach((v, j) => {
    if (j === 0 || layout.shear !== 0)
      payoff = smoothedPayoff(
        layout,
        padded.map((y) => y + layout.shear * v),
      );
    for (let i = 0; i < spots.length; i++) initial[i * variances.length + j] = payoff[i];
  });

  const [axis, velocity] = [differencesOn(spots), carry - layout.frame];
  if (model.name === "heston") {
    return {
      axis,
      variances,
      initial,
      generator: () => hestonGenerator(model, velocity, layout, axis, differencesOn(variances)),
    };
  }
  const merton = asMerton(model);
  const jumps = merton.jumpRate > 0 ? jumpRows(merton, layout, spots) : [];
  if (jumps === undefined) return undefined;
  const generator = (factor: number): Entries =>
    oneFactorGenerator({ ...merton, volatility: factor * merton.volatility }, velocity, layout, axis, jumps);
  return { axis, variances, initial, generator };
}

function read(
  { axis, variances }: Grid,
  layout: Layout,
  { values, rates, error }: Snapshot,
  probe: Probe,
): Reading {
  const { x, onAxis } = placeOf(layout, probe);
  const across = stencilAround(axis.nodes, onAxis, PROBE_NODES);
  const up = stencilAround(variances, probe.variance, PROBE_NODES);
  const line = (field: Float64Array, weights: number[]): number[] =>
    across.value.map((_, k) => weigh(weights, field, (across.first + k) * variances.length + up.first));
  const atVariance = line(values, up.value);
  const [w, wx] = [weigh(across.value, atVariance, 0), weigh(across.slope, atVariance, 0)];
  const reachesWall = across.value.some((_, k) => isWallNode(layout, across.first + k, axis.nodes.length));
  const wxx = reachesWall
    ? bendAt(axis, (i) => weigh(up.value, values, i * variances.length + up.first), onAxis)
    : weigh(across.bend, atVariance, 0);
  const envelope = envelopeAt(layout.envelope, x);
  const slope = envelope.size * (wx + envelope.slope * w);
  return {
    value: envelope.size * w,
    slope,
    bend: envelope.size * (wxx + 2 * envelope.slope * wx + envelope.bend * w),
    byExpiry: envelope.size * weigh(across.value, line(rates, up.value), 0) + layout.frame * slope,
    vega:
      2 *
      Math.sqrt(probe.variance) *
      envelope.size *
      (weigh(across.value, line(values, up.slope), 0) - layout.shear * wx),
    error: envelope.size * error,
  };
}

/** The readings at the claim's probes. Their errors are those of time integration only. */
export function solveOn(
  grid: Grid,
  claim: Claim,
  layout: Layout,
  factor: number,
  tick: () => void,
): Reading[] {
  const { probes } = claim;
  const times = [...new Set(probes.map((probe) => probe.expiry))].sort((a, b) => a - b);
  const allowed = rangeOf(
    probes,
    (probe) => probe.allowed / envelopeSize(layout.envelope, placeOf(layout, probe).x),
  )[0];
  const enclosure = spectrumOf(claim, claim.carry - layout.frame);
  const snapshots = march(
    {
      matrix: grid.generator(factor),
      enclosure,
      initial: grid.initial,
      isPlane: layout.variance !== undefined,
    },
    times,
    TIME_SHARE * allowed,
    tick,
  );
  const byTime = new Map(times.map((time, k) => [time, snapshots[k]]));
  return probes.map((probe) => read(grid, layout, byTime.get(probe.expiry) as Snapshot, probe));
}
