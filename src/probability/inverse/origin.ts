/**
 * What M shows on the real axis near the origin, for a law bounded below.
 *
 * There the fall D(r) = E[1 − exp(−rX)] is concave and rises from 0, so D(r/4) lies between D(r)/4 and D(r).
 * A transform that cancels breaks this rule on its way in, even if it then looks smooth again.
 */
import { complement, type Estimate, NO_ESTIMATE, type Quantity } from "../estimate.js";
import type { Subject } from "./subject.js";

const STEPS = 200;
/** This many widths out, a point depends on M where a transform that is 0/0 at the origin has lost digits. */
const FAR = 1e4;
/** A breach below this is the rounding of any transform. */
const ROUNDING = 64 * Number.EPSILON;

interface Step {
  readonly r: number;
  readonly fall: number;
  /** The largest breach of the rule, here or farther out. */
  readonly drift: number;
}

export class Origin {
  private steps: readonly Step[] | undefined;

  constructor(private readonly subject: Subject) {}

  /** Adds the error of a transform that cancels, to an estimate from a line about 1/x from the origin. */
  withDrift(estimate: Estimate, x: number, quantity: Quantity): Estimate {
    const distance = x - this.subject.low;
    const steps = this.stepsFor(x);
    const drift = 10 * ((steps.find(({ r }) => r * distance < 4) ?? steps.at(-1))?.drift ?? 0);
    return drift > 0
      ? { ...estimate, error: estimate.error + drift / (quantity === 0 ? distance : 1) }
      : estimate;
  }

  /** A tail from Markov's inequality for 1 − exp(−rX). The `best` value so far stands if it obeys that. */
  byBound(x: number, quantity: Quantity, best: Estimate): Estimate {
    const bounds = this.stepsFor(x)
      .filter(({ drift }) => drift === 0)
      .slice(0, -1)
      .map(({ r, fall }) => (2 * Math.abs(fall) + ROUNDING) / -Math.expm1(-r * (x - this.subject.low)));
    if (quantity === 0 || bounds.length === 0) return NO_ESTIMATE;
    const half = Math.min(...bounds) / 2;
    const beyond: Estimate = { value: half, error: half, trouble: "noise" };
    const bound = quantity > 0 ? beyond : complement(beyond, this.subject.mass);
    const gap = Math.abs(best.value - bound.value);
    return gap < half ? { ...best, error: half + gap } : bound;
  }

  /** None unless the law is bounded below, and x is so far out that M near the origin decides it. */
  private stepsFor(x: number): readonly Step[] {
    const { low, centre, spread } = this.subject;
    if (!(x - centre > FAR * (Math.abs(centre - low) + spread))) return [];
    this.steps ??= walkInward(this.subject);
    return this.steps;
  }
}

function walkInward({ moments, low, mass, spread, centre }: Subject): Step[] {
  const first = 1.0123 / (spread + Math.abs(centre - low));
  const points = Float64Array.from({ length: STEPS }, (_, k) => -first * 4 ** -k);
  const { re } = moments.affine(low).sample(points, new Float64Array(STEPS));
  const steps: Step[] = [];
  for (let k = 1, drift = 0; k < STEPS; k++) {
    const [before, fall] = [mass - re[k - 1], mass - re[k]];
    const breach = Math.max(before / 4 - fall, fall - before);
    if (!(breach <= ROUNDING)) drift = Math.max(drift, Math.min(1, breach) || 1);
    steps.push({ r: -points[k], fall, drift });
  }
  return steps;
}
