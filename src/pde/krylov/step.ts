/** One step: a Krylov space grows until it covers the time asked for, or else the step is cut to what it covers. */
import type { Scratch } from "../../wasm/scratch.js";
import { Approximation, INVARIANT, type Space } from "./approximation.js";
import type { Projection } from "./projection.js";

export interface Demand {
  /** The times inside the step at which u is wanted, ascending. */
  readonly outputs: readonly number[];
  /** The most vectors to use. */
  readonly limit: number;
  /** Whether the step must also rule out what the space may be hiding. */
  readonly strict: boolean;
  /** Whether a step that is cut must, in any case. */
  readonly strictIfCut: boolean;
  /** Whether rounding in an invariant space is a reason to cut the step. */
  readonly mindsNoise: boolean;
  /** The length to try first if the step must be cut. */
  readonly guess: number | undefined;
  /** The error allowed at `time`, if u has the maximum norm `size` there. */
  allowed(time: number, size: number): number;
  /** ‖u‖∞ at `time`. */
  sizeOf(approximation: Approximation, time: number): number;
  /** Called after each new vector. */
  tick(): void;
}

export interface Step {
  readonly approximation: Approximation;
  /** How far it holds; 0 if no step can be taken with this shift. */
  readonly span: number;
  /** Whether nothing that matters can be hidden. */
  readonly certain: boolean;
}

/** Ratios of errors to what is allowed. `hidden` is looked at only once `change` passes. */
interface Verdict {
  readonly change: number;
  readonly hidden: number;
}

/** Returns undefined if a vector was not finite. The Arnoldi process has been started. */
export function takeStep(space: Space, demand: Demand, scratch: Scratch): Step | undefined {
  const { arnoldi, generator, span } = space;
  let earlier: Projection | undefined;
  let before: { steps: number; hidden: number } | undefined;
  for (let due = 4, largest = 0; ; ) {
    const below = arnoldi.step(generator.apply);
    if (!Number.isFinite(below)) return undefined;
    demand.tick();
    const { steps } = arnoldi;
    const last = arnoldi.exhausted || steps >= demand.limit;
    largest = Math.max(largest, below);
    if (!last && steps < due && below > INVARIANT * (steps === 1 ? 1 : largest)) continue;

    const approximation = new Approximation(space, earlier, scratch);
    let { change, hidden } = judge(approximation, demand, span);
    if (hidden <= 1) {
      approximation.probeClusters(span);
      hidden = judge(approximation, demand, span).hidden;
    }
    if (hidden <= 1) return { approximation, span, certain: true };
    if (change <= 1 && !demand.strict) {
      const rate = before ? Math.log(before.hidden / hidden) / (steps - before.steps) : Infinity;
      const inReach = Math.log(hidden) <= rate * (demand.limit - steps);
      if (last || !inReach) return { approximation, span, certain: false };
      before = { steps, hidden };
    }
    if (last) return cutStep(approximation, space, demand);
    if (approximation.length(span) < Infinity || demand.guess !== undefined || steps + 16 >= demand.limit) {
      earlier = approximation.projection;
    }
    due = nextCheck(steps, demand.limit, change > 1e5 && demand.guess !== undefined);
  }
}

/** Checks cost the cube of the size, so they thin out. One always comes shortly before the limit. */
function nextCheck(steps: number, limit: number, farOff: boolean): number {
  const due = steps + Math.max(4, Math.floor(farOff || steps > 64 ? steps / 2 : steps / 8));
  return steps >= limit - 4 ? limit : due > limit - 8 ? limit - 4 : due;
}

/** Judges the end of a step of `span`, and a few of the outputs inside it. */
function judge(approximation: Approximation, demand: Demand, span: number): Verdict {
  const inside = demand.outputs.filter((time) => time < span);
  const samples =
    inside.length <= 3 ? inside : [0, inside.length >> 3, inside.length >> 1].map((k) => inside[k]);
  const limits = new Map<number, number>();
  let change = 0;
  for (const time of [span, ...samples]) {
    const length = approximation.length(time);
    if (!(length < Infinity)) return { change: Infinity, hidden: Infinity };
    const noisy = approximation.exact && demand.mindsNoise;
    const error = Math.max(approximation.change(time), noisy ? approximation.noise(time) / 8 : 0);
    const limitFor = (size: number): number => demand.allowed(time, size) + approximation.resolution(time);
    // The length bounds the maximum norm, which takes a pass over the basis to find.
    const limit = limitFor(error <= limitFor(length) ? demand.sizeOf(approximation, time) : length);
    change = Math.max(change, error / limit);
    if (!(change <= 1)) return { change, hidden: Infinity };
    limits.set(time, limit);
  }
  let hidden = 0;
  for (const [time, limit] of limits) {
    hidden = Math.max(hidden, approximation.hidden(time) / limit, approximation.hiddenGrowth(time) / limit);
  }
  return { change, hidden };
}

/** Searches for the longest step that the full space covers. */
function cutStep(approximation: Approximation, { generator, span: whole }: Space, demand: Demand): Step {
  const pace = generator.inverted ? generator.shift : 4 * approximation.stiffness;
  const strict = demand.strict || demand.strictIfCut;
  let found: Step = { approximation, span: 0, certain: false };
  const covers = (span: number): boolean => {
    const { change, hidden } = judge(approximation, demand, span);
    if (!((strict ? hidden : change) <= 1)) return false;
    found = { approximation, span, certain: hidden <= 1 };
    return true;
  };
  let span = Math.min(0.7 * whole, demand.guess ?? 30 / pace);
  if (covers(span)) {
    for (let ratio = 1.2; span * ratio < whole && covers(span * ratio); ratio **= 1.5) span *= ratio;
  } else {
    for (let ratio = 1.2; span * pace > 1 && !covers(span / ratio); ratio = Math.min(3, ratio ** 2))
      span /= ratio;
  }
  return found;
}
