/**
 * Signs that the differences in space, and not the equation, have shaped a solution.
 *
 * The equation obeys ‖u(t)‖∞ ≤ ‖u(0)‖∞ + t·‖source‖∞, and so do Grünwald's weights. Those of second order do
 * only while none but the diagonal one is negative. At lower orders they overshoot at a front, and where the
 * coefficients change sharply the matrix can have eigenvalues in the right half-plane.
 */
import { largestOf } from "../../core/arrays.js";
import { brief } from "../../core/result.js";
import { maxNorm } from "../../linalg/vector.js";
import { sawtoothAlong } from "../../pde/heat/wiggles.js";
import type { Snapshot, Solution } from "../../pde/system.js";
import { strongestSource } from "./automatic/survey.js";
import type { Task, Weights } from "./model.js";

export interface Symptom {
  /** Whether the values are worthless. If not, they are only rough. */
  readonly unstable: boolean;
  /** What was seen, as the start of a sentence. */
  readonly sight: string;
}

/** The least order at which the weights keep the bound. */
const SAFE_ORDER: Readonly<Record<Weights, number>> = {
  grunwald: 1,
  "weighted-shifted": 1.5616,
  spline: 1.5546,
};
/** The multiples of the bound that count as an overshoot, and as instability. */
const [OVERSHOOT, UNSTABLE] = [1.02, 2];
/** Weights of first order smear a peak, but seldom lower it by this factor. */
const LEAD = 4;
/** A sawtooth is worth a warning from this share of the solution. */
const VISIBLE = 1e-3;

/** `solveStably` gives the solution with Grünwald's weights. It is called only if there is doubt. */
export function symptomOf(
  snapshots: readonly Snapshot[],
  task: Task,
  solveStably?: () => Solution,
): Symptom | undefined {
  const { directions } = task.model;
  if (directions.every(({ order }) => order >= SAFE_ORDER[task.weights])) return undefined;
  const symptom = findExcess(snapshots, task) ?? findWiggles(snapshots, task);
  const uniform = directions.every(
    ({ left, right }) => left.constant !== undefined && right.constant !== undefined,
  );
  if (symptom === undefined || symptom.unstable || uniform || !solveStably) return symptom;
  return findLead(snapshots, solveStably().snapshots, task) ?? symptom;
}

/** A mode that grows, or fails to decay, can rule the solution long before it reaches the bound. */
function findLead(
  snapshots: readonly Snapshot[],
  stable: readonly Snapshot[],
  { times, size }: Task,
): Symptom | undefined {
  for (const [k, { state, error }] of snapshots.entries()) {
    const [own, other] = [maxNorm(state, size), maxNorm(stable[k].state, size)];
    if (!(own - error > LEAD * (other + stable[k].error))) continue;
    const sight = `At t = ${brief(times[k])} the solution reaches ${brief(own)}, where weights of first order give ${brief(other)}`;
    return { unstable: true, sight };
  }
  return undefined;
}

function findExcess(snapshots: readonly Snapshot[], task: Task): Symptom | undefined {
  const { times, size } = task;
  const initial = maxNorm(task.initial, size);
  const heights = snapshots.map(({ state, peak = 0 }) => maxNorm(state, size) || peak);
  if (heights.every((height) => height <= OVERSHOOT * initial)) return undefined;
  const source = strongestSource(task);
  const bounds = times.map((t) => initial + t * source);
  for (const factor of [UNSTABLE, OVERSHOOT]) {
    const k = heights.findIndex((height, k) => height > factor * bounds[k]);
    if (k < 0) continue;
    const sight = `By t = ${brief(times[k])} the solution reaches ${brief(heights[k])}, where the equation allows ${brief(bounds[k])}`;
    return { unstable: factor === UNSTABLE, sight };
  }
  return undefined;
}

function findWiggles(snapshots: readonly Snapshot[], { times, grid, sampler }: Task): Symptom | undefined {
  const k = snapshots.findIndex(({ state, error }) => {
    const values = sampler.unknowns.spread(state);
    const height = Math.max(...grid.map((_, axis) => sawtoothAlong(values, grid, axis)));
    return height > Math.max(error, VISIBLE * largestOf(values));
  });
  if (k < 0) return undefined;
  return { unstable: false, sight: `At t = ${brief(times[k])} the solution wiggles from node to node` };
}
