/** The public constructors of banded and dense matrices: they check their arguments, and copy them. */
import { integer, invalid, isArrayLike, withinLimit } from "../core/checks.js";
import { copyFinite, fieldOf, sizeOf } from "./arguments.js";
import { bandEntries, DENSE_LIMIT, denseEntries, ENTRY_LIMIT, type Entries, SIZE_LIMIT } from "./entries.js";
import type { Matrix, MatrixSettings } from "./matrix.js";
import { doublesIn, type Field } from "./operator.js";
import { storedMatrix } from "./stored.js";

/** The settings of `tridiagonal`. */
export interface TridiagonalSettings extends MatrixSettings {
  /**
   * The number of independent systems of equal size, whose diagonals lie end to end in the three arrays, as
   * their vectors then do. Default: 1.
   */
  readonly batch?: number;
}

/**
 * The matrix with A[i][i] = `diagonal[i]`, A[i + 1][i] = `lower[i]` and A[i][i + 1] = `upper[i]`.
 * It is solved in O(n) time, with pivoting.
 *
 * @example
 * tridiagonal([1, 1], [4, 4, 4], [1, 1]).solve([5, 6, 5]); // [1, 1, 1]
 */
export function tridiagonal(
  lower: ArrayLike<number>,
  diagonal: ArrayLike<number>,
  upper: ArrayLike<number>,
  settings: TridiagonalSettings = {},
): Matrix {
  const field = fieldOf(settings, ["complex", "batch"]);
  const batch = settings.batch === undefined ? 1 : integer("settings.batch", settings.batch, 1);
  const size = sizeOf("diagonal", diagonal, field, SIZE_LIMIT);
  if (size % batch !== 0)
    throw invalid("diagonal", `${batch} diagonals of equal length`, diagonal, "SIZE_MISMATCH");
  const width = doublesIn(1, field);
  const span = width * size;
  const values = new Float64Array(3 * span);
  copyFinite("diagonal", diagonal, span, values, span);
  copyFinite("lower", lower, span - width * batch, values, width);
  copyFinite("upper", upper, span - width * batch, values, 2 * span);
  separate(values.subarray(width, span), batch, span / batch - width, width);
  separate(values.subarray(2 * span), batch, span / batch - width, width);
  return storedMatrix(bandEntries(size, 1, 1, values, field));
}

/** Moves `count` runs of `length` numbers apart, so that `gap` zeros uncouple each system from the next. */
function separate(values: Float64Array, count: number, length: number, gap: number): void {
  for (let k = count - 1; k > 0; k--) {
    const start = k * (length + gap);
    values.copyWithin(start, k * length, (k + 1) * length).fill(0, start - gap, start);
  }
}

/**
 * The matrix with the given diagonals, nearest to the main one first: A[i + k + 1][i] = `lower[k][i]` and
 * A[i][i + k + 1] = `upper[k][i]`. It is solved by LU with partial pivoting.
 *
 * @example
 * banded([[1, 1], [2]], [4, 4, 4], []).solve([4, 5, 7]); // [1, 1, 1]
 */
export function banded(
  lower: ArrayLike<ArrayLike<number>>,
  diagonal: ArrayLike<number>,
  upper: ArrayLike<ArrayLike<number>>,
  settings: MatrixSettings = {},
): Matrix {
  const field = fieldOf(settings);
  const size = sizeOf("diagonal", diagonal, field, SIZE_LIMIT);
  const width = doublesIn(1, field);
  const span = width * size;
  // A matrix with fewer than three diagonals is solved fastest as a tridiagonal one.
  const below = Math.max(1, diagonalCount("lower", lower, size));
  const above = Math.max(1, diagonalCount("upper", upper, size));
  const values = new Float64Array(
    width * withinLimit("the number of entries", size * (below + above + 1), ENTRY_LIMIT),
  );
  copyFinite("diagonal", diagonal, span, values, below * span);
  for (let d = 1; d <= lower.length; d++) {
    copyFinite(`lower[${d - 1}]`, lower[d - 1], span - width * d, values, (below - d) * span + width * d);
  }
  for (let d = 1; d <= upper.length; d++) {
    copyFinite(`upper[${d - 1}]`, upper[d - 1], span - width * d, values, (below + d) * span);
  }
  return storedMatrix(bandEntries(size, below, above, values, field));
}

function diagonalCount(name: string, diagonals: unknown, size: number): number {
  if (!isArrayLike(diagonals)) throw invalid(name, "an array of diagonals", diagonals);
  if (diagonals.length <= size) return diagonals.length;
  throw invalid(name, `an array of at most ${size} diagonals`, diagonals, "SIZE_MISMATCH");
}

/**
 * The square matrix with the given rows. It is solved by LU with partial pivoting.
 *
 * @example
 * dense([[1, 2], [3, 4]]).solve([5, 11]); // [1, 2]
 */
export function dense(rows: ArrayLike<ArrayLike<number>>, settings: MatrixSettings = {}): Matrix {
  return storedMatrix(entriesFromRows("rows", rows, fieldOf(settings)));
}

export function entriesFromRows(name: string, rows: unknown, field: Field): Entries {
  if (!isArrayLike(rows) || !isArrayLike(rows[0])) throw invalid(name, "an array of one or more rows", rows);
  const size = withinLimit(`${name}.length`, rows.length, DENSE_LIMIT);
  const span = doublesIn(size, field);
  const values = new Float64Array(size * span);
  for (let i = 0; i < size; i++) copyFinite(`${name}[${i}]`, rows[i], span, values, i * span);
  return denseEntries(size, values, field);
}
