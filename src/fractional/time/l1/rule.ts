/**
 * The L1 rule on equal steps: Σ g[n − i]·uⁱ + B·uⁿ = rⁿ for n = 1 … N, where the sum runs over i = 1 … n. Levels
 * are stored one after another, and level n has the index n − 1.
 */
import { invalid } from "../../../core/checks.js";
import type { Progress } from "../../../core/progress.js";
import { gamma } from "../../../core/special.js";
import { addMultiple } from "../../../linalg/vector.js";
import { type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";
import { type Task, unknownsOf, writeState } from "../task.js";

/** The weights of a shorter step may overflow. */
const SHORTEST_STEP = 1e-280;

export interface Rule {
  readonly steps: number;
  /** bₖ = ((k + 1)^(1−α) − k^(1−α))/(τ^α·Γ(2 − α)), the weight of the change over the step that ended k steps ago. */
  readonly memory: Float64Array;
  /** g₀ = b₀ and gₖ = bₖ − bₖ₋₁. */
  readonly weights: Float64Array;
}

export function ruleOf({ order, times }: Task, steps: number): Rule {
  const end = times[times.length - 1];
  if (end / steps < SHORTEST_STEP)
    throw invalid("t", `at least ${SHORTEST_STEP} times settings.steps for the L1 rule`, end);
  const scale = (steps / end) ** order / gamma(2 - order);
  const memory = new Float64Array(steps).map((_, k) =>
    k === 0 ? scale : scale * k ** (1 - order) * Math.expm1((1 - order) * Math.log1p(1 / k)),
  );
  return { steps, memory, weights: memory.map((b, k) => (k === 0 ? b : b - memory[k - 1])) };
}

/** Adds rⁿ, the loads at that step plus bₙ₋₁·u⁰, to each level. */
export function addRightSides(
  levels: Pointer,
  task: Task,
  { steps, memory }: Rule,
  progress: Progress,
): void {
  const { stencil, loads, times } = task;
  const { size } = stencil;
  const stepTimes = memory.map((_, n) => times[times.length - 1] * ((n + 1) / steps));
  withScratch((scratch) => {
    const separated = loads.flatMap((load) => separate(load, stepTimes, size, scratch));
    const terms: Term[] = [{ vector: scratch.copyIn(task.initial), factors: memory }, ...separated];
    const sampled = loads.filter(({ products }) => products === undefined);
    const samples = sampled.map(({ points }) => new Float64Array(points[0].length));
    for (const [n, t] of stepTimes.entries()) {
      const level = levels + 8 * size * n;
      for (const { vector, factors } of terms) addMultiple(level, vector, size, factors?.[n] ?? 1, 0, "real");
      for (const [k, load] of sampled.entries())
        load.addTo(level, load.values.sampleInto(samples[k], ...load.points, t));
      progress((n + 1) / steps);
    }
  });
}

/** A vector, and its factor at each step unless that is 1. */
interface Term {
  readonly vector: Pointer;
  readonly factors: Float64Array | undefined;
}

/** The terms of a load that is known to separate, which is then sampled over the grid only once. */
function separate(load: Load, times: Float64Array, size: number, scratch: Scratch): Term[] {
  return (load.products ?? []).map(({ space, time }) => {
    const vector = scratch.zeros(size);
    load.addTo(vector, space.sample(...load.points, times[0]));
    return { vector, factors: time?.sample(...load.points.map(([first]) => first), times) };
  });
}

/** Adds the levels, which are linear between the steps, to the states. `start` is the level at t = 0. */
export function addToStates(levels: Pointer, start: Pointer, task: Task, steps: number): void {
  const { stencil, times, states } = task;
  const { size } = stencil;
  for (const [k, t] of times.entries()) {
    const place = steps * (t / times[times.length - 1]);
    const after = Math.max(1, Math.ceil(place));
    const level = levels + 8 * size * (after - 1);
    withScratch((scratch) => {
      const sum = scratch.copyIn(unknownsOf(stencil, states[k]));
      addMultiple(sum, level, size, place - (after - 1), 0, "real");
      addMultiple(sum, after > 1 ? level - 8 * size : start, size, after - place, 0, "real");
      writeState(stencil, sum, states[k]);
    });
  }
}
