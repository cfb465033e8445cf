/** The public constructors of stored matrices: they check their arguments, and copy them. */
import {
  arrayOfLength,
  finite,
  finiteArray,
  flag,
  integer,
  invalid,
  isArrayLike,
  knownKeys,
  withinLimit,
} from "../core/checks.js";
import {
  bandEntries,
  DENSE_LIMIT,
  denseEntries,
  ENTRY_LIMIT,
  type Entries,
  forEachEntry,
  SIZE_LIMIT,
} from "./entries.js";
import type { Matrix, MatrixSettings } from "./matrix.js";
import { doublesIn, type Field } from "./operator.js";
import { storedMatrix } from "./stored.js";
import { fromTriplets } from "./triplets.js";

/** The settings of `tridiagonal`. */
export interface TridiagonalSettings extends MatrixSettings {
  /**
   * The number of independent systems of equal size, whose diagonals lie end to end in the three arrays, as
   * their vectors then do. Default: 1.
   */
  readonly batch?: number;
}

/** The entries of a sparse matrix in any order. Those that share a place are summed. */
export interface Triplets {
  /** The row of each entry, counted from 0. */
  readonly rows: ArrayLike<number>;
  /** The column of each entry, counted from 0. */
  readonly columns: ArrayLike<number>;
  /** The value of each entry. */
  readonly values: ArrayLike<number>;
}

/** The entries of a sparse matrix row by row (CSR). Within a row they may come in any order, and repeat. */
export interface CompressedRows extends Omit<Triplets, "rows"> {
  /** Row i has the entries from `rowStarts[i]` up to, but not including, `rowStarts[i + 1]`. */
  readonly rowStarts: ArrayLike<number>;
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
  const size = sizeOf(diagonal, field);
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
  const size = sizeOf(diagonal, field);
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

/**
 * The `size` × `size` matrix with the given entries, and zeros elsewhere. It is solved by multifrontal LU
 * with threshold pivoting, in a fill-reducing order that is worked out once.
 *
 * @example
 * sparse(2, { rows: [0, 1], columns: [1, 0], values: [2, 4] }).solve([2, 8]); // [2, 1]
 */
export function sparse(
  size: number,
  entries: Triplets | CompressedRows,
  settings: MatrixSettings = {},
): Matrix {
  const field = fieldOf(settings);
  integer("size", size, 1, SIZE_LIMIT);
  const given: Partial<Triplets & CompressedRows> = knownKeys("entries", entries, [
    "rows",
    "rowStarts",
    "columns",
    "values",
  ]);
  if ((given.rows === undefined) === (given.rowStarts === undefined)) {
    throw invalid("entries", "an object with either rows or rowStarts, beside columns and values", entries);
  }
  const count = withinLimit(
    "entries.columns.length",
    arrayOfLength("entries.columns", given.columns).length,
    ENTRY_LIMIT,
  );
  const columns = indices("entries.columns", given.columns, count, size - 1);
  const rows =
    given.rows === undefined
      ? expandRows(given.rowStarts, size, count)
      : indices("entries.rows", given.rows, count, size - 1);
  const values = finiteArray("entries.values", given.values, doublesIn(count, field));
  const summed = fromTriplets(size, rows, columns, values, field);
  if (summed.values.length < values.length && !allFinite(summed.values)) {
    forEachEntry(summed, (i, j, index) => {
      for (const part of summed.values.subarray(index, index + doublesIn(1, field))) {
        finite(`the sum of the entries in row ${i}, column ${j}`, part);
      }
    });
  }
  return storedMatrix(summed);
}

function indices(name: string, value: unknown, length: number, largest: number): ArrayLike<number> {
  const array = arrayOfLength(name, value, length);
  for (let k = 0; k < length; k++) {
    if (Number.isInteger(array[k]) && array[k] >= 0 && array[k] <= largest) continue;
    throw invalid(`${name}[${k}]`, `a whole number from 0 to ${largest}`, array[k]);
  }
  return array;
}

function expandRows(value: unknown, size: number, count: number): Int32Array {
  const name = "entries.rowStarts";
  const starts = indices(name, value, size + 1, count);
  if (starts[0] !== 0) throw invalid(`${name}[0]`, "0", starts[0]);
  if (starts[size] !== count)
    throw invalid(`${name}[${size}]`, `${count}, the number of entries`, starts[size], "SIZE_MISMATCH");
  const rows = new Int32Array(count);
  for (let i = 0; i < size; i++) {
    if (starts[i + 1] < starts[i])
      throw invalid(`${name}[${i + 1}]`, `${starts[i]} or greater`, starts[i + 1]);
    for (let k = starts[i]; k < starts[i + 1]; k++) rows[k] = i;
  }
  return rows;
}

export function fieldOf(settings: MatrixSettings, keys: readonly string[] = ["complex"]): Field {
  return flag("settings.complex", knownKeys("settings", settings, keys).complex, false) ? "complex" : "real";
}

function sizeOf(diagonal: unknown, field: Field): number {
  const size = arrayOfLength("diagonal", diagonal).length / doublesIn(1, field);
  if (size >= 1 && Number.isInteger(size)) return withinLimit("the size of the matrix", size, SIZE_LIMIT);
  const allowed = field === "real" ? "one or more numbers" : "one or more (re, im) pairs";
  throw invalid("diagonal", `an array of ${allowed}`, diagonal, "SIZE_MISMATCH");
}

export function copyFinite(
  name: string,
  value: unknown,
  length: number,
  target: Float64Array,
  offset: number,
): void {
  const array = arrayOfLength(name, value, length);
  if (!(array instanceof Float64Array && allFinite(array))) finiteArray(name, array);
  target.set(array, offset);
}

/** Kept apart from `finiteArray`, whose loop sees every kind of array and is several times slower for it. */
function allFinite(values: Float64Array): boolean {
  const { length } = values;
  let k = 0;
  // A sum is finite only if its terms are, so most entries need no test of their own.
  for (; k + 8 <= length; k += 8) {
    const low = values[k] + values[k + 1] + (values[k + 2] + values[k + 3]);
    const high = values[k + 4] + values[k + 5] + (values[k + 6] + values[k + 7]);
    if ((low + high) * 0 !== 0) break;
  }
  for (; k < length; k++) if (values[k] * 0 !== 0) return false;
  return true;
}
