/** Chooses the frame of a claim, and the stretch of log S that its paths cover. */
import { rangeOf } from "../lists.js";
import { asMerton, jumpGain, logMoment, totalVariance } from "../models.js";
import { type Horizon, reach } from "../reach.js";
import { keepsKinks, shearOf } from "./blur.js";
import type { Claim, Wall } from "./claim.js";

export interface Domain {
  /** Undefined also if the barrier is out of reach. */
  readonly wall: Wall | undefined;
  /** The grid moves: it holds x + frame·(time to expiry). Without a barrier that takes out most of the drift. */
  readonly frame: number;
  /** The axis of spots is that less shear·v. */
  readonly shear: number;
  /** The first and the last probe, in the frame. */
  readonly probed: readonly [number, number];
  /** How far the domain goes below the first and above the last, and the most that it may. */
  readonly margins: readonly number[];
  readonly limit: number;
}

/** The share of the tolerance that goes to cutting off the domain. */
const TAIL_SHARE = 1e-3;
/** Past this distance in log S a call or a put is linear to rounding, and past the second a spot may overflow. */
const LINEAR = 40;
const OVERFLOW = 300;

/** The paths to neglect, for a payoff that is expected to be at most `size`. */
export function horizonOf({ model, payoff, probes }: Claim, size: number): Horizon {
  const [allowed] = rangeOf(probes, (probe) => probe.allowed);
  return {
    model,
    variance: rangeOf(probes, (probe) => probe.variance)[1],
    expiry: rangeOf(probes, (probe) => probe.expiry)[1],
    powers: payoff.powers,
    depth: Math.min(80, Math.max(12, Math.log(size / (TAIL_SHARE * allowed)))),
  };
}

/** The frame follows the forward; or, where kinks stay sharp, the kinks. */
function freeFrame({ model, carry }: Claim, horizon: Horizon): Pick<Domain, "frame" | "shear"> {
  if (model.name === "heston") {
    const shear = shearOf(model, horizon);
    return { frame: carry - shear * model.kappa * model.theta, shear };
  }
  const merton = asMerton(model);
  return {
    frame: keepsKinks(merton, horizon) ? carry - merton.jumpRate * jumpGain(merton) : carry,
    shear: 0,
  };
}

function isInReach({ carry, probes }: Claim, horizon: Horizon, wall: Wall): boolean {
  const [nearest] = rangeOf(probes, (probe) => wall.side * (probe.x - wall.x));
  return nearest <= reach(horizon, -wall.side, carry);
}

export function domainOf(claim: Claim, horizon: Horizon): Domain {
  const wall = claim.wall && isInReach(claim, horizon, claim.wall) ? claim.wall : undefined;
  const { frame, shear } = wall ? { frame: 0, shear: 0 } : freeFrame(claim, horizon);
  const velocity = claim.carry - frame;
  const spread = totalVariance(claim.model, horizon.variance, horizon.expiry);
  const steepest = Math.max(1, ...horizon.powers.map(Math.abs));
  const limit = Math.min(LINEAR + spread + Math.abs(velocity) * horizon.expiry, OVERFLOW / steepest);
  const probed = rangeOf(claim.probes, (probe) => probe.x + frame * probe.expiry);
  const margins = [-1, 1].map((direction) =>
    Math.min(limit, Math.max(reach(horizon, direction, velocity), 4 * Math.sqrt(spread))),
  );
  return { wall, frame, shear, probed, margins, limit };
}

export function endsOf({ wall, probed, margins }: Domain): [number, number] {
  return [
    wall?.side === 1 ? wall.x : probed[0] - margins[0],
    wall?.side === -1 ? wall.x : probed[1] + margins[1],
  ];
}

/** The weight of the paths that go past the domain's limit in `direction`. */
export function weightBeyond(
  claim: Claim,
  horizon: Horizon,
  { frame, limit }: Domain,
  direction: number,
): number {
  let { depth } = horizon;
  while (depth > 0 && reach({ ...horizon, depth }, direction, claim.carry - frame) > limit) depth--;
  return Math.exp(-Math.max(0, depth));
}

/** Whether every path that matters ends beyond the barrier. */
export function isDoomed({ wall, carry, probes }: Claim, horizon: Horizon): boolean {
  if (wall === undefined) return false;
  const [nearest] = rangeOf(probes, (probe) => -wall.side * (probe.x + carry * probe.expiry - wall.x));
  return nearest > 0 && nearest > reach(horizon, wall.side, 0);
}

/** Whether a moment that the payoff needs is infinite. */
export function diverges(claim: Claim): boolean {
  const { model, variance, expiry, powers } = horizonOf(claim, 1);
  return powers.some((power) => !(logMoment(model, variance, expiry, power) < OVERFLOW));
}
