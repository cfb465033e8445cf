/** A named method's tries, measured against the default method. */
import { SingularMatrixError } from "../../core/errors.js";
import { brief } from "../../core/result.js";
import { doublesIn } from "../../linalg/operator.js";
import { maxDistance } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer } from "../../wasm/scratch.js";
import { allowedError, blankSnapshots, type Solution, worstExcess, worstIndex } from "../system.js";
import { settleOnFloor } from "./floor.js";
import type { Request, Tries } from "./task.js";

/** The check is this much more accurate than the result need be. */
const CHECK_SHARE = 0.1;

/**
 * Takes tries until one passes the check, and returns the best. `confirm` is the default method, run to a
 * share of the tolerance; without it, the first try is returned unchecked.
 */
export function bestOf(
  tries: Tries,
  states: readonly Pointer[],
  task: Request,
  confirm: ((share: number) => Solution) | undefined,
): Solution {
  const { goal, shape, times, scratch } = task;
  const doubles = doublesIn(shape.size, shape.field);
  const next = (excess: number): string | undefined => {
    try {
      return tries.next(excess).value ?? undefined;
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      for (const state of states) fillDoubles(state, doubles, Number.NaN);
      return `It had to solve at an eigenvalue (${error.message}). Change its parameters, or use the default method.`;
    }
  };
  let advice = next(Infinity);
  if (confirm === undefined) {
    const warning =
      "The result is unchecked, since check is false: nothing shows that the method has met the whole spectrum and forcing. Leave check out to have the error measured.";
    const snapshots = states.map((state) => ({ state, error: Infinity, size: 0 }));
    const finite = states.every((state) => maxDistance(state, state, doubles) === 0);
    return {
      snapshots,
      converged: false,
      warnings: finite ? [warning] : [warning, `Some values are not finite. ${advice}`],
    };
  }
  const reference = confirm(CHECK_SHARE);
  const unsure = worstExcess(reference.snapshots, goal) >= 1;
  const snapshots = blankSnapshots(times.length, doubles, false, scratch);
  let best: { excess: number; advice: string } | undefined;
  while (advice !== undefined) {
    const measured = reference.snapshots.map(({ state, error, size, peak }, k) => {
      const apart = maxDistance(state, states[k], doubles);
      return { error: Number.isNaN(apart) ? Infinity : apart + error, size, peak };
    });
    const excess = worstExcess(measured, goal);
    if (best === undefined || excess < best.excess) {
      best = { excess, advice };
      for (const [k, snapshot] of snapshots.entries())
        copyDoubles(states[k], Object.assign(snapshot, measured[k]).state, doubles);
    }
    if (excess <= 1) return { snapshots, converged: true, warnings: [] };
    advice = unsure ? undefined : next(excess);
  }
  if (settleOnFloor(snapshots, task)) return { snapshots, converged: true, warnings: [] };
  if (unsure)
    return {
      snapshots,
      converged: false,
      warnings: [
        "The result cannot be confirmed, since the default method, which checks it, misses the tolerance too.",
        ...reference.warnings,
      ],
    };
  const k = worstIndex(snapshots, goal);
  const miss = `At t = ${brief(times[k])} the result differs from the default method's by ${brief(snapshots[k].error)}, where ${brief(allowedError(goal, snapshots[k].size))} is allowed.`;
  return { snapshots, converged: false, warnings: [`${miss} ${best?.advice}`] };
}
