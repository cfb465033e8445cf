/** Runs a method. One that is named has no error control of its own, so it is compared with the default. */
import { flag } from "../../core/checks.js";
import { stageOf } from "../../core/progress.js";
import { bestOf } from "../../pde/methods/best-of.js";
import { blankSnapshots, type Solution, shareOf } from "../../pde/system.js";
import { withScratch } from "../../wasm/scratch.js";
import { type Outcome, requestOf, solveAutomatically } from "./automatic/automatic.js";
import { symptomOf } from "./growth.js";
import type { Scheme, SchemeTask, Task } from "./model.js";
import type { FractionalSettings } from "./schemes/table.js";

/** The share of the progress that a named method takes if it is checked. */
const SCHEME_SHARE = 0.7;

const CAUSE = "below an order of about 1.56, weights of second order cannot follow sharp changes in the data";
const CURE = 'Set weights to "grunwald", or smooth the data and raise intervals.';

export function solveBy(scheme: Scheme | undefined, task: Task, settings: FractionalSettings): Outcome {
  const { method = "auto" } = settings;
  const check = flag("settings.check", settings.check, true);
  tryFunctions(task);
  if (task.times.length === 0 || task.sampler.unknowns.empty) {
    const snapshots = task.times.map(() => ({ state: task.initial, error: 0, size: 0 }));
    return { snapshots, converged: true, warnings: [], method };
  }
  const outcome = scheme
    ? { ...solveByName(scheme, task, settings, check), method }
    : solveAutomatically(task);
  let fallback: Outcome | undefined;
  const solveStably = (): Outcome => (fallback ??= solveAutomatically({ ...task, weights: "grunwald" }));
  const symptom = symptomOf(outcome.snapshots, task, scheme ? undefined : solveStably);
  if (symptom === undefined) return outcome;

  const finding = `${symptom.sight}: ${CAUSE}.`;
  if (symptom.unstable && scheme === undefined && settings.weights === undefined) {
    const stable = solveStably();
    const change = `Grünwald's weights, which are stable but of first order, were used instead. Set weights to "grunwald" to spare the first attempt.`;
    return { ...stable, warnings: [...stable.warnings, `${finding} ${change}`] };
  }
  const converged = outcome.converged && !symptom.unstable;
  return { ...outcome, converged, warnings: [...outcome.warnings, `${finding} ${CURE}`] };
}

function solveByName(scheme: Scheme, task: Task, settings: FractionalSettings, check: boolean): Solution {
  const { times, size, goal, progress, scratch } = task;
  const confirm = (share: number): Solution =>
    solveAutomatically({
      ...task,
      goal: shareOf(goal, share),
      progress: stageOf(progress, SCHEME_SHARE, 1),
      work: { steps: 0, solves: 0, iterations: 0 },
    });
  const states = blankSnapshots(times.length, size, false, scratch).map(({ state }) => state);
  const own: SchemeTask = { ...task, warnings: [], progress: stageOf(progress, 0, check ? SCHEME_SHARE : 1) };
  const tries = scheme.tries(own, settings as never, states);
  const solution = bestOf(tries, states, requestOf(task), check ? confirm : undefined);
  return solution.converged ? solution : { ...solution, warnings: [...own.warnings, ...solution.warnings] };
}

/** Most functions that are negative or not finite somewhere are so at the last time, and are refused at once. */
function tryFunctions({ sampler, times }: Task): void {
  const end = times[times.length - 1] ?? 0;
  withScratch((scratch) => {
    const sides = sampler.allocateSides(scratch);
    // The first look also gives the scale of the rounding in a coefficient that falls to zero at the end.
    for (const t of [end / Math.E, end]) sampler.writeSides(t, sides);
    if (end > 0) sampler.writeSource(end, sides[0].left);
  });
}
