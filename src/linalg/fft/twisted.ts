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
  /** Its entries beyond `size` stay zero. */
  private readonly twisted: Pointer;
  private readonly product: Pointer;
  private readonly image: Pointer;

  /** It leaves room for a kernel that reaches up to `reach` ≥ `size` places. */
  constructor(
    private readonly size: number,
    reach: number,
    scratch: Scratch,
  ) {
    this.length = fastLength(reach);
    this.roots = scratch.pin(quarterTurns.get(this.length));
    this.twisted = scratch.zeros(2 * this.length);
    this.product = scratch.doubles(2 * this.length);
    this.image = scratch.doubles(2 * this.length);
  }

  /** Writes the N values of x, times `weights` entry by entry if they are given. */
  forward(x: Pointer, values: Pointer, weights: Pointer = 0): void {
    kernels().fftTwist(x, weights, this.roots, this.twisted, this.size);
    complexFft(this.twisted, values, this.length, "forward");
  }

  /**
   * Writes to y the product of the vector that has these `values` with the Toeplitz matrix of `symbol`, or with
   * its transpose. If `weights` are given it is multiplied by them entry by entry, and may be added to y instead.
   */
  filter(
    values: Pointer,
    symbol: Pointer,
    transposed: boolean,
    y: Pointer,
    weights: Pointer = 0,
    add: boolean = false,
  ): void {
    kernels().fftWeigh(values, 16, symbol, this.product, this.length, transposed);
    this.inverse(y, weights, add);
  }

  /** y = Tᵀ·a + T·b, for the matrix T of `symbol` and the values of a and b. */
  filterPair(a: Pointer, b: Pointer, symbol: Pointer, y: Pointer): void {
    kernels().fftWeighPair(a, b, symbol, this.product, this.length);
    this.inverse(y, 0, false);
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

  private inverse(y: Pointer, weights: Pointer, add: boolean): void {
    complexFft(this.product, this.image, this.length, "inverse");
    kernels().fftUntwist(this.image, weights, this.roots, y, this.size, add);
  }
}
