/** Loads that grow without bound towards t = 0, where no polynomial can follow them. */
import { largestOf } from "../../../core/arrays.js";
import { ArgumentError } from "../../../core/errors.js";
import { brief } from "../../../core/result.js";
import type { Load } from "../loads.js";
import { probeOf } from "./probes.js";
import type { Shapes } from "./shapes.js";

/** The shares of the first time at which the opening may end. */
const DEPTHS = [1e-16, 1e-32, 1e-48];
/** The ratio of the times from which a power is read. */
const RATIO = 1e10;
const EARLIEST = 1e-300;
/** A load that grows no faster than t to this power is left to the polynomials. */
const MILD = -0.01;

/** A stretch (0, end) so short that only the load's mean over it matters. */
export interface Opening {
  readonly end: number;
  /** The mean of each shape's amount. */
  readonly amounts: Float64Array;
  readonly misfit: number;
}

/**
 * If the load is singular at 0, the opening on which it is a power of t at each point, to `precision` if
 * there is one. `first` is the first time at which u is wanted.
 */
export function openingOf(load: Load, shapes: Shapes, first: number, precision: number): Opening | undefined {
  const ends = DEPTHS.map((depth) => depth * first).filter((end) => end >= EARLIEST * RATIO ** 2);
  const whole = first * shapes.look(first, precision, 0).size;
  let opening: Opening | undefined;
  for (const end of ends) {
    const times = Float64Array.of(end, end / RATIO, end / RATIO ** 2);
    shapes.look(end, precision, 0);
    const samples: Float64Array[] = [];
    probeOf(load, shapes.pivots).sample(times, (_, values) => samples.push(Float64Array.from(values)));
    const power = powerOf(largestOf(samples[1]), largestOf(samples[2]));
    if (!(power < MILD)) break;
    if (power <= -1 + 1e-9) throw notIntegrable(load, power);
    const [means, others] = [0, 1].map((k) =>
      samples[0].map((value, j) => value / Math.max(1e-9, 1 + powerOf(samples[k][j], samples[k + 1][j]))),
    );
    // A sum of powers drifts slowly towards the lowest, so the two readings differ by less than either is off.
    const misfit =
      (2 * largestOf(means.map((mean, j) => mean - others[j]))) / Math.min(0.5, 10 * (1 + power));
    opening = { end, amounts: shapes.amountsOf(means), misfit };
    if (misfit * end <= precision * Math.max(whole, end * largestOf(means))) break;
  }
  return opening;
}

/** The power of t that has these values at two times, the second of them `RATIO` times earlier; or else 0. */
function powerOf(later: number, earlier: number): number {
  const power = Math.log(later / earlier) / Math.log(RATIO);
  return Number.isFinite(power) ? power : 0;
}

function notIntegrable({ name }: Load, power: number): ArgumentError {
  return new ArgumentError(
    "INVALID_ARGUMENT",
    `${name} must be integrable at t = 0; got one that grows like t^${brief(power)}`,
  );
}
