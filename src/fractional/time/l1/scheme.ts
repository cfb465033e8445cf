/** What the two ways of solving the L1 rule share: their settings, their limit on memory, and the check. */
import { largestOf } from "../../../core/arrays.js";
import { between, flag, integer, withinLimit } from "../../../core/checks.js";
import { stageOf } from "../../../core/progress.js";
import { brief } from "../../../core/result.js";
import type { UniformGrid } from "../../../pde/grid.js";
import { type Scratch, withScratch } from "../../../wasm/scratch.js";
import { overflowAt, solveByContour } from "../contour/solve.js";
import type { Task, Verdict } from "../task.js";
import type { L1Settings } from "../types.js";
import { type CycleSettings, Multigrid } from "./multigrid.js";
import { type Rule, ruleOf } from "./rule.js";

export const L1_KEYS = ["steps", "solverTolerance", "sweeps", "coarseCycles", "check"];
const DEFAULT_STEPS = 256;
const MOST_STEPS = 2 ** 24;
/** 3.2 GB, which leaves room in WebAssembly's 4 GB for the multigrid and the transforms. */
const MOST_VALUES = 400_000_000;
/** The share of the progress that the check takes. */
const CHECK_SHARE = 0.1;

/** A way to solve the rule, with its settings read. */
export interface Solver {
  /** The default of `solverTolerance`. */
  readonly tolerance: number;
  /** The vectors, each as long as all the steps, that it keeps for a grid of this many unknowns and this many in a row. */
  series(size: number, band: number): number;
  /** Adds the solution to the states. */
  run(task: Task, rule: Rule, multigrid: Multigrid, scratch: Scratch): void;
}

export interface Scheme {
  readonly keys: readonly string[];
  read(settings: L1Settings): Solver;
}

/** Checks the settings and the size, and returns the method. */
export function readScheme(scheme: Scheme, settings: L1Settings, grid: UniformGrid): (task: Task) => Verdict {
  const solver = scheme.read(settings);
  const steps = integer("settings.steps", settings.steps ?? DEFAULT_STEPS, 1, MOST_STEPS);
  const check = flag("settings.check", settings.check, true);
  const cycle: CycleSettings = {
    tolerance: between("settings.solverTolerance", settings.solverTolerance ?? solver.tolerance, 1e-15, 0.5),
    sweeps: integer("settings.sweeps", settings.sweeps ?? 1, 1, 100),
    coarseCycles: integer("settings.coarseCycles", settings.coarseCycles ?? 1, 1, 3),
  };
  const [width, height = 1] = grid.map(({ intervals }) => intervals - 1);
  const values = solver.series(width * height, height > 1 ? width : 1) * (steps + 2);
  withinLimit("the number of values kept for all the steps (lower steps or intervals)", values, MOST_VALUES);
  const run = (task: Task): void =>
    withScratch((scratch) =>
      solver.run(task, ruleOf(task, steps), new Multigrid(task, cycle, scratch), scratch),
    );
  return check ? (task) => runChecked(task, run) : (task) => runBare(task, run);
}

function runBare(task: Task, run: (task: Task) => void): Verdict {
  run(task);
  return {
    errors: new Float64Array(task.times.length).fill(Infinity),
    converged: false,
    warnings: ["The error was not estimated, because check is false. Leave check out to have it measured."],
  };
}

/** The error is the distance from the default method's result, plus the error of that. */
function runChecked(task: Task, run: (task: Task) => void): Verdict {
  const { times, states, progress } = task;
  const exact = states.map((state) => state.slice());
  const reference = solveByContour({
    ...task,
    states: exact,
    progress: stageOf(progress, 0, CHECK_SHARE),
    work: { solves: 0, iterations: 0 },
  });
  run({ ...task, progress: stageOf(progress, CHECK_SHARE, 1) });
  const errors = reference.errors.map((error, k) => {
    const sum = error + largestOf(exact[k].map((value, i) => value - states[k][i]));
    return Number.isNaN(sum) ? Infinity : sum;
  });
  const failed = errors.findIndex((error, k) => !(error <= reference.allowed[k] && error < Infinity));
  if (failed < 0) return { errors, converged: true, warnings: [] };
  if (errors[failed] === Infinity) return { errors, converged: false, warnings: [overflowAt(times[failed])] };
  const warning = `The error at t = ${brief(times[failed])} is ${brief(errors[failed])}, and ${brief(reference.allowed[failed])} is allowed. The L1 rule is of order 2 − α at best, and of lower order where u behaves like t^α. Raise steps or tolerance, lower solverTolerance, or leave method out.`;
  return { errors, converged: false, warnings: [warning, ...reference.warnings] };
}
