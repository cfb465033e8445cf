/** Runs a method. One that is named has no error control of its own, so it is compared with the default. */
import { flag } from "../../core/checks.js";
import { stageOf } from "../../core/progress.js";
import { bestOf } from "../../pde/methods/frame.js";
import { blankSnapshots, type Solution } from "../../pde/system.js";
import { withScratch } from "../../wasm/scratch.js";
import { requestOf, solveAutomatically } from "./automatic/automatic.js";
import type { Scheme, Task } from "./model.js";
import type { FractionalSettings } from "./schemes/table.js";

/** The share of the progress that a named method takes if it is checked. */
const SCHEME_SHARE = 0.7;

export function solveBy(
  scheme: Scheme | undefined,
  task: Task,
  settings: FractionalSettings,
): Solution & { method: string } {
  const { times, size, goal, progress, scratch } = task;
  const { method = "auto" } = settings;
  const check = flag("settings.check", settings.check, true);
  tryFunctions(task);
  if (times.length === 0) return { snapshots: [], converged: true, warnings: [], method };
  if (scheme === undefined) return solveAutomatically(task);

  const confirm = (share: number): Solution =>
    solveAutomatically({
      ...task,
      goal: { relative: share * goal.relative, absolute: share * goal.absolute },
      progress: stageOf(progress, SCHEME_SHARE, 1),
      work: { steps: 0, solves: 0, iterations: 0 },
    });
  const states = blankSnapshots(times.length, size, false, scratch).map(({ state }) => state);
  const own = { ...task, progress: stageOf(progress, 0, check ? SCHEME_SHARE : 1) };
  const tries = scheme.tries(own, settings as never, states);
  return { ...bestOf(tries, states, requestOf(task), check ? confirm : undefined), method };
}

/** Most functions that are negative or not finite somewhere are so at the last time, and are refused at once. */
function tryFunctions({ sampler, times }: Task): void {
  const end = times[times.length - 1] ?? 0;
  withScratch((scratch) => {
    const sides = sampler.allocateSides(scratch);
    sampler.writeSides(end, sides);
    if (end > 0) sampler.writeSource(end, sides[0].left);
  });
}
