/** Solves with circulant matrices: a division by the eigenvalues, between two transforms. */
import { SingularMatrixError } from "../../core/errors.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, readDoubles, type Scratch } from "../../wasm/scratch.js";
import { radicesOf } from "../fft/mixed-radix.js";
import { TwistedFft } from "../fft/twisted.js";
import { doublesIn, type Field, type LinearMap, type Solver } from "../operator.js";
import { maxNorm } from "../vector.js";
import {
  circulantSpectrum,
  leadingBlock,
  mapOf,
  type Spectrum,
  termsIn,
  toeplitzMap,
  writeColumn,
} from "./convolution.js";
import { wrappedDiagonals } from "./diagonals.js";

/** An eigenvalue below this share of the largest cannot be told from the rounding error of the transform. */
const NEGLIGIBLE = 8 * Number.EPSILON;

/**
 * Replaces each eigenvalue by its reciprocal, and says whether the matrix is regular. If it is not, the
 * negligible eigenvalues count as the smallest of the others, which still makes a good preconditioner.
 *
 * @see Tyrtyshnikov, "Circulant preconditioners with unbounded inverses", 1995.
 */
export function invertEigenvalues({ length, field, eigenvalues }: Spectrum): boolean {
  const { invertSpectrum, leastModulus } = kernels();
  const terms = termsIn(length, field);
  const largest = maxNorm(eigenvalues, 2 * terms);
  const unit = largest > 0 ? 1 / Math.max(largest, 1e-308) : 1;
  const least = Math.min(1, leastModulus(eigenvalues, terms, unit, NEGLIGIBLE));
  return invertSpectrum(eigenvalues, terms, unit, NEGLIGIBLE, unit / least) === 0;
}

/** @throws SingularMatrixError if the circulant with this first column is singular to working precision. */
export function circulantSolver(column: Float64Array, field: Field, scratch: Scratch): Required<Solver> {
  const spectrum = circulantSpectrum(column, field, scratch);
  if (invertEigenvalues(spectrum)) return solverOfInverse(leadingBlock(spectrum, spectrum.length));
  throw new SingularMatrixError(
    "the circulant matrix is singular to working precision, so no solution is unique",
  );
}

/**
 * A preconditioner from the eigenvalues of a circulant, which it overwrites. It is never singular. At a
 * size with a slow transform, the inverse is applied as a Toeplitz matrix, through one of a quick length.
 */
export function preconditionerFrom(spectrum: Spectrum, scratch: Scratch): Required<Solver> {
  const { length, field } = spectrum;
  invertEigenvalues(spectrum);
  if (radicesOf(length)?.every((radix) => radix <= 13))
    return solverOfInverse(leadingBlock(spectrum, length));
  const column = scratch.doubles(doublesIn(length, field));
  writeColumn(spectrum, column);
  const inverse =
    field === "real"
      ? realCirculantMap(column, length, scratch)
      : toeplitzMap(wrappedDiagonals(readDoubles(column, 2 * length), field), scratch);
  scratch.release(column);
  return solverOfInverse(inverse);
}

/** The real circulant with this first column, by right-angle convolution. Its products allow y to be x. */
function realCirculantMap(column: Pointer, size: number, scratch: Scratch): Required<LinearMap> {
  const transform = new TwistedFft(size, size, scratch);
  const [symbol, values] = [0, 1].map(() => scratch.doubles(2 * transform.length));
  transform.writeSymbol(symbol, column, size, column + 8, size - 1);
  const convolve = (x: Pointer, y: Pointer, adjoint: boolean): void => {
    transform.forward(x, values);
    transform.weigh(values, symbol, adjoint);
    transform.inverse(values, y);
  };
  return mapOf(size, "real", convolve);
}

function solverOfInverse(inverse: Required<LinearMap>): Required<Solver> {
  return {
    field: inverse.field,
    solve: (x, field) => inverse.multiply(x, x, field),
    solveAdjoint: (x, field) => inverse.multiplyAdjoint(x, x, field),
  };
}
