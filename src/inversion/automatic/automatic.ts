/**
 * The automatic method, for real f: find a vertical line with nothing singular on its right, mark the
 * frequencies where F is not smooth on it, and sum only those. docs/automatic-method.md tells the stages.
 */
import { CACHE_BYTES } from "../../core/cache.js";
import { compile } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { isShallow } from "../../formula/tree.js";
import { Budget } from "./budget.js";
import { ByTerms } from "./by-terms.js";
import { withoutCancellation } from "./cancellation.js";
import { type Estimate, failure } from "./estimate.js";
import { Expander } from "./expansion.js";
import { bandOf } from "./units.js";
import { Whole } from "./whole.js";

/** The analysis holds at most about one complex sample for each evaluation. */
const MOST_KEPT = CACHE_BYTES / 16;

/** The inverse of one transform. It keeps its analysis, so later times in the same octave cost no evaluations. */
export class Automatic {
  private readonly budget = new Budget();
  private inverse: Whole | ByTerms;
  /** The octaves of time that `inverse` has analysed, and the evaluations before it began. */
  private readonly bands = new Set<number>();
  private forgotten = 0;

  constructor(
    private readonly transform: Transform,
    private readonly tolerance: number,
  ) {
    this.inverse = this.freshInverse();
  }

  /** The values of F taken so far. Each term of a formula that is sampled on its own counts too. */
  get evaluations(): number {
    return this.budget.used;
  }

  /** f at each of the `times`, which are finite and not negative, from at most `allowance` new evaluations. */
  at(times: ArrayLike<number>, allowance: number): Estimate[] {
    if (this.budget.used - this.forgotten > MOST_KEPT) this.makeRoomFor(times);
    const { budget, inverse } = this;
    return budget.capped(allowance, () => {
      const estimates: Estimate[] = [];
      for (let k = 0; k < times.length; k++) {
        this.bands.add(bandOf(times[k]));
        estimates.push(budget.attempt(() => inverse.at(times[k])) ?? failure("budget"));
      }
      return estimates;
    });
  }

  /** Forgets the analysis, unless it already covers the `times`. */
  private makeRoomFor(times: ArrayLike<number>): void {
    if (Array.from(times).every((t) => this.bands.has(bandOf(t)))) return;
    this.inverse = this.freshInverse();
    this.bands.clear();
    this.forgotten = this.budget.used;
  }

  private freshInverse(): Whole | ByTerms {
    const { transform, tolerance, budget } = this;
    const expression = transform.expression && withoutCancellation(transform.expression);
    const isRewritten = expression !== undefined && expression !== transform.expression;
    const whole = new Whole(isRewritten ? compile(expression) : transform, tolerance, budget);
    const expander = expression && isShallow(expression) ? new Expander(expression) : undefined;
    return expander?.isCompound ? new ByTerms(expander, whole, tolerance, budget) : whole;
  }
}
