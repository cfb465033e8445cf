/** The public constructors of Toeplitz and circulant matrices: they check their arguments, and copy them. */
import { arrayOfLength, invalid } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { copyFinite, fieldOf, sizeOf } from "../arguments.js";
import { formatBehind, matrixFrom } from "../format.js";
import type { Matrix, MatrixSettings } from "../matrix.js";
import { doublesIn, type Field } from "../operator.js";
import { type Diagonals, diagonalsOf } from "./diagonals.js";
import { circulantFormat, diagonalsBehind, toeplitzFormat } from "./format.js";
import { chanColumn, strangColumn } from "./preconditioners.js";

const SIZE_LIMIT = 2 ** 23;

/**
 * The matrix with constant diagonals: A[i][j] is `firstColumn[i − j]` on and below the main one, and
 * `firstRow[j − i]` above it. A product takes O(n log n) time. So does a solve if the entries decay away
 * from the diagonal, and otherwise O(n²).
 *
 * @param firstRow It starts with the same entry as `firstColumn`. Default: the conjugate of `firstColumn`.
 * @example
 * toeplitz([4, 1, 0], [4, 2, 0]).solve([6, 7, 5]); // [1, 1, 1]
 */
export function toeplitz(
  firstColumn: ArrayLike<number>,
  firstRow?: ArrayLike<number>,
  settings: MatrixSettings = {},
): Matrix {
  const field = fieldOf(settings);
  const width = doublesIn(1, field);
  const column = copyOf("firstColumn", firstColumn, field);
  const span = column.length;
  const row =
    firstRow === undefined ? column : copyOf("firstRow", arrayOfLength("firstRow", firstRow, span), field);
  requireSameCorner(column.subarray(0, width), row.subarray(0, width));
  const values = new Float64Array(2 * span - width);
  const sign = firstRow === undefined ? -1 : 1;
  for (let from = width, to = span - 2 * width; to >= 0; from += width, to -= width) {
    values[to] = row[from];
    if (width === 2) values[to + 1] = sign * row[from + 1];
  }
  values.set(column, span - width);
  return matrixFrom(toeplitzFormat(diagonalsOf(values, field)));
}

/**
 * The matrix with A[i][j] = `firstColumn[(i − j) mod n]`. Products and solves take O(n log n) time.
 *
 * @example
 * circulant([2, 1, 0, 0]).multiply([1, 0, 0, 1]); // [3, 1, 0, 2]
 */
export function circulant(firstColumn: ArrayLike<number>, settings: MatrixSettings = {}): Matrix {
  const field = fieldOf(settings);
  return matrixFrom(circulantFormat(copyOf("firstColumn", firstColumn, field), field));
}

/**
 * The circulant that has the central diagonals of a Toeplitz matrix, for use as a preconditioner.
 *
 * @see Strang, "A proposal for Toeplitz matrix calculations", 1986.
 */
export function strang(matrix: Matrix): Matrix {
  return approximate(matrix, strangColumn);
}

/**
 * The circulant that is nearest to a Toeplitz matrix in the Frobenius norm, for use as a preconditioner.
 * It is positive definite if the matrix is.
 *
 * @see T. Chan, "An optimal circulant preconditioner for Toeplitz systems", 1988.
 */
export function chan(matrix: Matrix): Matrix {
  return approximate(matrix, chanColumn);
}

function approximate(matrix: Matrix, columnOf: (diagonals: Diagonals) => Float64Array): Matrix {
  const format = formatBehind(matrix);
  const diagonals = format && diagonalsBehind(format);
  if (diagonals === undefined) throw invalid("matrix", "a matrix from toeplitz() or circulant()", matrix);
  return matrixFrom(circulantFormat(columnOf(diagonals), diagonals.field));
}

function copyOf(name: string, values: unknown, field: Field): Float64Array {
  const copy = new Float64Array(doublesIn(sizeOf(name, values, field, SIZE_LIMIT), field));
  copyFinite(name, values, copy.length, copy, 0);
  return copy;
}

/** The two may have been summed in different orders, so they need only agree to rounding. */
function requireSameCorner(ofColumn: Float64Array, ofRow: Float64Array): void {
  const slack = 1e-14 * Math.max(...ofColumn.map(Math.abs));
  if (ofRow.every((value, part) => Math.abs(value - ofColumn[part]) <= slack)) return;
  throw new ArgumentError(
    "INVALID_ARGUMENT",
    `firstRow must start with the same entry as firstColumn, ${ofColumn.join(", ")}; got ${ofRow.join(", ")}`,
  );
}
