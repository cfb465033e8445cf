/** The public constructor of sparse matrices: it checks its arguments, and copies them. */
import {
  arrayOfLength,
  finite,
  finiteArray,
  integer,
  invalid,
  knownKeys,
  withinLimit,
} from "../core/checks.js";
import { allFinite, fieldOf } from "./arguments.js";
import { ENTRY_LIMIT, forEachEntry, SIZE_LIMIT } from "./entries.js";
import type { Matrix, MatrixSettings } from "./matrix.js";
import { doublesIn } from "./operator.js";
import { storedMatrix } from "./stored.js";
import { fromTriplets } from "./triplets.js";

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
