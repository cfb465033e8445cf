/** One pass of Radau steps from 0 to the last time. Steps end on the breakpoints, the jumps and all but crowded outputs. */
import type { Progress } from "../../../core/progress.js";
import { firstAbove } from "../../../core/search.js";
import { maxNorm } from "../../../linalg/vector.js";
import { decayFloor } from "../../../pde/methods/floor.js";
import { allowedError, type Snapshot } from "../../../pde/system.js";
import { type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { Frame, findJump } from "./frames.js";
import { leniencyOf } from "./leniency.js";
import type { Lookout } from "./lookout.js";
import { precisionOf } from "./precision.js";
import type { RadauRule } from "./radau-rule.js";
import { roughnessOf } from "./roughness.js";
import { Stages } from "./stages.js";

export interface Plan {
  readonly rule: RadauRule;
  /** The share of the goal that the estimate of each step may reach. */
  readonly tightness: number;
  /** After the start or a break, steps within this share of the way to the next output may be held to less. */
  readonly transient: number;
  /** For each output, a size below which u need not be followed to relative accuracy on the way there. */
  readonly floors: readonly number[];
  readonly lookout: Lookout;
  /** The breakpoints and the jumps found so far, ascending. A pass adds to them. */
  readonly breaks: number[];
  readonly progress: Progress;
}

export type Failure = "growth" | "steps" | "breakdown";

/** The ends of a step are sampled this far inside, relative to t, so that a jump there belongs to the neighbour. */
const INSET = 8 * Number.EPSILON;
/** The data may be singular at 0 or at a break, so a step from there is first sampled at this share of its length. */
const BREAK_INSET = 1e-9;
/** A stretch that is this short beside t, or in itself, is passed over. */
const NEGLIGIBLE = 8 * INSET;
const SHORTEST = 1e-280;
/** The first step, as a share of the first time, at a tightness of 1. Passes that began alike would share its error. */
const FIRST_SHARE = 3e-3;
const [MOST_SHRINKING, MOST_GROWTH, SAFETY] = [0.1, 6, 0.85];
/** The residual of the stage equations as a share of the step's tolerance, and the least that either can be. */
const SOLVE_SHARE = 0.01;
const [FINEST_SOLVE, FINEST_STEP] = [1e-15, 1e-13];
/** Data that are a polynomial to this share of the step's tolerance need no closer look. */
const SMOOTH = 0.01;
/** What the steps leave may add up to this many times what one is allowed. */
const PILING = 2;
/** No solution comes near this many times ‖u(0)‖ + t·‖source‖. */
const RUNAWAY = 1e3;
/** Where a source makes u pass through zero, this share of its size a step earlier stands for its size. */
const CROSSING_SHARE = 0.01;
/** A jump is found by a try that fails, so there may be this many tries for each step allowed. */
const TRIES = 3;

export class March {
  now = 0;
  /** The largest ‖u‖∞ so far. */
  peak: number;
  private size: number;
  private sizeBefore = 0;
  /** When the last step began, and its error. */
  private before = 0;
  private error = 0;
  /** The longest step that is accurate throughout, and not only at its end. */
  private reach = 0;
  private strongest = 0;
  private next = 0;
  private lastBreak = 0;
  private steps = 0;
  private attempts = 0;
  private step: number;
  private readonly frames: Frame[];
  private readonly stages: Stages;
  private readonly end: number;
  /** The relative error that a step may make. */
  private readonly precision: number;

  constructor(
    private readonly task: Task,
    private readonly plan: Plan,
    scratch: Scratch,
  ) {
    this.end = task.times[task.times.length - 1];
    this.precision = Math.max(FINEST_STEP, plan.tightness * precisionOf(task));
    this.step = FIRST_SHARE * plan.tightness * task.times[0];
    this.size = this.peak = maxNorm(task.initial, task.size);
    this.frames = plan.rule.nodes.map(() => new Frame(task, scratch));
    this.stages = new Stages(plan.rule, this.frames, task, () => plan.progress(this.now / this.end), scratch);
  }

  /** Hands over u at each time in turn. Returns why it stopped, if that was early. */
  run(take: (index: number, reading: Snapshot) => void): Failure | undefined {
    const { times, maxSteps, breakpoints } = this.task;
    const initial = this.size;
    for (; this.next < times.length; this.next++) {
      while (this.now < times[this.next]) {
        const budget = maxSteps + this.next + breakpoints.length;
        if (this.steps >= budget || this.attempts >= TRIES * budget) return "steps";
        if (!this.advance()) return "breakdown";
        if (this.peak > RUNAWAY * (initial + this.now * this.strongest)) return "growth";
        this.plan.progress(this.now / this.end);
      }
      withScratch((scratch) => take(this.next, this.readingAt(times[this.next], scratch)));
    }
    return undefined;
  }

  /** u at a time in the last step. Two passes can err alike by chance, so its error rests on what the steps were allowed. */
  private readingAt(time: number, scratch: Scratch): Snapshot {
    let { state } = this.stages;
    if (this.now - time > NEGLIGIBLE * this.now + SHORTEST) {
      state = scratch.doubles(this.task.size);
      this.stages.interpolate((time - this.before) / (this.now - this.before), state);
    }
    const size = Math.max(maxNorm(state, this.task.size), CROSSING_SHARE * this.sizeBefore);
    const exposed = Math.max(size, this.stages.exposure.heightAt(state));
    const unseen = PILING * this.plan.tightness * allowedError(this.task.goal, exposed);
    return { state, error: Math.max(this.error, unseen), size, peak: this.peak };
  }

  /** Tries one step. Returns false if it cannot be made any shorter. */
  private advance(): boolean {
    const { now, stages, plan, task } = this;
    const shortest = Math.max(NEGLIGIBLE * now, SHORTEST);
    const stop = this.nextStop();
    if (stop - now <= shortest) return this.moveTo(stop);
    const planned = Math.max(this.step, shortest);
    const aim = stop - now <= 1.1 * planned ? stop : now + Math.min(planned, (stop - now) / 2);
    const target = this.sampleUpTo(aim);
    const step = target - now;
    this.attempts++;
    const estimate = stages.attempt(step, Math.max(FINEST_SOLVE, SOLVE_SHARE * this.precision));
    const size = maxNorm(stages.result, task.size);
    const passing = target > task.times[this.next];
    const allowed = this.allowed((passing ? Math.min : Math.max)(size, this.size));
    const excess = this.weighed(estimate / allowed, target);
    const factorFor = (ratio: number): number => SAFETY * ratio ** (-1 / (plan.rule.stages + 1));
    this.reach = step * Math.min(MOST_GROWTH, factorFor(estimate / allowed));
    if (!(excess <= 1)) return this.reject(target, factorFor(excess)) || planned > shortest;

    this.accept(size);
    this.error = excess * allowed;
    this.step = Math.min(factorFor(excess) * step, Math.max(MOST_GROWTH * step, planned));
    if (target < aim) this.step = Math.min(this.step, plan.lookout.spacing / 4);
    return this.moveTo(target);
  }

  /** The next break or output. Outputs so close together that one step can interpolate them count as their last. */
  private nextStop(): number {
    const { now, next } = this;
    const { times } = this.task;
    const { breaks } = this.plan;
    const last = firstAbove(times, now + Math.min(this.reach, this.step)) - 1;
    return Math.min(times[Math.max(next, last)], breaks[firstAbove(breaks, now)] ?? Infinity);
  }

  private accept(size: number): void {
    const { task } = this;
    this.stages.accept();
    task.work.steps++;
    this.steps++;
    [this.sizeBefore, this.size] = [this.size, size];
    this.before = this.now;
    this.peak = Math.max(this.peak, size);
    this.strongest = Math.max(this.strongest, ...this.frames.map(({ source }) => maxNorm(source, task.size)));
  }

  private moveTo(time: number): true {
    const { breaks } = this.plan;
    this.now = time;
    if (breaks[firstAbove(breaks, time) - 1] === time) this.lastBreak = time;
    return true;
  }

  /** Samples the data of a step to `aim`, or to the first time that the step would misjudge, and returns its end. */
  private sampleUpTo(aim: number): number {
    const { now, frames } = this;
    const { rule, lookout } = this.plan;
    for (let target = aim; ; ) {
      const step = target - now;
      const inset = Math.max(INSET * now, now === this.lastBreak ? BREAK_INSET * step : 0);
      const [first, last] = [now + inset, target - INSET * target];
      for (const [k, frame] of frames.entries())
        frame.sample(Math.min(last, Math.max(first, now + rule.nodes[k] * step)));
      const surprise = lookout.surprise(frames, rule, now, step);
      if (surprise === undefined || surprise - now <= NEGLIGIBLE * now) return target;
      target = surprise;
    }
  }

  /** Prepares the next try. Returns whether a jump was found, on which it will end. */
  private reject(target: number, factor: number): boolean {
    const { breaks } = this.plan;
    const jump = findJump(this.frames, this.task);
    if (jump === undefined) this.step = (target - this.now) * Math.max(MOST_SHRINKING, factor || 0);
    else breaks.splice(firstAbove(breaks, jump), 0, jump);
    return jump !== undefined;
  }

  /** The estimate allowed for a step, where u has the given size. */
  private allowed(size: number): number {
    const { goal } = this.task;
    const { tightness, floors } = this.plan;
    const reference = Math.max(size, floors[this.next], decayFloor(goal) * this.peak);
    return Math.max(tightness * allowedError(goal, reference), FINEST_STEP * reference);
  }

  /** What counts of the `excess` of a step to `target`. What a step misses of the data does not die out. */
  private weighed(excess: number, target: number): number {
    const { task, plan, precision } = this;
    const { stages } = plan.rule;
    const { seen, missed } = roughnessOf(this.frames, plan.rule, SMOOTH * precision, task);
    // A kink can lie just where the estimate is blind to it.
    if (missed > Math.max(seen, precision)) return (excess * missed) / seen;
    const ahead = task.times[this.next] - target;
    if (ahead < 0) return excess;
    const place = { step: target - this.now, ahead, behind: target - this.lastBreak };
    const rest = excess / leniencyOf(place, stages, precision, plan.transient);
    return Math.min(excess, Math.max(rest, (missed / precision) ** ((stages + 1) / (2 * stages))));
  }
}
