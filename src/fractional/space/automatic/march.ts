/** One pass of Radau steps from 0 to the last time. Steps end on the outputs, the breakpoints and the jumps. */
import type { Progress } from "../../../core/progress.js";
import { firstAbove } from "../../../core/search.js";
import { maxNorm } from "../../../linalg/vector.js";
import { decayFloor } from "../../../pde/methods/floor.js";
import { allowedError, type Snapshot } from "../../../pde/system.js";
import type { Scratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { Frame, findJump, roughnessOf } from "./frames.js";
import type { Lookout } from "./lookout.js";
import { precisionOf } from "./precision.js";
import type { RadauRule } from "./radau-rule.js";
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
const START_INSET = 1e-9;
/** A stretch that is this short beside t, or in itself, is passed over. */
const NEGLIGIBLE = 8 * INSET;
const SHORTEST = 1e-280;
/** The first step, as a share of the first time, at a tightness of 1. Passes that began alike would share its error. */
const FIRST_SHARE = 3e-3;
const [MOST_SHRINKING, MOST_GROWTH, SAFETY] = [0.1, 6, 0.85];
/** The residual of the stage equations as a share of the step's tolerance, and the least that either can be. */
const SOLVE_SHARE = 5e-3;
const [FINEST_SOLVE, FINEST_STEP] = [1e-15, 1e-13];
/** Data are smooth on a step if they are a polynomial to this many times the tolerance. */
const SMOOTH = 10;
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
  private estimate = 0;
  private strongest = 0;
  private next = 0;
  private lastBreak = 0;
  private steps = 0;
  private attempts = 0;
  private step: number;
  private readonly frames: Frame[];
  private readonly stages: Stages;
  private readonly end: number;

  constructor(
    private readonly task: Task,
    private readonly plan: Plan,
    scratch: Scratch,
  ) {
    this.end = task.times[task.times.length - 1];
    this.step = FIRST_SHARE * plan.tightness * task.times[0];
    this.size = this.peak = maxNorm(task.initial, task.size);
    this.frames = plan.rule.nodes.map(() => new Frame(task, scratch));
    this.stages = new Stages(plan.rule, this.frames, task, () => plan.progress(this.now / this.end), scratch);
  }

  /** Hands over u at each time in turn, with the estimate of the last step as its error. Returns why it stopped, if that was early. */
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
      const size = Math.max(this.size, CROSSING_SHARE * this.sizeBefore);
      take(this.next, { state: this.stages.state, error: this.estimate, size, peak: this.peak });
    }
    return undefined;
  }

  /** Tries one step. Returns false if it cannot be made any shorter. */
  private advance(): boolean {
    const { now, stages, plan, task } = this;
    const stop = Math.min(task.times[this.next], plan.breaks[firstAbove(plan.breaks, now)] ?? Infinity);
    const shortest = Math.max(NEGLIGIBLE * now, SHORTEST);
    if (stop - now <= shortest) return this.moveTo(stop);
    const planned = Math.max(this.step, shortest);
    const aim = stop - now <= 1.1 * planned ? stop : now + Math.min(planned, (stop - now) / 2);
    const target = this.sampleUpTo(aim);
    const step = target - now;
    this.attempts++;
    const estimate = stages.attempt(
      step,
      Math.max(FINEST_SOLVE, SOLVE_SHARE * plan.tightness * precisionOf(task)),
    );
    const size = maxNorm(stages.result, task.size);
    const excess = estimate / this.allowed(target, size);
    const factor = SAFETY * excess ** (-1 / (plan.rule.stages + 1));
    if (!(excess <= 1)) return this.reject(target, factor) || planned > shortest;

    stages.accept();
    task.work.steps++;
    this.steps++;
    [this.sizeBefore, this.size] = [this.size, size];
    this.estimate = estimate;
    this.peak = Math.max(this.peak, size);
    this.strongest = Math.max(this.strongest, ...this.frames.map(({ source }) => maxNorm(source, task.size)));
    this.step = Math.min(factor * step, Math.max(MOST_GROWTH * step, planned));
    if (target < aim) this.step = Math.min(this.step, plan.lookout.spacing / 4);
    return this.moveTo(target);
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
      const [first, last] = [now + Math.max(INSET * now, START_INSET * step), target - INSET * target];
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

  /** The estimate allowed for a step to `target`, where u has the given size. */
  private allowed(target: number, size: number): number {
    const { goal } = this.task;
    const { tightness, floors } = this.plan;
    const reference = Math.max(size, this.size, floors[this.next], decayFloor(goal) * this.peak);
    return (
      this.leniency(target) * Math.max(tightness * allowedError(goal, reference), FINEST_STEP * reference)
    );
  }

  /** What a rough state excites dies out before the next output. What a step misses of the data does not. */
  private leniency(target: number): number {
    const { task, plan } = this;
    const ratio = (plan.transient * (task.times[this.next] - this.now)) / (target - this.lastBreak);
    if (ratio <= 1) return 1;
    return roughnessOf(this.frames, plan.rule, task.size) <= SMOOTH * precisionOf(task) + FINEST_STEP
      ? ratio ** 2
      : 1;
  }
}
