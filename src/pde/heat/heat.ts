import { flag, integer, withinLimit } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { gaussLegendre } from "../../core/gauss.js";
import { progressOf } from "../../core/progress.js";
import { deliver } from "../../core/result.js";
import { withScratch } from "../../wasm/scratch.js";
import { checkKeys, readGoal } from "../evolve.js";
import { coordinatesOf, gridOn, intervalsOf, nodeCount, readIntervals } from "../grid.js";
import { readTimes } from "../times.js";
import { type GridSolution, solveOnGrid } from "./fixed-grid.js";
import { type Model, readModel } from "./model.js";
import { solveToTolerance } from "./refinement.js";
import type { HeatProblem, HeatSettings, HeatState, HeatStates } from "./types.js";
import { withWiggleReport } from "./wiggles.js";

const MOST_NODES = 4_200_000;
/** On an interval and on a rectangle: the default for `maxIntervals`, and its limit. */
const USUAL_MOST = [2 ** 17, 512];
const HIGHEST_MOST = [2 ** 22, 2048];
const GRID_TOLERANCE = 1e-4;

/**
 * Solves u_t = div(diffusivity·grad u) − velocity·grad u + reaction·u + source on an interval or a rectangle,
 * by linear or bilinear finite elements in space and by `evolve` in time.
 *
 * With `intervals` the grid is fixed, and `error` covers time only. Without, the grid is refined until `error`,
 * which then covers it too, meets the tolerance.
 *
 * @param t A time, or an array of times in any order, none negative.
 * @example
 * heat({ domain: [0, 1], initial: "sin(pi*x)" }, 0.1); // { x, values, error, converged, ... }
 */
export function heat(problem: HeatProblem, t: number, settings?: HeatSettings): HeatState;
export function heat(problem: HeatProblem, times: ArrayLike<number>, settings?: HeatSettings): HeatStates;
export function heat(
  problem: HeatProblem,
  when: number | ArrayLike<number>,
  settings: HeatSettings = {},
): HeatState | HeatStates {
  checkKeys(settings, ["intervals", "maxIntervals"]);
  const strict = flag("settings.strict", settings.strict, false);
  const times = readTimes(when);
  const model = readModel(problem, settings.params);
  const { grid, peclet: _, snapshots, errors, ...report } = solve(model, times, settings);
  const states = typeof when === "number" ? { values: snapshots[0] } : { snapshots, errors };
  return deliver({ ...coordinatesOf(grid), ...states, ...report }, strict);
}

function solve(
  model: Model,
  times: number[],
  { intervals, maxIntervals, ...settings }: HeatSettings,
): GridSolution {
  const { domain, initial } = model;
  const dimensions = domain.length;
  const progress = progressOf(settings);
  let counts =
    intervals === undefined ? undefined : readIntervals("settings.intervals", intervals, dimensions);
  if ("nodal" in initial) counts ??= intervalsOf("problem.initial", initial.nodal, dimensions);
  if (counts === undefined) {
    const goal = readGoal({ ...settings, tolerance: settings.tolerance ?? GRID_TOLERANCE });
    const [usual, highest] = [USUAL_MOST[dimensions - 1], HIGHEST_MOST[dimensions - 1]];
    const most = integer("settings.maxIntervals", maxIntervals ?? usual, 32, highest);
    const solution = withScratch(() => solveToTolerance(model, { times, goal, most, settings, progress }));
    progress(1);
    return solution;
  }
  if (maxIntervals !== undefined) {
    throw new ArgumentError(
      "INVALID_ARGUMENT",
      "settings.maxIntervals must be left out where intervals, or initial values at the nodes, fix the grid",
    );
  }
  const grid = gridOn(domain, counts);
  withinLimit("the number of nodes", nodeCount(grid), MOST_NODES);
  const goal = readGoal(settings);
  const solution = solveOnGrid(model, grid, gaussLegendre(2, 0, 1), times, goal, settings);
  return withWiggleReport(solution, times, goal);
}
