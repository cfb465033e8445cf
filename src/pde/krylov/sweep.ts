/** One pass from 0 to the last time, in as many steps as it takes. */
import type { Progress } from "../../core/progress.js";
import { Arnoldi } from "../../linalg/arnoldi.js";
import { doublesIn } from "../../linalg/operator.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { allowedError, type Goal, type Piece, type System } from "../system.js";
import type { Space } from "./approximation.js";
import { type Enclosure, edgeAt } from "./enclosure.js";
import type { Generator } from "./generator.js";
import { CLEAN, type Ledger, ledgerWithin } from "./ledger.js";
import { ShiftControl } from "./shift-control.js";
import { type Demand, type Step, takeStep } from "./step.js";

export interface Plan {
  readonly goal: Goal;
  /** The share of the goal that the steps may use up, and the relative precision of a fitted forcing. */
  readonly tightness: number;
  readonly precision: number;
  /** Whether this pass checks an earlier one, and so leaves nothing to chance. */
  readonly confirming: boolean;
  /** The product of shift and step to aim for, and lower bounds for the first shift and for all. */
  readonly product: number;
  readonly leastShift: number;
  readonly floorShift: number;
  readonly maxSteps: number;
  readonly basisLimit: number | undefined;
  readonly progress: Progress;
}

/** u at one of the times. */
export interface Reading extends Ledger {
  readonly index: number;
  /** It lasts until the next reading. */
  readonly state: Pointer;
  readonly size: number;
  /** The largest ‖u‖∞ so far. */
  readonly peak: number;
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
const RAPID_GROWTH = 1e4;

export class Sweep {
  now = 0;
  /** The shift that would resolve all that the first step met. */
  resolvingShift = 0;
  /** How fast the solution changed at the end, relative to its length. */
  activity = 0;
  ledger = CLEAN;
  /** Whether the last step ended where a piece of the forcing did. */
  ledByForcing = false;
  steps = 0;
  private next = 0;
  private peak = 0;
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
        : Math.max(24, Math.min(plan.basisLimit ?? BASIS_LIMIT, Math.floor(BASIS_BYTES / (8 * doubles))));
    this.control = new ShiftControl(plan.product, plan.leastShift, plan.floorShift);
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
    if (!(length < Infinity)) return "overflow";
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

    // Cutting the step again and again would only creep up on the largest double.
    if (step.span < span && length > 1e290 && !(step.approximation.length(2 * step.span) < Infinity))
      return "overflow";
    this.ledByForcing = step.span === span && this.piece.misfit !== undefined;
    if (step.span === span) control.completed();
    else this.noteCut(step.span, step.approximation.length(step.span) > RAPID_GROWTH * length);
    this.accept(step, length, step.span === span ? target : now + step.span);
    return undefined;
  }

  private retry(stiffness: number): undefined {
    this.control.failed(this.generator.shift, stiffness);
    return undefined;
  }

  /** A larger basis is no help where it is growth that cuts the steps. */
  private noteCut(span: number, growing: boolean): void {
    const { size, shift } = this.generator;
    const steady = !growing && span < 2 * (this.control.lastCut ?? 0);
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
        (steps > 0 && this.ledger.certain && this.growth !== undefined),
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
  private accept(step: Step, length: number, target: number): void {
    const { approximation, span } = step;
    const { generator, work, now, times } = this;
    const first = this.next;
    while (this.next < times.length && times[this.next] <= target) this.next++;
    const stops = times.slice(first, this.next).map((time) => time - now);
    if (times[this.next - 1] !== target) stops.push(span);
    approximation.prepare(stops);
    if (this.steps === 0) this.resolvingShift = approximation.stiffness / (approximation.exact ? 2 : 30) || 0;
    if (target === this.end) this.activity = approximation.activity(span) || 0;
    const { doubles, shift } = generator;
    const conditions = { length, doubles, shift, growth: this.growth, misfitRate: this.misfitRate() };
    const ledgerAt = ledgerWithin(this.ledger, step, conditions);
    for (const [k, time] of stops.entries()) {
      const largest = approximation.write(time, work);
      this.peak = Math.max(this.peak, largest);
      this.ledger = ledgerAt(time, work, largest);
      if (first + k === this.next) break;
      const size = Math.max(largest, this.forcedSize(now + time));
      const writeSlope = (out: Pointer): void => approximation.writeSlope(time, out);
      this.take({ ...this.ledger, index: first + k, state: work, size, peak: this.peak, writeSlope });
    }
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
    const { state, times, generator, ledger } = this;
    this.ledger = { ...ledger, error: ledger.error + this.misfitRate() * (target - this.now) };
    const writeSlope = (out: Pointer): void => fillDoubles(out, generator.doubles, 0);
    for (; this.next < times.length && times[this.next] <= target; this.next++) {
      this.take({ ...this.ledger, index: this.next, state, size: 0, peak: this.peak, writeSlope });
    }
    this.now = target;
    this.steps++;
    return undefined;
  }
}
