import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { PlanCache } from "./cache.js";
import { complexFft, fastLength } from "./complex.js";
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
    this.roots = scratch.pin(quarterTurns.get(this.length));
    this.twisted = scratch.doubles(2 * this.length);
  }

  /** Writes the N values of x, times `weights` entry by entry if they are given. */
  forward(x: Pointer, values: Pointer, weights: Pointer = 0): void {
    kernels().fftTwist(x, weights, this.roots, this.twisted, this.size, this.length);
    complexFft(this.twisted, values, this.length, "forward");
  }

  /** Multiplies `values` by a `symbol`, or by that of the transposed matrix. `to` may be `values`. */
  weigh(values: Pointer, symbol: Pointer, transposed: boolean, to: Pointer): void {
    kernels().fftWeigh(values, 16, symbol, to, this.length, transposed);
  }

  /** Writes the vector that has these `values` to y. If `weights` are given, it is multiplied by them and may be added. */
  inverse(values: Pointer, y: Pointer, weights: Pointer = 0, add: boolean = false): void {
    complexFft(values, this.twisted, this.length, "inverse");
    kernels().fftUntwist(this.twisted, weights, this.roots, y, this.size, add);
  }

  /** Writes the values of Σ tₘ·zᵐ, for `ahead` numbers t₀, t₁, … at `from` and `behind` numbers …, t₋₁ at `before`. */
  writeSymbol(values: Pointer, from: Pointer, ahead: number, before: Pointer = 0, behind: number = 0): void {
    const { fftCopy, fftWeigh } = kernels();
    const { length } = this;
    withScratch((scratch) => {
      const folded = scratch.zeros(2 * length);
      fftCopy(from, 8, folded, 16, ahead, 1);
      fftCopy(before, 8, folded + 16 * (length - behind) + 8, 16, behind, -1);
      fftWeigh(folded, 16, this.roots, folded, length, false);
      complexFft(folded, values, length, "forward");
    });
  }
}
