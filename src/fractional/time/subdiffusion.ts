import { largestOf } from "../../core/arrays.js";
import { flag, knownKeys, methodOf, withinLimit } from "../../core/checks.js";
import { deliver } from "../../core/result.js";
import { readControls } from "../../pde/evolve.js";
import {
  coordinatesOf,
  nodeCount,
  nodesOn,
  readNodal,
  sampleProduct,
  type UniformGrid,
} from "../../pde/grid.js";
import { readGrid } from "../../pde/initial.js";
import { limitSnapshots, readTimes, timesToReach } from "../../pde/times.js";
import { withScratch } from "../../wasm/scratch.js";
import { solveByContour } from "./contour/solve.js";
import { allAtOnce } from "./l1/all-at-once.js";
import { forwardSubstitution } from "./l1/forward.js";
import { readScheme, type Scheme } from "./l1/scheme.js";
import { boundaryAdder, loadOf } from "./loads.js";
import { type Problem, readProblem } from "./problem.js";
import { idleDiffusivity, stencilOn } from "./stencil.js";
import { type Task, unknownsOf, type Verdict } from "./task.js";
import type {
  L1Settings,
  SubdiffusionProblem,
  SubdiffusionSettings,
  SubdiffusionState,
  SubdiffusionStates,
} from "./types.js";

const SETTINGS = [
  "method",
  "intervals",
  "tolerance",
  "absoluteTolerance",
  "params",
  "breakpoints",
  "strict",
  "onProgress",
  "signal",
];
const SCHEMES: Readonly<Record<string, Scheme>> = {
  "all-at-once": allAtOnce,
  "forward-substitution": forwardSubstitution,
};
/** On an interval and on a rectangle. */
const DEFAULT_INTERVALS = [256, 64];
/** The default method keeps two sparse factorisations or more, and WebAssembly has 4 GB. */
const MOST_NODES = 2_200_000;

/**
 * Solves D_t^α u = div(diffusivity·grad u) + source on an interval or a rectangle, with u given on the boundary
 * and at t = 0. D_t^α is Caputo's derivative, 0 < α ≤ 1. Space has central differences of second order.
 *
 * The grid is fixed, so `error` covers time and the linear solves only.
 *
 * @param t A time, or an array of times in any order, none negative.
 * @example
 * subdiffusion({ order: 0.5, domain: [0, 1], initial: "sin(pi*x)" }, 0.1); // { x, values, error, converged, ... }
 */
export function subdiffusion(
  problem: SubdiffusionProblem,
  t: number,
  settings?: SubdiffusionSettings,
): SubdiffusionState;
export function subdiffusion(
  problem: SubdiffusionProblem,
  times: ArrayLike<number>,
  settings?: SubdiffusionSettings,
): SubdiffusionStates;
export function subdiffusion(
  problem: SubdiffusionProblem,
  when: number | ArrayLike<number>,
  settings: SubdiffusionSettings = {},
): SubdiffusionState | SubdiffusionStates {
  const method = methodOf(settings, ["contour", ...Object.keys(SCHEMES)], "contour");
  knownKeys("settings", settings, [...SETTINGS, ...(SCHEMES[method]?.keys ?? [])]);
  const strict = flag("settings.strict", settings.strict, false);
  const asked = readTimes(when);
  const read = readProblem(problem, settings.params);
  const { snapshots, errors, ...report } = withScratch(() => solve(read, asked, method, settings));
  const states = typeof when === "number" ? { values: snapshots[0] } : { snapshots, errors };
  return deliver({ ...states, ...report }, strict);
}

function solve(
  problem: Problem,
  asked: readonly number[],
  method: string,
  settings: SubdiffusionSettings,
): SubdiffusionStates {
  const { order, diffusivity, drives, initial } = problem;
  const grid = readGrid(problem, settings.intervals, DEFAULT_INTERVALS);
  withinLimit("the number of nodes", nodeCount(grid), MOST_NODES);
  limitSnapshots(nodeCount(grid), asked.length);
  const { goal, breakpoints, progress } = readControls(settings as L1Settings);
  const run = method in SCHEMES ? readScheme(SCHEMES[method], settings as L1Settings, grid) : solveByContour;
  const times = timesToReach(asked);
  const stencil = stencilOn(grid, diffusivity, idleDiffusivity(grid, order, times.at(-1) ?? 0));
  const start =
    "nodal" in initial
      ? readNodal("problem.initial", initial.nodal, grid)
      : sampleProduct(initial, grid.map(nodesOn));
  const task: Task = {
    ...{ order, stencil, diffusivity, times, goal, breakpoints, progress },
    loads: drives.map((drive) => loadOf(drive, stencil)),
    initial: unknownsOf(stencil, start),
    states: boundaryStates(problem, grid, times),
    work: { solves: 0, iterations: 0 },
  };
  const verdict =
    times.length > 0 ? run(task) : { errors: new Float64Array(), converged: true, warnings: [] };
  progress(1);
  return { ...coordinatesOf(grid), ...inOrderAsked(asked, start, task, verdict), method };
}

/** For each time, the boundary values and zeros inside. */
function boundaryStates({ drives }: Problem, grid: UniformGrid, times: readonly number[]): Float64Array[] {
  const adders = drives.filter(({ sides }) => sides.length > 0).map((drive) => boundaryAdder(drive, grid));
  return times.map((t) => {
    const state = new Float64Array(nodeCount(grid));
    for (const add of adders) add(state, t);
    return state;
  });
}

function inOrderAsked(
  asked: readonly number[],
  start: Float64Array,
  { times, states, work }: Task,
  verdict: Verdict,
): Omit<SubdiffusionStates, "x" | "method"> {
  const places = new Map(times.map((t, k) => [t, k]));
  const taken = new Set([start]);
  const snapshots = asked.map((t) => {
    const state = states[places.get(t) ?? -1] ?? start;
    if (taken.has(state)) return state.slice();
    taken.add(state);
    return state;
  });
  const errors = Float64Array.from(asked, (t) => verdict.errors[places.get(t) ?? -1] ?? 0);
  return {
    ...verdict,
    snapshots,
    errors,
    error: largestOf(errors),
    solves: work.solves,
    meanIterations: work.iterations / Math.max(1, work.solves),
  };
}
