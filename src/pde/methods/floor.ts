/** A solution that has decayed to the rounding level of its data has no relative accuracy to ask for. */
import { doublesIn } from "../../linalg/operator.js";
import { maxNorm } from "../../linalg/vector.js";
import { allowedError, type Goal, type Snapshot, worstExcess } from "../system.js";
import type { Request } from "./task.js";

/** The error that is always allowed, as a share of the largest ‖u‖∞ so far, and the most that this may be of the tolerance. */
const FLOOR = 1e-12;
const TOLERANCE_SHARE = 0.01;
/** At this level an estimate is itself made of rounding errors, so it is raised, and to no less than the data's. */
const CAUTION = 4;
const DATA_ROUNDING = 16 * Number.EPSILON;

/** The share of its peak below which a solution is not held to relative accuracy. */
export function decayFloor({ relative }: Goal): number {
  return Math.min(FLOOR / relative, TOLERANCE_SHARE);
}

/**
 * Measures the snapshots that miss the goal against the floor instead, where they meet that. Returns
 * whether all are then within what is allowed.
 */
export function settleOnFloor(snapshots: readonly Snapshot[], { goal, system, shape }: Request): boolean {
  const initial = maxNorm(system.initial, doublesIn(shape.size, shape.field));
  for (const snapshot of snapshots) {
    const data = Math.max(initial, snapshot.peak ?? 0);
    const size = data * decayFloor(goal);
    const error = Math.max(CAUTION * snapshot.error, DATA_ROUNDING * data);
    if (snapshot.error > allowedError(goal, snapshot.size) && error <= goal.relative * size)
      Object.assign(snapshot, { error, size });
  }
  return worstExcess(snapshots, goal) <= 1;
}
