import { cached } from "../../core/cache.js";
import type { Transform } from "../../formula/transform.js";
import { heapDoubles } from "../../wasm/heap.js";
import { type Split, withScratch } from "../../wasm/scratch.js";
import { Budget } from "./budget.js";
import type { Trouble } from "./trouble.js";
import { timesPowerOfTwo } from "./units.js";

/** A transform, with what the analysis may know about it beforehand. */
export interface Source {
  readonly transform: Transform;
  /** For a formula with delays: itself, with the s inside each delay made a second variable. */
  readonly frozen: Transform | undefined;
  /** A frequency that the analysis should reach however late the time. */
  readonly frequency: number;
  /** The evaluations of the whole call. */
  readonly budget: Budget;
}

/** Samples a transform in the units of one band. */
export class Sampler {
  /** 1/T, which turns z into s. */
  readonly toS: number;
  /** The evaluations for this band. */
  readonly budget: Budget;
  private readonly heights = new Map<number, number>();

  constructor(
    readonly source: Source,
    readonly band: number,
  ) {
    this.toS = timesPowerOfTwo(1, -band);
    this.budget = new Budget(source.budget);
  }

  get isFormula(): boolean {
    return this.source.transform.expression !== undefined;
  }

  /** What to tell the user about a sample that is not finite. */
  get badSample(): Trouble {
    return this.isFormula ? "undefined" : "callback-overflow";
  }

  /**
   * Writes G·2⁻ᵉ at the points `s` to `out`, and returns e.
   *
   * @param delaysAt Where to evaluate the formula's delays instead, if it has any.
   */
  sample(s: Split, count: number, out: Split, delaysAt?: Split): number {
    const { transform, frozen } = this.source;
    this.budget.spend(count);
    const exponent =
      delaysAt && frozen
        ? frozen.evaluateScaled([s, delaysAt], count, out)
        : transform.evaluateScaled(s, count, out);
    return exponent - this.band;
  }

  /** ln |G(c + i/2)|: the size of the mean of e^{−cτ}·f. Off the axis, it is seldom near a zero or a pole. */
  height(c: number): number {
    return cached(this.heights, c, () => {
      const { re, im, exponent } = this.at(c, 0.5);
      return Math.log(Math.sqrt(re * re + im * im)) + exponent * Math.LN2;
    });
  }

  /** Whether G(z̄) differs from conj G(z) by more than noise could explain, so that f is not real. */
  isComplex(c: number): boolean {
    const [above, below] = [this.at(c, 0.5), this.at(c, -0.5)];
    const ratio = 2 ** (below.exponent - above.exponent);
    return Math.hypot(above.re - ratio * below.re, above.im + ratio * below.im) > 1e-6;
  }

  private at(re: number, im: number): { re: number; im: number; exponent: number } {
    return withScratch((scratch) => {
      const block = scratch.doubles(8);
      heapDoubles()[block / 8] = re * this.toS;
      heapDoubles()[block / 8 + 2] = im * this.toS;
      const exponent = this.sample({ re: block, im: block + 16 }, 1, { re: block + 32, im: block + 48 });
      return { re: heapDoubles()[block / 8 + 4], im: heapDoubles()[block / 8 + 6], exponent };
    });
  }
}
