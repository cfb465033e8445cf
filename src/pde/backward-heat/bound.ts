/** What the noise level δ and the bound M say of the cut-off. Times and rates are in units of the duration T. */

import type { Pointer } from "../../wasm/scratch.js";
import { viewDoubles } from "../../wasm/scratch.js";
import type { Measurement, Priors } from "./measurement.js";

/**
 * The error of the cut-off: kept modes magnify the noise by e^{cut·t} at most, and dropped ones have decayed
 * by e^{−cut·(1 − t)} at least. At cut = log(M/δ) this is 2·M^t·δ^(1−t).
 *
 * @see Lee and Sheen, "A parallel method for backward parabolic problems based on the Laplace
 * transformation" (2006), theorem 3.1.
 */
export function cutOffBound({ noise, bound }: Priors, cut: number, time: number): number {
  return noise * Math.exp(cut * time) + bound * Math.exp(-cut * (1 - time));
}

/**
 * What the modes beyond the grid add by posing as kept ones. On each axis, the mode that passes for one of
 * rate `cut` or less lies as far above the grid's ceiling, in wavenumber, as the cut lies below it.
 */
export function aliasBound({ modes }: Measurement, { bound }: Priors, cut: number, time: number): number {
  const aliased = (2 * Math.sqrt(modes.ceiling) - Math.sqrt(Math.max(0, cut))) ** 2;
  return Math.sqrt(2 ** modes.grid.length - 1) * bound * Math.exp(cut * time - aliased);
}

/**
 * The least of ‖u(0) − data‖²/δ² + ‖u(T)‖²/M² over all solutions u, which is Σ gₖ²/(δ² + M²·e^{−2·rateₖ}).
 * If δ and M are right, it is at most 2. The root of half of it is returned: at least one of the two is too
 * small by that factor.
 */
export function understatement({ modes, amplitudes }: Measurement, priors: Priors, rates: Pointer): number {
  const [data, rate] = [viewDoubles(amplitudes, modes.count), viewDoubles(rates, modes.count)];
  const { noise, bound } = priors;
  const drowned = Math.log(bound) - Math.log(noise) + 20;
  let sum = 0;
  for (let k = 0; k < data.length; k++) {
    const allowed = rate[k] < drowned ? Math.hypot(noise, bound * Math.exp(-rate[k])) : noise;
    if (data[k] !== 0) sum += ((modes.unit * data[k]) / allowed) ** 2;
  }
  return Math.sqrt(sum / 2);
}
