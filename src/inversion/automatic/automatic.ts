/**
 * The automatic method, for real f: find a vertical line with nothing singular on its right, mark the
 * frequencies where F is not smooth on it, and sum only those. docs/automatic-method.md tells the stages.
 */
import { compile } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { Budget } from "./budget.js";
import { ByTerms } from "./by-terms.js";
import { withoutCancellation } from "./cancellation.js";
import { type Estimate, failure } from "./estimate.js";
import { Expander } from "./expansion.js";
import { isShallow } from "./trees.js";
import { Whole } from "./whole.js";

/** The inverse of one transform. It keeps its analysis, so later times in the same octave cost no evaluations. */
export class Automatic {
  private readonly budget = new Budget();
  private readonly inverse: Whole | ByTerms;

  constructor(transform: Transform, tolerance: number) {
    const expression = transform.expression && withoutCancellation(transform.expression);
    const isRewritten = expression !== undefined && expression !== transform.expression;
    const whole = new Whole(isRewritten ? compile(expression) : transform, tolerance, this.budget);
    const expander = expression && isShallow(expression) ? new Expander(expression) : undefined;
    this.inverse = expander?.isCompound ? new ByTerms(expander, whole, tolerance, this.budget) : whole;
  }

  /** The values of F taken so far. Each term of a formula that is sampled on its own counts too. */
  get evaluations(): number {
    return this.budget.used;
  }

  /** f at each of the `times`, which are finite and not negative, from at most `allowance` new evaluations. */
  at(times: ArrayLike<number>, allowance: number): Estimate[] {
    const { budget, inverse } = this;
    return budget.capped(allowance, () => {
      const estimates: Estimate[] = [];
      for (let k = 0; k < times.length; k++) {
        estimates.push(budget.attempt(() => inverse.at(times[k])) ?? failure("budget"));
      }
      return estimates;
    });
  }
}
