import { accumulate, type Entries, type SparseLayout, sparseEntries } from "./entries.js";
import { doublesIn, type Field } from "./operator.js";

/** Compresses (row, column, value) triplets in any order, and sums those that share a place. It checks nothing. */
export function fromTriplets(
  size: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
  field: Field = "real",
): Entries<SparseLayout> {
  const order = sortedBy(rows, size, sortedBy(columns, size));
  const width = doublesIn(1, field);
  const rowStarts = new Int32Array(size + 1);
  const kept = new Int32Array(order.length);
  const sums = new Float64Array(width * order.length);
  let slot = -1;
  let lastRow = -1;
  for (let k = 0; k < order.length; k++) {
    const from = order[k];
    if (rows[from] !== lastRow || columns[from] !== kept[slot]) {
      lastRow = rows[from];
      kept[++slot] = columns[from];
      rowStarts[lastRow + 1]++;
    }
    sums[width * slot] += values[width * from];
    if (width === 2) sums[2 * slot + 1] += values[2 * from + 1];
  }
  accumulate(rowStarts);
  const count = slot + 1;
  if (count === order.length) return sparseEntries(size, rowStarts, kept, sums, { field });
  return sparseEntries(size, rowStarts, kept.slice(0, count), sums.slice(0, width * count), { field });
}

/** The indices of `keys`, which are below `bound`, by ascending key. Ties keep the order of `previous`. */
function sortedBy(keys: ArrayLike<number>, bound: number, previous?: Int32Array): Int32Array {
  const next = new Int32Array(bound + 1);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  accumulate(next);
  const order = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) {
    const index = previous === undefined ? k : previous[k];
    order[next[keys[index]]++] = index;
  }
  return order;
}
