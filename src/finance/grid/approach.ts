/**
 * A barrier that the spot meets only by drifting there. A fixed grid would have to carry a sharp edge over
 * hundreds of its own widths. But until the barrier comes within reach, log S is simply normal, so the grid
 * need only solve the rest, and that solution is averaged over the normal law.
 */
import type { Progress } from "../../core/progress.js";
import { rangeOf } from "../lists.js";
import { asMerton } from "../models.js";
import { normalDensity } from "../normal.js";
import type { Claim, Probe, Reading } from "./claim.js";
import { solveClaim } from "./refine.js";

/** The deviations beyond which a normal law holds less than 1e-13. */
const DEVIATIONS = 7.5;
/** The approach is split off if the drift is at least this many deviations, and there are few probes. */
const LEAST_PECLET = 25;
const MOST_PROBES = 16;

/** The time for which log S is free of the barrier, and its law then. */
interface Approach {
  readonly volatility: number;
  readonly time: number;
  readonly mean: number;
  readonly deviation: number;
  /** The deviations that matter, with the payoff's growth. */
  readonly reach: number;
}

function approachOf({ model, carry, wall, probes, payoff }: Claim): Approach | undefined {
  if (model.name === "heston" || wall === undefined || probes.length > MOST_PROBES) return undefined;
  const { volatility, jumpRate } = asMerton(model);
  const [first, last] = rangeOf(probes, (probe) => probe.expiry);
  const drift = carry - volatility ** 2 / 2;
  const speed = -wall.side * drift;
  const peclet = (speed * Math.sqrt(last)) / volatility;
  if (jumpRate > 0 || !(peclet > LEAST_PECLET)) return undefined;
  const reach = DEVIATIONS + Math.max(...payoff.powers.map(Math.abs)) * volatility * Math.sqrt(last);
  // The root of speed·t + reach·volatility·√t = distance.
  const [distance] = rangeOf(probes, (probe) => wall.side * (probe.x - wall.x));
  const spread = reach * volatility;
  const free = ((2 * distance) / (spread + Math.sqrt(spread ** 2 + 4 * speed * distance))) ** 2;
  const time = Math.min(free, first * (1 - 1 / Math.min(peclet, 1e4)));
  if (free >= last || time < last / 2) return undefined;
  return { volatility, time, mean: drift * time, deviation: volatility * Math.sqrt(time), reach };
}

/** The trapezoidal rule for the normal law, with a step below the width to which the rest blurs any edge. */
function landingsOf(
  { time, mean, deviation, reach }: Approach,
  probe: Probe,
): { probe: Probe; weight: number }[] {
  const expiry = probe.expiry - time;
  const half = Math.ceil(reach / (0.6 * Math.sqrt(expiry / time)));
  return Array.from({ length: 2 * half + 1 }, (_, k) => {
    const z = (reach * (k - half)) / half;
    const weight = (normalDensity(z) * reach) / half;
    // The errors allowed, once weighted, add up to the probe's.
    const allowed = probe.allowed * Math.min(1e3, 0.8 + 0.19 / (weight * (2 * half + 1)));
    return { probe: { ...probe, x: probe.x + mean + z * deviation, expiry, allowed }, weight };
  });
}

/** As `solveClaim`, with any long approach to the barrier split off. */
export function solveWithApproach(claim: Claim, progress: Progress): Reading[] {
  const approach = approachOf(claim);
  if (approach === undefined) return solveClaim(claim, progress);
  const landings = claim.probes.map((probe) => landingsOf(approach, probe));
  const readings = solveClaim({ ...claim, probes: landings.flat().map(({ probe }) => probe) }, progress);
  let next = 0;
  return landings.map((rule) => {
    const sum = { value: 0, slope: 0, bend: 0, byExpiry: 0, vega: 0, error: 0 };
    for (const { weight } of rule) {
      const reading = readings[next++];
      for (const key of Object.keys(sum) as (keyof Reading)[]) sum[key] += weight * reading[key];
    }
    sum.vega += approach.volatility * approach.time * (sum.bend - sum.slope);
    sum.error += 1e-11 * Math.abs(sum.value);
    return sum;
  });
}
