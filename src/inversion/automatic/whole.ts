/** The inverse of one transform taken whole, as a black box is. */
import { freezeDelays } from "../../formula/delays.js";
import type { Expression } from "../../formula/expression.js";
import { compile } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { isShallow, nodesOf } from "../../formula/tree.js";
import { analyseBand } from "./band.js";
import type { Budget } from "./budget.js";
import type { Estimate } from "./estimate.js";
import { isSmooth } from "./examine.js";
import { initialValue } from "./origin.js";
import { Sampler, type Source } from "./sampler.js";
import { bandOf, timesPowerOfTwo } from "./units.js";

/** The frequency that a callback is examined up to at the latest of times. */
const CALLBACK_FREQUENCY = 1024;

export class Whole {
  private readonly source: Source;
  private readonly bands = new Map<number, (tau: number) => Estimate>();
  private origin: Estimate | undefined;

  constructor(
    transform: Transform,
    private readonly tolerance: number,
    budget: Budget,
  ) {
    const { expression } = transform;
    const frozen = expression && isShallow(expression) ? freezeDelays(expression) : expression;
    this.source = {
      transform,
      frozen: frozen === expression ? undefined : frozen && compile(frozen, 2),
      frequency: expression ? frequencyBound(expression) : CALLBACK_FREQUENCY,
      budget,
    };
  }

  /** f(t) for t > 0, or f(0+). */
  at(t: number): Estimate {
    if (t === 0) {
      this.origin ??= initialValue(this.source);
      return this.origin;
    }
    const k = bandOf(t);
    let band = this.bands.get(k);
    if (!band) {
      band = analyseBand(this.sampler(k), this.tolerance);
      this.bands.set(k, band);
    }
    return band(timesPowerOfTwo(t, -k));
  }

  /** Whether f neither grows nor oscillates, nor has a jump, as seen from band `k`. */
  isSmooth(k: number): boolean {
    return isSmooth(this.sampler(k));
  }

  get hasDelays(): boolean {
    return this.source.frozen !== undefined;
  }

  /** Whether F grows exponentially, as I₀(s) does, so that f starts before t = 0 by a share of `time`. */
  startsEarly(time: number): boolean {
    const sampler = this.sampler(bandOf(time));
    const farther = sampler.height(2 ** 40);
    return farther !== -Infinity && !(farther - sampler.height(2 ** 39) < 50);
  }

  sampler(k: number): Sampler {
    return new Sampler(this.source, k);
  }
}

/** The singularities of a formula seldom lie farther out than the ratio of its extreme constants. */
function frequencyBound(expression: Expression): number {
  let [least, greatest] = [1, 1];
  for (const node of nodesOf(expression)) {
    const size = (node.kind === "number" && Math.abs(node.re) + Math.abs(node.im)) || 1;
    [least, greatest] = [Math.min(least, size), Math.max(greatest, size)];
  }
  return (8 * greatest) / least;
}
