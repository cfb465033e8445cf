import { largestOf } from "../../core/arrays.js";
import { flag, knownKeys, methodOf, positive } from "../../core/checks.js";
import { progressOf } from "../../core/progress.js";
import { brief, deliver } from "../../core/result.js";
import { withScratch } from "../../wasm/scratch.js";
import { coordinatesOf, nodeCount } from "../grid.js";
import { limitSnapshots, readTimes } from "../times.js";
import { understatement } from "./bound.js";
import { type Measurement, readMeasurement } from "./measurement.js";
import { Recovery, type State } from "./recovery.js";
import type {
  BackwardHeatProblem,
  BackwardHeatReport,
  BackwardHeatSettings,
  BackwardHeatState,
  BackwardHeatStates,
} from "./types.js";

const SETTINGS = ["method", "intervals", "cut", "tolerance", "params", "strict", "onProgress", "signal"];
const METHOD_KEYS = {
  spectral: [],
  hyperbola: ["nodes", "gamma", "nu", "sigma", "tau"],
  circles: ["nodes", "radius", "centres"],
};
/** A noise level that is a standard deviation may be a little below the norm of one sample of the noise. */
const SLACK = 1.05;
/** The grid and the quadrature may add this share of the state to the error, if that is more than the bound. */
const MINOR = 1e-3;

/**
 * Undoes diffusion: from noisy data, recovers the state a time t earlier. It keeps the modes that decay more
 * slowly than log(M/δ)/T, for which the L2 error is at most 2·M^(t/T)·δ^(1 − t/T).
 *
 * @param t How far to go back, from 0 to `problem.duration`; or an array of such times in any order.
 * @example
 * backwardHeat({ domain: [0, Math.PI], data: "exp(-4)*sin(x)", noise: 1e-4, bound: 2, duration: 4 }, 3).values;
 * @see Lee and Sheen, "A parallel method for backward parabolic problems based on the Laplace
 * transformation" (2006).
 */
export function backwardHeat(
  problem: BackwardHeatProblem,
  t: number,
  settings?: BackwardHeatSettings,
): BackwardHeatState;
export function backwardHeat(
  problem: BackwardHeatProblem,
  times: ArrayLike<number>,
  settings?: BackwardHeatSettings,
): BackwardHeatStates;
export function backwardHeat(
  problem: BackwardHeatProblem,
  when: number | ArrayLike<number>,
  settings: BackwardHeatSettings = {},
): BackwardHeatState | BackwardHeatStates {
  const method = methodOf(settings, ["spectral", "hyperbola", "circles"], "spectral");
  knownKeys("settings", settings, [...SETTINGS, ...METHOD_KEYS[method]]);
  const strict = flag("settings.strict", settings.strict, false);
  if (settings.tolerance !== undefined) positive("settings.tolerance", settings.tolerance);
  const times = readTimes(when);
  const last = times.reduce((a, b) => Math.max(a, b), 0);
  const progress = progressOf(settings);

  return withScratch((scratch) => {
    const measurement = readMeasurement(problem, last, settings, scratch);
    const { modes, duration } = measurement;
    limitSnapshots(nodeCount(modes.grid), times.length);
    const recovery = new Recovery(measurement, scratch);
    const shares = times.map((t) => t / duration);
    if (settings.method === "hyperbola" || settings.method === "circles")
      recovery.useContour(settings, shares);
    const states = shares.map((share, k) => {
      progress(k / shares.length);
      return recovery.at(share);
    });
    progress(1);

    const doubt = doubtOf(measurement, recovery, states);
    const errors = Float64Array.from(states, (state) => (doubt ? Infinity : errorOf(state)));
    const misses = states.map((state, k) => missOf(state, times[k], recovery, settings.tolerance));
    const faults = [doubt, lossOf(measurement, recovery), misses.find(Boolean)].filter(
      (w) => w !== undefined,
    );
    const report: BackwardHeatReport = {
      ...coordinatesOf(modes.grid),
      error: largestOf(errors),
      converged: faults.length === 0,
      method,
      warnings: faults.length > 0 ? faults : cautionsOf(states, times),
      cut: recovery.cut / duration,
      modes: recovery.kept,
    };
    const snapshots = states.map(({ values }) => values);
    return deliver(
      typeof when === "number" ? { values: snapshots[0], ...report } : { snapshots, errors, ...report },
      strict,
    );
  });
}

function errorOf({ inherent, grid, quadrature, norm }: State): number {
  return Number.isFinite(norm) ? inherent + grid + quadrature : Infinity;
}

/** Why there is no error bound, if there is none. */
function doubtOf(
  measurement: Measurement,
  { rates }: Recovery,
  states: readonly State[],
): string | undefined {
  const { priors } = measurement;
  if (priors === undefined)
    return "There is no error bound, since nothing is known of the modes that were dropped. Give noise and bound.";
  if (states.some(({ inherent }) => inherent === Infinity))
    return "The error bound overflows. Lower cut, or scale the data, noise and bound down.";
  const factor = understatement(measurement, priors, rates);
  if (factor <= SLACK) return undefined;
  return `No solution comes within noise of the data and stays within bound: one of the two is too small, by a factor of ${brief(factor)} or more. Raise it, and check diffusivity, duration, and that the data vanish on the boundary.`;
}

function lossOf({ modes }: Measurement, { kept, cut }: Recovery): string | undefined {
  if (kept > 0 || cut === modes.ceiling) return undefined;
  return "Even the slowest mode lies beyond the cut, so the result is zero. It takes less noise, a shorter duration or a higher cut to recover anything.";
}

function missOf(state: State, t: number, { contour }: Recovery, tolerance?: number): string | undefined {
  const { inherent, grid, quadrature, norm } = state;
  const place = `At t = ${brief(t)}`;
  if (!Number.isFinite(norm))
    return `${place} the result is not finite. ${contour?.rule.advice ?? "Lower cut, or scale the data down."}`;
  if (grid + quadrature > Math.max(inherent < Infinity ? inherent : 0, MINOR * norm)) {
    return quadrature > grid
      ? `${place} the quadrature adds ${brief(quadrature)} to the error. ${contour?.rule.advice}`
      : `${place} the grid adds ${brief(grid)} to the error, being too coarse for the modes below the cut. Raise intervals, give more samples, or lower cut.`;
  }
  if (tolerance === undefined || errorOf(state) <= tolerance * norm) return undefined;
  return `${place} the error bound is ${brief(errorOf(state))}, where ${brief(tolerance * norm)} is allowed. Go less far back, give data with less noise, or raise tolerance.`;
}

function cautionsOf(states: readonly State[], times: readonly number[]): string[] {
  const k = states.findIndex((state) => errorOf(state) >= state.norm);
  if (k < 0) return [];
  return [
    `At t = ${brief(times[k])} the error bound exceeds the result, since the modes that were dropped could be as large as bound allows. The result is good if the state was smooth; for a useful bound, go less far back than duration.`,
  ];
}
