import { largestOf } from "../../core/arrays.js";
import { flag, knownKeys, methodOf, oneOf, withinLimit } from "../../core/checks.js";
import { deliver } from "../../core/result.js";
import { readControls } from "../../pde/evolve.js";
import { coordinatesOf, nodeCount, readNodal } from "../../pde/grid.js";
import { readGrid } from "../../pde/initial.js";
import { limitSnapshots, readTimes, timesToReach } from "../../pde/times.js";
import { withScratch } from "../../wasm/scratch.js";
import { solveBy } from "./dispatch.js";
import type { Scheme, Work } from "./model.js";
import { type Problem, readProblem } from "./problem.js";
import { Sampler } from "./sampler.js";
import { type FractionalSettings, SCHEMES } from "./schemes/table.js";
import { edgeWarnings } from "./shapes.js";
import type { FractionalProblem, FractionalState, FractionalStates } from "./types.js";
import { Unknowns } from "./unknowns.js";

const SETTINGS = [
  "method",
  "intervals",
  "weights",
  "tolerance",
  "absoluteTolerance",
  "params",
  "breakpoints",
  "maxSteps",
  "check",
  "strict",
  "onProgress",
  "signal",
];
const WEIGHTS = ["grunwald", "weighted-shifted", "spline"] as const;
const DEFAULT_TOLERANCE = 1e-6;
/** On an interval and on a plane. 96 puts the edges of every shape on grid lines. */
const DEFAULT_INTERVALS = [256, 96];
const MOST_NODES = 1_600_000;
/** On a large grid the solvers keep up to this many vectors, beside three for each time. WebAssembly has 4096 MB. */
const WORK_VECTORS = 280;
const MOST_MEGABYTES = 4000;

/**
 * Solves u_t = left·D₊^α u + right·D₋^α u + source, with u = 0 on the boundary, on an interval, a rectangle,
 * an L or a U. D₊ and D₋ are the Riemann–Liouville derivatives from the left and from the right, 1 < α ≤ 2.
 *
 * The grid is fixed, so `error` covers the integration in time and the linear solves only.
 *
 * @param t A time, or an array of times in any order, none negative.
 * @example
 * fractionalDiffusion({ order: 1.5, domain: [0, 2], left: 1, right: 0.5, initial: "x*(2-x)" }, 1); // { x, values, ... }
 */
export function fractionalDiffusion(
  problem: FractionalProblem,
  t: number,
  settings?: FractionalSettings,
): FractionalState;
export function fractionalDiffusion(
  problem: FractionalProblem,
  times: ArrayLike<number>,
  settings?: FractionalSettings,
): FractionalStates;
export function fractionalDiffusion(
  problem: FractionalProblem,
  when: number | ArrayLike<number>,
  settings: FractionalSettings = {},
): FractionalState | FractionalStates {
  const scheme = readScheme(settings);
  const strict = flag("settings.strict", settings.strict, false);
  const asked = readTimes(when);
  const read = readProblem(problem, settings.params);
  const { snapshots, errors, ...report } = solve(read, asked, scheme, settings);
  const states = typeof when === "number" ? { values: snapshots[0] } : { snapshots, errors };
  return deliver({ ...states, ...report }, strict);
}

/** Refuses keys that the method does not take. The default method has no scheme. */
function readScheme(settings: FractionalSettings): Scheme | undefined {
  const method = methodOf(settings, ["auto", ...Object.keys(SCHEMES)], "auto");
  const scheme: Scheme | undefined = SCHEMES[method];
  knownKeys("settings", settings, [...SETTINGS, ...(scheme?.keys ?? [])]);
  return scheme;
}

function limitMemory(nodes: number, times: number): void {
  withinLimit("the number of nodes", nodes, MOST_NODES);
  limitSnapshots(nodes, times);
  const megabytes = Math.ceil((8 * nodes * (WORK_VECTORS + 3 * times)) / 2 ** 20);
  withinLimit("the memory that this grid may need at so many times, in MB,", megabytes, MOST_MEGABYTES);
}

function solve(
  problem: Problem,
  asked: readonly number[],
  scheme: Scheme | undefined,
  settings: FractionalSettings,
): FractionalStates {
  const { model, shape, initial: given } = problem;
  const grid = readGrid(problem, settings.intervals, DEFAULT_INTERVALS);
  limitMemory(nodeCount(grid), asked.length);
  const weights = oneOf(
    "settings.weights",
    settings.weights ?? scheme?.weights ?? "weighted-shifted",
    WEIGHTS,
  );
  const controls = readControls({ ...settings, tolerance: settings.tolerance ?? DEFAULT_TOLERANCE });
  const times = timesToReach(asked);
  const unknowns = new Unknowns(grid, model.inside);
  const sampler = new Sampler(model, unknowns);
  const { size } = unknowns;
  const work: Work = { steps: 0, solves: 0, iterations: 0 };

  return withScratch((scratch) => {
    const initial = scratch.doubles(size);
    if ("nodal" in given) unknowns.gather(readNodal("problem.initial", given.nodal, grid), initial);
    else unknowns.write(given, initial);
    const task = { model, grid, weights, size, sampler, initial, times, ...controls, work, scratch };
    const { snapshots, converged, warnings, method } = solveBy(scheme, task, settings);
    controls.progress(1);

    const byTime = new Map(times.map((t, k) => [t, snapshots[k]]));
    const errors = Float64Array.from(asked, (t) => byTime.get(t)?.error ?? 0);
    return {
      ...coordinatesOf(grid),
      snapshots: asked.map((t) => unknowns.spread(byTime.get(t)?.state ?? initial)),
      errors,
      error: largestOf(errors),
      converged,
      method,
      warnings: [...warnings, ...edgeWarnings(shape, grid)],
      ...work,
    };
  });
}
