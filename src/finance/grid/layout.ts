/** Everything about the grid of a claim but its step. */
import { type Breaks, findBreaks } from "../breaks.js";
import { rangeOf } from "../lists.js";
import { totalVariance } from "../models.js";
import type { Horizon } from "../reach.js";
import { type Grading, localLength } from "./axis.js";
import type { Claim, Probe } from "./claim.js";
import { type Domain, domainOf, endsOf, horizonOf, isDoomed, weightBeyond } from "./domain.js";
import { type Envelope, envelopeSize } from "./envelope.js";
import { featuresOf, varianceGrading } from "./features.js";

export interface Layout extends Pick<Domain, "wall" | "frame" | "shear"> {
  readonly envelope: Envelope;
  /** The payoff over the envelope, constant beyond the domain. */
  initial(xs: Float64Array): Float64Array;
  /** Where that is not smooth, ascending. */
  readonly breaks: readonly number[];
  readonly spot: Grading;
  readonly variance: Grading | undefined;
  /** The error at `probe` that no step of the grid removes. */
  floor(probe: Probe): number;
}

/** The local lengths that stencils need beside a probe, even on a side to which no path goes. */
const ROOM = 6;
/** The depth to which a user's payoff is looked at before its size is known. */
const SEARCH_DEPTH = 40;

function overEnvelope({ payoff }: Claim, envelope: Envelope, xs: Float64Array): Float64Array {
  return payoff.at(xs).map((value, k) => value / envelopeSize(envelope, xs[k]));
}

function search(claim: Claim, envelope: Envelope, horizon: Horizon, domain: Domain): Breaks {
  const [first, last] = domain.probed;
  const deviation = Math.sqrt(totalVariance(claim.model, horizon.variance, horizon.expiry));
  const f = (xs: Float64Array): Float64Array => overEnvelope(claim, envelope, xs);
  return findBreaks(f, ...endsOf(domain), (first + last) / 2, Math.min(1, deviation) + (last - first) / 2);
}

/** A bound on the payoff over the envelope. */
function sizeOf(claim: Claim, envelope: Envelope): number {
  const { payoff } = claim;
  if (!payoff.isUnknown) return payoff.powers.length > 1 ? Math.exp(envelope.centre) : 1;
  const horizon = { ...horizonOf(claim, 1), depth: SEARCH_DEPTH };
  // Between the user's breakpoints may lie what the search would miss.
  const between = Float64Array.from(payoff.kinks.slice(1), (x, k) => (x + payoff.kinks[k]) / 2);
  const [, hidden] = rangeOf(overEnvelope(claim, envelope, between), Math.abs);
  return Math.max(hidden, search(claim, envelope, horizon, domainOf(claim, horizon)).size);
}

/** Holding an end of the domain still is exact once the payoff has levelled off there. This bounds the rest. */
function cutOffError(claim: Claim, envelope: Envelope, horizon: Horizon, domain: Domain): number {
  let error = 0;
  endsOf(domain).forEach((end, k) => {
    const direction = 2 * k - 1;
    if (domain.margins[k] < domain.limit || end === domain.wall?.x) return;
    const [atEnd, before] = overEnvelope(
      claim,
      envelope,
      Float64Array.of(end, end - (direction * domain.limit) / 4),
    );
    error += 4 * Math.abs(atEnd - before) * weightBeyond(claim, horizon, domain, direction);
  });
  return error;
}

function layoutIn(claim: Claim, envelope: Envelope, horizon: Horizon, size: number, tail: number): Layout {
  const { model, payoff } = claim;
  const domain = domainOf(claim, horizon);
  const { wall, frame, shear, probed, limit } = domain;
  const found = payoff.isUnknown ? search(claim, envelope, horizon, domain) : undefined;
  const [from, to] = endsOf(domain);
  const kinks = [...payoff.kinks, ...(found?.kinks ?? [])].filter((x) => from < x && x < to);
  const isCut = wall !== undefined && payoff.at(Float64Array.of(wall.x + wall.side * 1e-12))[0] !== 0;
  const { features, origin, unresolved } = featuresOf({ claim, horizon, wall, frame, shear, kinks, isCut });

  const margins = domain.margins.map((margin, k) =>
    Math.min(limit, Math.max(margin, ROOM * localLength(features, probed[k] - shear * horizon.variance))),
  );
  const [low, high] = endsOf({ ...domain, margins });
  const variance = model.name === "heston" ? varianceGrading(model, claim, horizon, wall) : undefined;
  const lean = shear * (variance?.high ?? 0);
  const share =
    found?.complete === false ? Infinity : size * unresolved + cutOffError(claim, envelope, horizon, domain);
  return {
    wall,
    frame,
    shear,
    envelope,
    initial: (xs) =>
      overEnvelope(
        claim,
        envelope,
        xs.map((x) => Math.max(low, Math.min(high, x))),
      ),
    breaks: [...payoff.kinks, ...(found?.edges ?? [])].sort((a, b) => a - b),
    spot: {
      low: low - Math.max(0, lean),
      high: high - Math.min(0, lean),
      origin: wall?.x ?? origin,
      features,
      pace: 1,
    },
    variance,
    floor: ({ x, expiry }) => tail + share * envelopeSize(envelope, x + claim.carry * expiry),
  };
}

/** The layout; or, if the claim is worth nothing but for the paths that are neglected, the error of saying so. */
export function layoutOf(claim: Claim): Layout | number {
  const { payoff, probes, wall, carry } = claim;
  const [first, last] = rangeOf(probes, (probe) => probe.x + (wall ? 0 : carry * probe.expiry));
  const envelope = { powers: payoff.powers, centre: (first + last) / 2 };
  const size = sizeOf(claim, envelope);
  const [, growth] = rangeOf(probes, (probe) => envelopeSize(envelope, probe.x + carry * probe.expiry));
  const horizon = horizonOf(claim, size * growth);
  const tail = 3 * size * growth * Math.exp(-horizon.depth);
  if (size === 0 || isDoomed(claim, horizon)) return tail;
  return layoutIn(claim, envelope, horizon, size, tail);
}

/** Where a probe lies in the frame, and on the axis of spots. */
export function placeOf({ frame, shear }: Layout, probe: Probe): { x: number; onAxis: number } {
  const x = probe.x + frame * probe.expiry;
  return { x, onAxis: x - shear * probe.variance };
}

/** Whether node `i` of `count` on the axis of spots lies on the barrier. */
export function isWallNode({ wall }: Layout, i: number, count: number): boolean {
  return wall !== undefined && i === (wall.side > 0 ? 0 : count - 1);
}
