import { type Spectrum, termsIn } from "../../../linalg/toeplitz/convolution.js";
import { maxNorm } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import type { Pointer } from "../../../wasm/scratch.js";
import type { Sides } from "../model.js";

/** diag(coefficient) times the leading block of the circulant with these eigenvalues, or of its transpose. */
export interface Term {
  readonly coefficient: Pointer;
  readonly eigenvalues: Pointer;
  readonly transposed: boolean;
}

/**
 * diag(left)·W + diag(right)·Wᵀ, where `spectrum` embeds W. If one coefficient is a multiple of the other, this
 * is one term, whose eigenvalues are written to `merged`.
 */
export function termsOf({ left, right }: Sides, size: number, spectrum: Spectrum, merged: Pointer): Term[] {
  const { eigenvalues, length, field } = spectrum;
  const { fftCopy, isMultiple } = kernels();
  const [mostLeft, mostRight] = [maxNorm(left, size), maxNorm(right, size)];
  const transposed = mostRight > mostLeft;
  const [larger, smaller] = transposed ? [right, left] : [left, right];
  const ratio = Math.min(mostLeft, mostRight) / Math.max(mostLeft, mostRight) || 0;
  if (!isMultiple(smaller, larger, size, ratio)) {
    return [
      { coefficient: left, eigenvalues, transposed: false },
      { coefficient: right, eigenvalues, transposed: true },
    ];
  }
  fftCopy(eigenvalues, 16, merged, 16, termsIn(length, field), 1 + ratio);
  fftCopy(eigenvalues + 8, 16, merged + 8, 16, termsIn(length, field), 1 - ratio);
  return [{ coefficient: larger, eigenvalues: merged, transposed }];
}
