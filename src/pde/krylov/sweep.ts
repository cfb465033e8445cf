/** One pass from 0 to the last time, in as many steps as it takes. */
import type { Progress } from "../../core/progress.js";
import { Arnoldi } from "../../linalg/arnoldi.js";
import { doublesIn } from "../../linalg/operator.js";
import { norm } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { allowedError, type Goal, type Piece, type System } from "../system.js";
import type { Space } from "./approximation.js";
import { type Enclosure, edgeAt } from "./enclosure.js";
import type { Generator } from "./generator.js";
import { ShiftControl } from "./shift-control.js";
import { type Demand, type Step, takeStep } from "./step.js";

export interface Plan {
  readonly goal: Goal;
  /** The share of the goal that the steps may use up, and the relative precision of a fitted forcing. */
  readonly tightness: number;
  readonly precision: number;
  /** Whether this pass checks an earlier one, and so leaves nothing to chance. */
  readonly confirming: boolean;
  /** The product of shift and step to aim for, and a lower bound for the first shift. */
  readonly product: number;
  readonly leastShift: number;
  readonly maxSteps: number;
  readonly progress: Progress;
}

/** u at one of the times. */
export interface Reading {
  readonly index: number;
  /** It lasts until the next reading. */
  readonly state: Pointer;
  readonly size: number;
  /** The error but for rounding, if errors of earlier steps have grown no faster than is known or supposed. */
  readonly error: number;
  /** A cautious estimate of the error from rounding and from the solves, likewise. */
  readonly rounding: number;
  /** Whether every step so far has ruled out hidden modes. */
  readonly certain: boolean;
  /** Whether `error` rests on no supposition. */
  readonly bounded: boolean;
  writeSlope(out: Pointer): void;
}

export type Failure = "overflow" | "steps" | "breakdown";

/** One space serves the times up to this multiple of the first. */
const WINDOW = 50;
const BASIS_LIMIT = 64;
const BASIS_BYTES = 2 ** 29;
/** A system up to the first size always gets a basis that can span it; one up to the second where that pays. */
const SMALL_SIZE = 100;
const MEDIUM_SIZE = 640;
/** Where the forcing makes u pass through zero, this share of its effect stands for the size of u. */
const FORCED_SHARE = 1e-3;
const MOST_FAILURES = 12;

export class Sweep {
  now = 0;
  /** The shift that would resolve all that the first step met. */
  resolvingShift = 0;
  /** The part of the last error that came from the solves, and from the fit of the forcing. */
  solveError = 0;
  misfitError = 0;
  /** Whether the last step ended where a piece of the forcing did. */
  ledByForcing = false;
  private next = 0;
  private steps = 0;
  private error = 0;
  private rounding = 0;
  private certain = true;
  private limit: number;
  private piece: Piece = { end: 0, chains: [] };
  private readonly end: number;
  private readonly enclosure: Enclosure;
  /** A bound on the logarithmic norm, if it is small enough to be of use. */
  private readonly growth: number | undefined;
  private readonly control: ShiftControl;
  private readonly arnoldi: Arnoldi;
  private readonly state: Pointer;
  private readonly work: Pointer;

  constructor(
    private readonly system: System,
    private readonly generator: Generator,
    private readonly times: readonly number[],
    private readonly plan: Plan,
    private readonly take: (reading: Reading) => void,
    scratch: Scratch,
  ) {
    const { size } = generator;
    const doubles = doublesIn(size, system.field);
    this.end = times[times.length - 1];
    this.enclosure = system.enclosure ?? [];
    const growth = edgeAt(this.enclosure, 0);
    this.growth = growth * this.end <= 5 ? growth : undefined;
    this.limit =
      size <= SMALL_SIZE
        ? size
        : Math.max(24, Math.min(BASIS_LIMIT, Math.floor(BASIS_BYTES / (8 * doubles))));
    this.control = new ShiftControl(plan.product, plan.leastShift);
    this.arnoldi = new Arnoldi(size, system.field, scratch);
    this.state = scratch.doubles(doubles);
    this.work = scratch.doubles(doubles);
    copyDoubles(system.initial, this.state, generator.doubles);
  }

