import { byParts } from "../../../linalg/direct/lu.js";
import { complexFft } from "../../../linalg/fft/complex.js";
import { filterPacked, spectrumLength } from "../../../linalg/fft/real.js";
import type { Field, LinearMap } from "../../../linalg/operator.js";
import type { Spectrum } from "../../../linalg/toeplitz/convolution.js";
import { addMultiple } from "../../../linalg/vector.js";
import type { GridAxis } from "../../../pde/grid.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import type { Sides, Weights } from "../model.js";
import { embeddingSpectrum } from "./spectrum.js";
import { type Term, termsOf } from "./terms.js";

/**
 * Products with h^−order·(diag(left)·W + diag(right)·Wᵀ) and its transpose. Each takes three real transforms,
 * or two if one coefficient is a multiple of the other.
 */
export class LineProduct implements Required<LinearMap> {
  readonly field: Field = "real";
  readonly size: number;
  private readonly spectrum: Spectrum;
  private readonly merged: Pointer;
  /** Its entries beyond `size` stay zero. */
  private readonly padded: Pointer;
  private readonly packed: Pointer;
  private readonly filtered: Pointer;
  private readonly image: Pointer;
  private terms: readonly Term[] = [];

  constructor(kind: Weights, order: number, axis: GridAxis, scratch: Scratch) {
    this.size = axis.intervals - 1;
    this.spectrum = embeddingSpectrum(kind, order, axis, scratch);
    const { length } = this.spectrum;
    this.merged = scratch.doubles(2 * spectrumLength(length));
    this.padded = scratch.zeros(length);
    [this.packed, this.filtered, this.image] = [0, 1, 2].map(() => scratch.doubles(length));
  }

  /** Takes the coefficients, which it goes on reading where they are. */
  load(sides: Sides): void {
    this.terms = termsOf(sides, this.size, this.spectrum, this.merged);
  }

  multiply(x: Pointer, y: Pointer, field: Field): void {
    if (field === "complex") {
      byParts(this.size, x, y, (part) => this.multiply(part, part, "real"));
      return;
    }
    const { size, terms, padded, packed, filtered, image } = this;
    const { length } = this.spectrum;
    copyDoubles(x, padded, size);
    complexFft(padded, packed, length / 2, "forward");
    for (const term of terms) {
      filterPacked(packed, filtered, term.eigenvalues, length, term.transposed);
      complexFft(filtered, image, length / 2, "inverse");
      kernels().multiplyEntries(y, term.coefficient, image, size, term !== terms[0]);
    }
  }

  readonly multiplyAdjoint = (x: Pointer, y: Pointer, field: Field): void => {
    if (field === "complex") {
      byParts(this.size, x, y, (part) => this.multiplyAdjoint(part, part, "real"));
      return;
    }
    const { size, terms, padded, packed, filtered, image } = this;
    const { length } = this.spectrum;
    for (const term of terms) {
      const first = term === terms[0];
      kernels().multiplyEntries(padded, term.coefficient, x, size, false);
      complexFft(padded, packed, length / 2, "forward");
      filterPacked(packed, first ? filtered : packed, term.eigenvalues, length, !term.transposed);
      if (!first) addMultiple(filtered, packed, length, 1, 0, "real");
    }
    complexFft(filtered, image, length / 2, "inverse");
    copyDoubles(image, y, size);
  };
}
