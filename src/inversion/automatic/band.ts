/** Stage 5: f at the times of one band, moving the line where that keeps the digits of a tiny value. */
import { type Estimate, failure } from "./estimate.js";
import type { Examined } from "./examine.js";
import { Line, type LineSum } from "./line.js";
import { findBaseLine, findLeftLine } from "./line-search.js";
import type { Sampler } from "./sampler.js";
import type { Trouble } from "./trouble.js";
import { MARGIN } from "./units.js";

/** The most steps to the right; each is √2 times as long as the last. */
const MOST_STEPS = 40;

/** Before this band, the nodes overflow. */
const FIRST_BAND = -1000;
/** After this band, the Cauchy test no longer reaches frequencies of ordinary size. */
const LAST_BAND = 460;

/** A place on the walk to the right. */
interface Step {
  readonly c: number;
  readonly height: number;
  line?: Line;
}

/** Analyses a band, and returns f as a function of τ in (½, 1]. */
export function analyseBand(sampler: Sampler, tolerance: number): (tau: number) => Estimate {
  const base = sampler.band < FIRST_BAND ? "extreme-time" : findBaseLine(sampler);
  if (typeof base === "string") return () => failure(base);
  const band = new Band(sampler, base, tolerance);
  if (band.isAdvanced()) return () => failure("advance");
  return band.isTooSteep() ? () => failure("too-steep") : (tau) => band.at(tau);
}

class Band {
  private readonly steps: Step[];
  /** a·|G(c + i/2)|, a damped mean of f that stands for its size where f itself is nearly zero. */
  private readonly mean: number;
  private left: { readonly found: Examined | undefined } | undefined;

  constructor(
    private readonly sampler: Sampler,
    private readonly base: Examined,
    private readonly tolerance: number,
  ) {
    const { line } = base;
    this.steps = [{ c: line.c, height: sampler.height(line.c), line }];
    this.mean = MARGIN * Math.exp(this.steps[0].height) || 0;
  }

  /**
   * Whether f starts before τ = −1, which the sum's test of causality cannot see and its aliasing turns into a later
   * onset. G then outgrows eᶻ beside the line, and also far away, where a callback overflows.
   */
  isAdvanced(): boolean {
    const [first, next] = [this.step(0), this.step(1)];
    if (!(first.height > -Infinity && next.height - first.height > next.c - first.c)) return false;
    const far = 2 ** 40 * first.c;
    return !(this.sampler.height(far) - first.height < far);
  }

  /**
   * Whether G falls ever faster to the right, as 1/Γ does. The rate at which a transform falls settles at the time
   * when f starts, so the walk to the right would take such a G for that of an f that has not yet risen.
   */
  isTooSteep(): boolean {
    const { sampler } = this;
    const [first, next] = [this.step(0), this.step(1)];
    if (!(first.height - next.height > 0.25 * (next.c - first.c))) return false;
    const rateAt = (c: number): number => (sampler.height(c) - sampler.height(2 * c)) / c;
    const [near, far] = [rateAt(2 ** 10 * first.c), rateAt(2 ** 20 * first.c)];
    return near > 0.25 && far > 1.1 * near && far < Infinity;
  }

  at(tau: number): Estimate {
    const { base, sampler, tolerance, mean } = this;
    const { step, sum } = this.sumOnRight(tau);
    let { error } = sum;
    let trouble = this.troubleOf(sum);
    if (base.omitted) {
      const omitted = Math.exp(base.omitted.logSize + (base.line.c - MARGIN) * tau);
      if (omitted > error) trouble = base.omitted.trouble;
      error += omitted;
    }

    if (sampler.band > LAST_BAND) [error, trouble] = [Infinity, "extreme-time"];

    const hasDecayed = error > tolerance * sum.amplitude && sum.amplitude < 1e-3 * mean;
    const left = hasDecayed && base.isComplete && step === 0 ? this.sumOnLeft(tau) : undefined;
    const shiftedLeft = left !== undefined && left.error < error && Math.abs(left.value - sum.value) <= error;
    const value = shiftedLeft ? left.value : sum.value;
    // The base line's error stays: the shift may have crossed a pole too faint to see, such as 1e-17/s.
    if (shiftedLeft) error += Math.abs(value - sum.value);

    return {
      value,
      error: Number.isFinite(value) && !Number.isNaN(error) ? error : Infinity,
      scale: Math.max(sum.amplitude, mean),
      horizon: base.horizon * sampler.toS,
      growth: (base.line.c - MARGIN) * sampler.toS,
      trouble,
      shiftedLeft,
    };
  }