  /** Hands over a reading for each time in turn. Returns why it stopped, if that was early. */
  run(): Failure | undefined {
    for (let failures = 0, mark = 0; this.next < this.times.length; ) {
      const before = this.steps;
      const failure = withScratch((scratch) => this.advance(scratch));
      if (failure) return failure;
      failures = this.steps > before ? 0 : failures + 1;
      if (failures === MOST_FAILURES) return "breakdown";
      if (failures > 0 || this.next === this.times.length) continue;
      if (this.steps >= this.plan.maxSteps) return "steps";
      if (this.steps % 64 !== 0) continue;
      // Give up early if the pace has settled at one that is hopeless.
      const needed = (64 * (this.end - this.now)) / (this.now - mark);
      if (this.now < 3 * mark && needed > 4 * this.plan.maxSteps) return "steps";
      mark = this.now;
    }
    return undefined;
  }

  /** Tries one step. */
  private advance(scratch: Scratch): Failure | undefined {
    const { generator, arnoldi, control, times, now } = this;
    if (now >= this.piece.end)
      this.piece = this.system.source?.piece(now, this.plan.precision) ?? { end: Infinity, chains: [] };
    let last = this.next;
    while (last + 1 < times.length && times[last + 1] <= WINDOW * times[this.next]) last++;
    const target = Math.min(times[last], this.piece.end);
    const span = target - now;
    const shift = control.choose(
      Math.sqrt(span) * Math.sqrt(Math.min(span, times[this.next])),
      generator.shift,
    );
    if (shift !== generator.shift) generator.setShift(shift);

    const reach = Math.min(span, 4 * (control.lastCut ?? span));
    generator.drive.load(
      this.piece.chains,
      now,
      reach,
      generator.response,
      this.state + 8 * generator.doubles,
    );
    const length = arnoldi.start(this.state);
    if (length === 0) return this.rest(target);
    if (!(length < 1e305)) return this.steps > 0 || length === Infinity ? "overflow" : this.retry(0);
    const territory = {
      enclosure: this.enclosure,
      frontier: this.growth ?? 0,
      known: generator.drive.rates,
      exhaustive: generator.size <= SMALL_SIZE,
    };
    const space: Space = { arnoldi, generator, territory, length, span };
    const outputs = times.slice(this.next, last + 1).map((time) => time - now);
    const step = takeStep(space, this.demand(outputs), scratch);
    if (step === undefined || step.span === 0)
      return length > 1e290 ? "overflow" : this.retry(step?.approximation.stiffness ?? 0);

    this.ledByForcing = step.span === span && this.piece.misfit !== undefined;
    if (step.span === span) control.completed();
    else this.noteCut(step.span);
    this.accept(step, length, step.span === span ? target : now + step.span);
    return undefined;
  }

  private retry(stiffness: number): undefined {
    this.control.failed(this.generator.shift, stiffness);
    return undefined;
  }

  private noteCut(span: number): void {
    const { size, shift } = this.generator;
    const steady = span < 2 * (this.control.lastCut ?? 0);
    const remaining = (Math.min(this.end, this.piece.end) - this.now) / span;
    if (steady && size <= MEDIUM_SIZE && remaining > 2 * (size / BASIS_LIMIT) ** 3 && this.steps < 32)
      this.limit = size;
    this.control.cut(shift, span);
  }

  private demand(outputs: number[]): Demand {
    const { plan, now, end, steps } = this;
    const sizeWith = (time: number, largest: number): number =>
      Math.max(largest, this.forcedSize(now + time));
    return {
      outputs,
      limit: this.limit,
      strict:
        plan.confirming ||
        this.limit === this.generator.size ||
        (steps > 0 && this.certain && this.growth !== undefined),
      strictIfCut: this.growth !== undefined,
      mindsNoise: plan.confirming,
      guess: this.control.lastCut,
      // The shares add up to less than 2, however many steps there are.
      allowed: (time, size) =>
        plan.tightness * (time / end + 1 / (steps + 2) ** 2) * allowedError(plan.goal, sizeWith(time, size)),
      sizeOf: (approximation, time) => approximation.write(time, this.work),
      tick: () => plan.progress(now / end),
    };
  }

