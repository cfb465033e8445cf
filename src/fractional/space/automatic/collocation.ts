/**
 * Data that change in any way: adaptive Radau collocation.
 *
 * The estimate of a step says little of what is left of its error at the end. So the problem is solved twice,
 * the second time with more stages and a tighter tolerance, and the distance between the two is the error.
 * While that misses the goal, further passes follow.
 */
import { stageOf } from "../../../core/progress.js";
import { brief } from "../../../core/result.js";
import { maxDistance } from "../../../linalg/vector.js";
import { decayFloor } from "../../../pde/methods/floor.js";
import {
  blankSnapshots,
  type Snapshot,
  type Solution,
  worstExcess,
  worstIndex,
} from "../../../pde/system.js";
import { copyDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { Lookout } from "./lookout.js";
import { type Failure, March, type Plan } from "./march.js";
import { radauRule } from "./radau-rule.js";
import type { Survey } from "./survey.js";

/** The stages of each pass. No two neighbours are alike, so they differ even where the outputs set the steps. */
const MANY_STAGES = [4, 5, 6, 5, 6];
const FEW_STAGES = [3, 4, 3, 4, 3];
/** Above this size, many stages take too much memory. */
const LARGE = 600_000;
const FIRST_TIGHTNESS = 1;
/** Each pass trusts less that early errors die out. */
const TRANSIENTS = [0.3, 0.15, 1e-2, 1e-5, 1e-10];
/** Each pass is tighter than the last by a factor between these. */
const [LEAST_GAIN, MOST_GAIN] = [0.1, 1e-4];
/** The distance is enlarged by this, in case the later pass is only half again as good. */
const CAUTION = 2;
const ROUNDING = 64 * Number.EPSILON;
/** The share of the work that is done when each pass ends, as far as can be told. */
const SHARES = [0, 0.35, 0.9, 0.96, 0.99, 1];
/** The first pass follows u from this share of all that the source could add; a later one, from this share of u at the output. */
const [SOURCE_SHARE, OUTPUT_SHARE] = [1e-7, 0.1];

export function solveByCollocation(task: Task, survey: Survey): Solution {
  const { times, size, goal } = task;
  const snapshots = blankSnapshots(times.length, size, false, task.scratch);
  const lookout = new Lookout(survey, task);
  const breaks = [...task.breakpoints];
  const counts = size > LARGE ? FEW_STAGES : MANY_STAGES;
  let floors = times.map((t) => SOURCE_SHARE * t * lookout.strongest);
  let [tightness, before] = [FIRST_TIGHTNESS, Infinity];
  for (const [pass, stages] of counts.entries()) {
    const progress = stageOf(task.progress, SHARES[pass], SHARES[pass + 1]);
    const plan = {
      rule: radauRule(stages),
      tightness,
      transient: TRANSIENTS[pass],
      floors,
      lookout,
      breaks,
      progress,
    };
    const warning = runPass(task, plan, snapshots);
    const excess = worstExcess(
      snapshots.map((snapshot) => onFloor(snapshot, task)),
      goal,
    );
    if (excess > 1 && warning) return { snapshots, converged: false, warnings: [warning] };
    if (excess <= 1 || (pass > 2 && !(excess < before / 2))) break;
    // The distance is the error of the earlier pass, so the later one may have been good enough.
    tightness *= pass === 0 ? LEAST_GAIN : Math.max(MOST_GAIN, Math.min(LEAST_GAIN, 1 / excess));
    floors = snapshots.map((snapshot) => OUTPUT_SHARE * snapshot.size);
    before = excess;
  }
  const converged = worstExcess(snapshots, goal) <= 1;
  return { snapshots, converged, warnings: converged ? [] : [explainMiss(snapshots, task)] };
}

/** Puts the pass's values into the snapshots, with their distance from those before. Returns why it stopped early, if it did. */
function runPass(task: Task, plan: Plan, snapshots: readonly Snapshot[]): string | undefined {
  const take = (index: number, { state, error, size, peak }: Snapshot): void => {
    const snapshot = snapshots[index];
    const apart = maxDistance(snapshot.state, state, task.size);
    copyDoubles(state, snapshot.state, task.size);
    const own = error + ROUNDING * size;
    Object.assign(snapshot, { error: Number.isNaN(apart) ? Infinity : CAUTION * apart + own, size, peak });
  };
  return withScratch((scratch) => {
    const march = new March(task, plan, scratch);
    const failure = march.run(take);
    if (failure === undefined) return undefined;
    snapshots[snapshots.length - 1].peak = march.peak;
    return explainFailure(failure, march.now, task.maxSteps);
  });
}

/** A snapshot as `settleOnFloor` will judge it, with room for the caution that it adds. */
function onFloor({ error, size, peak = 0 }: Snapshot, { goal }: Task): Pick<Snapshot, "error" | "size"> {
  return { error, size: Math.max(size, (decayFloor(goal) * peak) / 4) };
}

function explainFailure(failure: Failure, now: number, maxSteps: number): string {
  const place = `The integration stopped at t = ${brief(now)}`;
  if (failure === "growth") return `${place}, since the solution grows without bound.`;
  if (failure === "steps")
    return `${place}, since it needs more than ${maxSteps} steps: the coefficients, the source or the solution vary too fast for so long a time. Raise maxSteps or the tolerance, or ask for an earlier time.`;
  return `${place}, where no step is short enough. Check that the coefficients and the source are bounded there, and that they give the same value at every call.`;
}

function explainMiss(snapshots: readonly Snapshot[], { times, goal }: Task): string {
  const index = worstIndex(snapshots, goal);
  const { error, size } = snapshots[index];
  return `At t = ${brief(times[index])} the error is about ${brief(error)} in a solution of size ${brief(size)}, and shorter steps do not lower it: rounding allows no better, or the data are noisy or singular in time. Raise tolerance, or set absoluteTolerance.`;
}
