import type { Enclosure } from "../../pde/krylov/enclosure.js";
import { rangeOf } from "../lists.js";
import { asMerton, jumpGain, totalVariance } from "../models.js";
import type { Claim } from "./claim.js";

const SLOPES = [0, 0.125, 0.5, 2];

/**
 * Half-planes around the symbol −a·ξ² + i·b·ξ + λ·(E[e^{iξY}] − 1) of the generator, in a frame in which the
 * forward moves at `velocity`. For Heston's model a is taken at the mean variance. They only tell the
 * integrator where to look for modes that it has missed; the comparison of grids checks it as well.
 */
export function spectrumOf({ model, probes }: Claim, velocity: number): Enclosure {
  if (model.name === "heston") {
    const [, expiry] = rangeOf(probes, (probe) => probe.expiry);
    const variance = totalVariance(model, rangeOf(probes, (probe) => probe.variance)[1], expiry) / expiry;
    return SLOPES.map((slope) => ({
      slope,
      bound: (slope * velocity) ** 2 / (2 * variance) + slope / expiry,
    }));
  }
  const merton = asMerton(model);
  const drift = velocity - merton.volatility ** 2 / 2 - merton.jumpRate * jumpGain(merton);
  return SLOPES.map((slope) => ({
    slope,
    bound:
      slope === 0
        ? 0
        : (slope * drift) ** 2 / (2 * merton.volatility ** 2 || Number.MIN_VALUE) +
          merton.jumpRate * (Math.hypot(1, slope) - 1),
  })).filter(({ bound }) => bound < Infinity);
}
