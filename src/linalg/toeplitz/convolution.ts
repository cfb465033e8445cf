/** Products with circulant and Toeplitz matrices, by FFT. */
import { kernels } from "../../wasm/kernels.js";
import {
  copyDoubles,
  fillDoubles,
  type Pointer,
  type Scratch,
  withScratch,
  writeDoubles,
} from "../../wasm/scratch.js";
import { byParts } from "../by-parts.js";
import { complexFft, fastLength } from "../fft/complex.js";
import { filterPacked, inverseRealFft, realFft, spectrumLength } from "../fft/real.js";
import { doublesIn, type Field, type LinearMap } from "../operator.js";
import { type Diagonals, stretchOf } from "./diagonals.js";

/** A circulant matrix, known by the transform of its first column. */
export interface Spectrum {
  readonly length: number;
  readonly field: Field;
  /** `termsIn` complex numbers. A real matrix leaves out those that are conjugates of others. */
  readonly eigenvalues: Pointer;
}

export function termsIn(length: number, field: Field): number {
  return field === "real" ? spectrumLength(length) : length;
}

/** Writes the eigenvalues of the circulant whose first column is at `column`, another array. */
export function writeSpectrum(column: Pointer, { length, field, eigenvalues }: Spectrum): void {
  if (field === "real") realFft(column, eigenvalues, length);
  else complexFft(column, eigenvalues, length, "forward");
}

/** Undoes `writeSpectrum`. */
export function writeColumn({ length, field, eigenvalues }: Spectrum, column: Pointer): void {
  if (field === "real") inverseRealFft(eigenvalues, column, length);
  else complexFft(eigenvalues, column, length, "inverse");
}

/** Room for the eigenvalues of a circulant. */
export function emptySpectrum(length: number, field: Field, scratch: Scratch): Spectrum {
  return { length, field, eigenvalues: scratch.doubles(2 * termsIn(length, field)) };
}

export function circulantSpectrum(column: Float64Array, field: Field, scratch: Scratch): Spectrum {
  const spectrum = emptySpectrum(column.length / doublesIn(1, field), field, scratch);
  withScratch((inner) => writeSpectrum(inner.copyIn(column), spectrum));
  return spectrum;
}

/** The size of a circulant that has the Toeplitz matrix as its leading block, and a quick transform. */
export function embeddingLength({ size, below, above }: Diagonals): number {
  return fastLength(size + Math.max(below, above));
}

/** Writes the eigenvalues of that circulant. */
export function writeEmbedding(diagonals: Diagonals, spectrum: Spectrum): void {
  const { field, below, above } = diagonals;
  withScratch((scratch) => {
    const column = scratch.zeros(doublesIn(spectrum.length, field));
    writeDoubles(column, stretchOf(diagonals, 0, below));
    writeDoubles(column + 8 * doublesIn(spectrum.length - above, field), stretchOf(diagonals, -above, -1));
    writeSpectrum(column, spectrum);
  });
}

export function embeddingOf(diagonals: Diagonals, scratch: Scratch): Spectrum {
  const spectrum = emptySpectrum(embeddingLength(diagonals), diagonals.field, scratch);
  writeEmbedding(diagonals, spectrum);
  return spectrum;
}

/** The leading `size` × `size` block of a circulant. Its products allow y to be x. */
export function leadingBlock(spectrum: Spectrum, size: number): Required<LinearMap> {
  return mapOf(size, spectrum.field, (x, y, adjoint) => convolve(spectrum, size, x, y, adjoint));
}

/** A matrix from its product with a vector of its own field, which must allow y to be x. */
export function mapOf(
  size: number,
  field: Field,
  apply: (x: Pointer, y: Pointer, adjoint: boolean) => void,
): Required<LinearMap> {
  const product =
    (adjoint: boolean): LinearMap["multiply"] =>
    (x, y, given) => {
      if (given === field) apply(x, y, adjoint);
      else byParts(size, x, y, (part) => apply(part, part, adjoint));
    };
  return { size, field, multiply: product(false), multiplyAdjoint: product(true) };
}

/** A Toeplitz matrix with products in O(n log n), which allow y to be x. */
export function toeplitzMap(diagonals: Diagonals, scratch: Scratch): Required<LinearMap> {
  return leadingBlock(embeddingOf(diagonals, scratch), diagonals.size);
}

function convolve(spectrum: Spectrum, size: number, x: Pointer, y: Pointer, adjoint: boolean): void {
  const { length, field } = spectrum;
  withScratch((scratch) => {
    const doubles = doublesIn(size, field);
    const padded = size < length ? scratch.doubles(doublesIn(length, field)) : undefined;
    if (padded !== undefined) {
      copyDoubles(x, padded, doubles);
      fillDoubles(padded + 8 * doubles, doublesIn(length - size, field), 0);
    }
    convolveWhole(spectrum, padded ?? x, padded ?? y, adjoint, scratch);
    if (padded !== undefined) copyDoubles(padded, y, doubles);
  });
}

function convolveWhole(
  { length, field, eigenvalues }: Spectrum,
  x: Pointer,
  y: Pointer,
  adjoint: boolean,
  scratch: Scratch,
): void {
  const product = emptySpectrum(length, field, scratch);
  const terms = product.eigenvalues;
  if (field === "real" && length % 2 === 0) {
    complexFft(x, terms, length / 2, "forward");
    filterPacked(terms, terms, eigenvalues, length, adjoint);
    complexFft(terms, y, length / 2, "inverse");
  } else {
    writeSpectrum(x, product);
    kernels().fftWeigh(terms, 16, eigenvalues, terms, termsIn(length, field), adjoint);
    writeColumn(product, y);
  }
}

/** Reverses and conjugates x. Doing so on both sides of a Toeplitz matrix gives its adjoint. */
export function reflect(x: Pointer, size: number, field: Field): void {
  const width = doublesIn(1, field);
  withScratch((scratch) => {
    const copy = scratch.doubles(width * size);
    const end = x + 8 * width * (size - 1);
    copyDoubles(x, copy, width * size);
    kernels().fftCopy(copy, 8 * width, end, -8 * width, size, 1);
    if (field === "complex") kernels().fftCopy(copy + 8, 16, end + 8, -16, size, -1);
  });
}
