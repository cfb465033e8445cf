import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { PlanCache } from "./cache.js";
import { fastLength, fastPlan } from "./complex.js";
import type { MixedRadixPlan } from "./mixed-radix.js";
import { UnitRoots } from "./roots.js";

const quarterTurns = /* @__PURE__ */ new PlanCache(
  (length: number): Resident =>
    new Resident(16 * length, (to) =>
      withScratch((scratch) => new UnitRoots(4 * length, scratch).writePowers(to, length)),
    ),
);

/**
 * Right-angle convolution of real vectors of `size` entries. A vector is known by the values of Σ xⱼ·zʲ at the N
 * roots of z^N = i, zₖ = exp(2πi·(¼ − k)/N). What a product wraps round is then imaginary, so N need only reach
 * `size`, and there is nothing to pad or to untangle.
 */
export class TwistedFft {
  /** N. */
  readonly length: number;
  private readonly plan: MixedRadixPlan;
  private readonly roots: Pointer;
  /** The twisted entries on their way to a transform or back. */
  private readonly twisted: Pointer;

  /** It leaves room for a kernel that reaches up to `reach` ≥ `size` places. */
  constructor(
    private readonly size: number,
    reach: number,
    scratch: Scratch,
  ) {
    this.length = fastLength(reach);
    this.plan = fastPlan(this.length);
    this.roots = scratch.pin(quarterTurns.get(this.length));
    this.twisted = scratch.doubles(2 * this.length);
  }

  /** Writes the N values of x, times `weights` entry by entry if they are given. */
  forward(x: Pointer, values: Pointer, weights: Pointer = 0): void {
    kernels().fftTwist(x, weights, this.roots, this.twisted, this.size, this.length);
    this.plan.run(this.twisted, values, false, 1, 1, 0);
  }

  /** Multiplies `values` by a `symbol`, or by that of the transposed matrix. */
  weigh(values: Pointer, symbol: Pointer, transposed: boolean): void {
    kernels().fftWeigh(values, 16, symbol, values, this.length, transposed);
  }

  /**
   * Writes to y the vector behind `values` that a symbol has weighed. If `weights` are given, it is multiplied by
   * them entry by entry, and may be added to y instead.
   */
  inverse(values: Pointer, y: Pointer, weights: Pointer = 0, add: boolean = false): void {
    this.plan.run(values, this.twisted, true, 1, 1, 0, 1);
    kernels().fftUntwist(this.twisted, weights, this.roots, y, this.size, add);
  }

  /** Writes the values of Σ tₘ·zᵐ/N, for `ahead` numbers t₀, t₁, … at `from` and `behind` numbers …, t₋₁ at `before`. */
  writeSymbol(values: Pointer, from: Pointer, ahead: number, before: Pointer = 0, behind: number = 0): void {
    const { fftCopy, fftWeigh } = kernels();
    const { length } = this;
    withScratch((scratch) => {
      const folded = scratch.zeros(2 * length);
      fftCopy(from, 8, folded, 16, ahead, 1 / length);
      fftCopy(before, 8, folded + 16 * (length - behind) + 8, 16, behind, -1 / length);
      fftWeigh(folded, 16, this.roots, folded, length, false);
      this.plan.run(folded, values, false, 1, 1, 0);
    });
  }
}