  private troubleOf({ value, trouble }: LineSum): Trouble {
    if (Math.abs(value) === Infinity) return "range";
    const lineIsFarRight = this.base.line.c > MARGIN + 10;
    return lineIsFarRight && trouble === "rounding" && this.tolerance >= 1e-10 ? "faint-growth" : trouble;
  }

  private sumOnRight(tau: number): { step: number; sum: LineSum } {
    const { tolerance, mean } = this;
    let { step, isSaddle } = this.walkRight(tau);
    let sum = this.line(step).sum(tau, tolerance, isSaddle ? 0 : tolerance * mean);
    // With no saddle, f is below anything that the line can resolve, and the value is only an upper bound.
    if (!isSaddle) return { step, sum: { ...sum, error: sum.error + Math.abs(sum.value) } };

    // The walk reads G near the real axis, which misleads if G has a zero there, or peaks far from it.
    const cancels = ({ error, amplitude, trouble }: LineSum): boolean =>
      (trouble === "rounding" || trouble === "noise") &&
      error > Math.max(tolerance, 1e-11) * Math.max(amplitude, mean);
    for (const direction of [-1, 1]) {
      while (cancels(sum) && step + direction >= 0 && step + direction < MOST_STEPS) {
        const next = this.sampler.source.budget.attempt(() =>
          this.line(step + direction).sum(tau, tolerance, 0),
        );
        if (!next || !(next.error < 0.7 * sum.error)) break;
        [step, sum] = [step + direction, next];
      }
    }
    return { step, sum };
  }

  /** Before f has risen, e^{cτ}·|G| falls to the right. Its minimum is the line with the least cancellation. */
  private walkRight(tau: number): { step: number; isSaddle: boolean } {
    const { sampler } = this;
    const underflow = sampler.isFormula ? -Infinity : -660 - sampler.band * Math.LN2;
    let step = 0;
    for (; step < MOST_STEPS; step++) {
      const [here, next] = [this.step(step), this.step(step + 1)];
      const size = here.c * tau + here.height;
      if (!Number.isFinite(next.height) || next.height < underflow || size < -800) break;
      if (next.c * tau + next.height > size - 0.5) return { step, isSaddle: true };
    }
    // If there was no first step to take, the base line will do, unless all of it is near underflow.
    return { step, isSaddle: step === 0 && this.base.line.first.exponent + sampler.band > -900 };
  }

  private line(j: number): Line {
    const step = this.step(j);
    step.line ??= new Line(this.sampler, step.c, this.base.line.filter);
    return step.line;
  }

  private step(j: number): Step {
    while (j >= this.steps.length) {
      const c = this.steps[0].c + MARGIN * (2 ** (this.steps.length / 2) - 1);
      this.steps.push({ c, height: this.sampler.height(c) });
    }
    return this.steps[j];
  }

  /** The shift only adds digits to a value that is already within its error, so a spent budget may skip it. */
  private sumOnLeft(tau: number): LineSum | undefined {
    const { sampler } = this;
    this.left ??= sampler.source.budget.attempt(() => ({ found: findLeftLine(sampler, this.base.line.c) }));
    return this.left?.found?.line.sum(tau, this.tolerance, 0);
  }
}
