import { byParts } from "../../../linalg/by-parts.js";
import { TwistedFft } from "../../../linalg/fft/twisted.js";
import type { Field, LinearMap } from "../../../linalg/operator.js";
import type { Spectrum } from "../../../linalg/toeplitz/convolution.js";
import type { GridAxis } from "../../../pde/grid.js";
import { kernels } from "../../../wasm/kernels.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import type { Sides, Weights } from "../model.js";
import { twistedSpectrum } from "./spectrum.js";
import { type Term, termsOf } from "./terms.js";

/**
 * Products with h^−order·(diag(left)·W + diag(right)·Wᵀ) and its transpose. Each takes three transforms, or two
 * if one coefficient is a multiple of the other.
 */
export class LineProduct implements Required<LinearMap> {
  readonly field: Field = "real";
  readonly size: number;
  private readonly transform: TwistedFft;
  private readonly spectrum: Spectrum;
  private readonly merged: Pointer;
  private readonly values: Pointer;
  private readonly others: Pointer;
  /** One term, or two of which the second has the transposed matrix of the first. */
  private terms: readonly Term[] = [];

  constructor(kind: Weights, order: number, axis: GridAxis, scratch: Scratch) {
    this.size = axis.intervals - 1;
    this.transform = new TwistedFft(this.size, axis.intervals, scratch);
    this.spectrum = twistedSpectrum(kind, order, axis, this.transform, scratch);
    [this.merged, this.values, this.others] = [0, 1, 2].map(() => scratch.doubles(2 * this.spectrum.length));
  }

  /** Takes the coefficients, which it goes on reading where they are. */
  load(sides: Sides): void {
    this.terms = termsOf(sides, this.size, this.spectrum, this.merged);
  }

  multiply(x: Pointer, y: Pointer, field: Field): void {
    if (field === "real") this.apply(x, y);
    else byParts(this.size, x, y, (part) => this.apply(part, part));
  }

  readonly multiplyAdjoint = (x: Pointer, y: Pointer, field: Field): void => {
    if (field === "real") this.applyTranspose(x, y);
    else byParts(this.size, x, y, (part) => this.applyTranspose(part, part));
  };

  private apply(x: Pointer, y: Pointer): void {
    const { transform, values, others } = this;
    const [first, second] = this.terms;
    transform.forward(x, values);
    if (second === undefined) transform.weigh(values, first.eigenvalues, first.transposed);
    else kernels().fftWeighBothWays(values, others, first.eigenvalues, transform.length);
    transform.inverse(values, y, first.coefficient);
    if (second !== undefined) transform.inverse(others, y, second.coefficient, true);
  }

  private applyTranspose(x: Pointer, y: Pointer): void {
    const { transform, values, others } = this;
    const [first, second] = this.terms;
    transform.forward(x, values, first.coefficient);
    if (second === undefined) {
      transform.weigh(values, first.eigenvalues, !first.transposed);
    } else {
      transform.forward(x, others, second.coefficient);
      kernels().fftWeighPair(values, others, first.eigenvalues, transform.length);
    }
    transform.inverse(values, y);
  }
}