  private forcedSize(t: number): number {
    return FORCED_SHARE * this.generator.drive.effectAt(t, this.generator.shift);
  }

  /** Reads the outputs of a step, and moves to its end. */
  private accept({ approximation, span, certain }: Step, length: number, target: number): void {
    const { generator, work, now, times } = this;
    const first = this.next;
    while (this.next < times.length && times[this.next] <= target) this.next++;
    const stops = times.slice(first, this.next).map((time) => time - now);
    if (times[this.next - 1] !== target) stops.push(span);
    approximation.prepare(stops);
    if (this.steps === 0) this.resolvingShift = approximation.stiffness / (approximation.exact ? 2 : 30) || 0;
    this.certain &&= certain;
    const bounded = this.certain && (this.error + this.rounding === 0 || this.growth !== undefined);
    const solveError = approximation.solveError(span);
    const solveShare = solveError / approximation.length(span) || 0;
    const misfitRate = this.misfitRate();
    const hiddenGrowth = certain ? approximation.hiddenGrowth(span) : 0;
    const [earlier, earlierRounding] = [this.error, this.rounding];
    let carry = 1;
    for (const [k, time] of stops.entries()) {
      const largest = approximation.write(time, work);
      const reached = approximation.length(time);
      carry =
        this.growth === undefined
          ? reached / length
          : Math.min(Math.exp(this.growth * time), approximation.growth(time));
      const spread = Math.min(1, (2 * largest) / norm(work, generator.doubles) || 1);
      const unresolved = Math.max(
        approximation.change(time),
        certain ? approximation.hidden(time) : 0,
        hiddenGrowth,
      );
      const blurred = Math.min(unresolved, approximation.resolution(time));
      this.rounding =
        earlierRounding * carry +
        spread * (approximation.noise(time) + blurred) +
        solveShare * reached * (time / span);
      this.error =
        earlier * carry +
        (unresolved - blurred) +
        misfitRate *
          Math.max(time, 1 / generator.shift) *
          Math.max(1, Math.min(carry, approximation.growth(time)));
      if (first + k === this.next) break;
      this.take({
        index: first + k,
        state: work,
        size: Math.max(largest, this.forcedSize(now + time)),
        error: this.error,
        rounding: this.rounding,
        certain: this.certain,
        bounded,
        writeSlope: (out) => approximation.writeSlope(time, out),
      });
    }
    this.solveError = this.solveError * carry + solveError;
    this.misfitError = this.misfitError * carry + misfitRate * span;
    copyDoubles(work, this.state, generator.doubles);
    this.now = target;
    this.steps++;
  }

  /** How fast the misfit of the forcing adds to the error. */
  private misfitRate(): number {
    const { misfit } = this.piece;
    if (misfit === undefined || misfit.factor === 0) return 0;
    if (misfit.factor === Infinity) return Infinity;
    return misfit.factor * this.generator.response(misfit.vector).largest * this.generator.shift;
  }

  /** Passes a stretch on which u and the forcing are both zero. */
  private rest(target: number): undefined {
    const { state, certain, times, generator } = this;
    this.error += this.misfitRate() * (target - this.now);
    const { error, rounding } = this;
    const bounded = certain && (error === 0 || this.growth !== undefined);
    const writeSlope = (out: Pointer): void => fillDoubles(out, generator.doubles, 0);
    for (; this.next < times.length && times[this.next] <= target; this.next++) {
      this.take({ index: this.next, state, size: 0, error, rounding, certain, bounded, writeSlope });
    }
    this.now = target;
    this.steps++;
    return undefined;
  }
}
