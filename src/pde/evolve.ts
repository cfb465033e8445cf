import { largestOf } from "../core/arrays.js";
import {
  between,
  finiteArray,
  flag,
  integer,
  invalid,
  knownKeys,
  methodOf,
  nonNegative,
} from "../core/checks.js";
import { progressOf } from "../core/progress.js";
import { deliver } from "../core/result.js";
import { doublesIn } from "../linalg/operator.js";
import { readDoubles, type Scratch, withScratch } from "../wasm/scratch.js";
import type {
  Evolution,
  Evolutions,
  EvolveProblem,
  EvolveReport,
  EvolveSettings,
  SharedEvolveSettings,
} from "./evolve-types.js";
import { DEFAULT_MAX_STEPS } from "./krylov/integrate.js";
import { solveBy } from "./methods/frame.js";
import { METHODS } from "./methods/table.js";
import type { Problem, Task } from "./methods/task.js";
import { readProblem } from "./problem.js";
import { limitSnapshots, readTimes, timesToReach } from "./times.js";

const SETTINGS = [
  "method",
  "tolerance",
  "absoluteTolerance",
  "params",
  "breakpoints",
  "maxSteps",
  "fit",
  "check",
  "strict",
  "onProgress",
  "signal",
];

/**
 * Solves M·u′ = A·u + b(t) with u(0) given, to a tolerance. Nothing need be known of the spectrum of A.
 *
 * @param t A time, or an array of times in any order, none negative.
 * @example
 * evolve({ matrix: [[0, 1], [-1, 0]], initial: [0, 1] }, Math.PI / 6).values[0]; // 0.5
 */
export function evolve(problem: EvolveProblem, t: number, settings?: EvolveSettings): Evolution;
export function evolve(
  problem: EvolveProblem,
  times: ArrayLike<number>,
  settings?: EvolveSettings,
): Evolutions;
export function evolve(
  problem: EvolveProblem,
  when: number | ArrayLike<number>,
  settings: EvolveSettings = {},
): Evolution | Evolutions {
  return evolveRead((end, scratch) => readProblem(problem, end, settings.params, scratch), when, settings);
}

/** `evolve` for a problem that `readInto` puts into wasm memory, given the last time. */
export function evolveRead(
  readInto: (end: number, scratch: Scratch) => Problem,
  when: number | ArrayLike<number>,
  settings: EvolveSettings,
): Evolution | Evolutions {
  const method = checkKeys(settings);
  const strict = flag("settings.strict", settings.strict, false);
  const asked = readTimes(when);
  const times = timesToReach(asked);
  const controls = readControls(settings);

  return withScratch((scratch) => {
    const read = readInto(times[times.length - 1] ?? 1, scratch);
    const doubles = doublesIn(read.shape.size, read.shape.field);
    limitSnapshots(doubles, asked.length);
    const { snapshots, ...outcome } = solveBy(
      METHODS[method],
      { ...read, ...controls, times, scratch },
      settings,
    );
    controls.progress(1);

    const byTime = new Map(times.map((t, k) => [t, snapshots[k]]));
    const values = asked.map((t) => readDoubles(byTime.get(t)?.state ?? read.system.initial, doubles));
    const errors = Float64Array.from(asked, (t) => byTime.get(t)?.error ?? 0);
    const report: EvolveReport = { error: largestOf(errors), method, ...outcome };
    return deliver(
      typeof when === "number" ? { values: values[0], ...report } : { snapshots: values, errors, ...report },
      strict,
    );
  });
}

/** Refuses keys that neither the method nor the caller, who knows `others`, takes. Returns the method. */
export function checkKeys(settings: EvolveSettings, others: readonly string[] = []): string {
  const method = methodOf(settings, Object.keys(METHODS), "arnoldi");
  knownKeys("settings", settings, [...others, ...SETTINGS, ...METHODS[method].keys]);
  return method;
}

export function readGoal(settings: Pick<EvolveSettings, "tolerance" | "absoluteTolerance">): Task["goal"] {
  const absolute = nonNegative("settings.absoluteTolerance", settings.absoluteTolerance ?? 0);
  const relative = between("settings.tolerance", settings.tolerance ?? 1e-8, 0, 1);
  if (relative === 0 && absolute === 0)
    throw invalid("settings.tolerance", "greater than 0 unless absoluteTolerance is", 0);
  return { relative, absolute };
}

export function readControls(
  settings: SharedEvolveSettings,
): Pick<Task, "goal" | "breakpoints" | "maxSteps" | "progress"> {
  return {
    goal: readGoal(settings),
    breakpoints: Array.from(finiteArray("settings.breakpoints", settings.breakpoints ?? [])).sort(
      (a, b) => a - b,
    ),
    maxSteps: integer("settings.maxSteps", settings.maxSteps ?? DEFAULT_MAX_STEPS, 1),
    progress: progressOf(settings),
  };
}
