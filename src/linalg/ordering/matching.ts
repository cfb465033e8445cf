/**
 * Puts entries on the diagonal of a matrix whose equations come in no relation to its unknowns. The orderings
 * work on A + Aᵀ, which for such a matrix has no small separators, however simple A is.
 *
 * @see Duff, "On algorithms for obtaining a maximum transversal", 1981.
 */
import { type Entries, type SparseLayout, slotsIn, sparseEntries } from "../entries.js";
import { doublesIn } from "../operator.js";
import { covers, diagonalPattern, graphOf } from "./pattern.js";

/** Whether the diagonal has gaps, and most entries have no mirror image. */
export function needsMatching(layout: SparseLayout): boolean {
  const { size } = layout;
  return !covers(layout, diagonalPattern(size)) && graphOf(layout).rowStarts[size] > 1.5 * slotsIn(layout);
}

/** For each column a row of its own with an entry there, large if possible. Undefined if A is singular by its pattern. */
export function matchRows(entries: Entries<SparseLayout>): Int32Array | undefined {
  const { size, rowStarts, columns } = entries;
  const rowOf = new Int32Array(size).fill(-1);
  const columnOf = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const j = largestColumn(entries, i);
    if (j < 0 || rowOf[j] >= 0) continue;
    rowOf[j] = i;
    columnOf[i] = j;
  }
  const queue = new Int32Array(size);
  const reachedFrom = new Int32Array(size);
  const searchedFor = new Int32Array(size).fill(-1);
  /** The free column nearest to a free row, along paths that alternate with the matching. */
  const search = (root: number): number => {
    queue[0] = root;
    for (let head = 0, end = 1; head < end; head++) {
      for (let k = rowStarts[queue[head]]; k < rowStarts[queue[head] + 1]; k++) {
        const j = columns[k];
        if (searchedFor[j] === root) continue;
        searchedFor[j] = root;
        reachedFrom[j] = queue[head];
        if (rowOf[j] < 0) return j;
        queue[end++] = rowOf[j];
      }
    }
    return -1;
  };
  for (let root = 0; root < size; root++) {
    if (columnOf[root] >= 0) continue;
    let j = search(root);
    if (j < 0) return undefined;
    while (j >= 0) {
      const i = reachedFrom[j];
      rowOf[j] = i;
      [columnOf[i], j] = [j, columnOf[i]];
    }
  }
  return rowOf;
}

function largestColumn({ rowStarts, columns, values, field }: Entries<SparseLayout>, i: number): number {
  const width = doublesIn(1, field);
  let best = -1;
  let largest = 0;
  for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
    const size = Math.max(Math.abs(values[width * k]), Math.abs(values[width * k + width - 1]));
    if (size <= largest) continue;
    best = columns[k];
    largest = size;
  }
  return best;
}

/** The matrix whose row i is row `order[i]` of `entries`. */
export function withRows(entries: Entries<SparseLayout>, order: Int32Array): Entries<SparseLayout> {
  const { size, field } = entries;
  const width = doublesIn(1, field);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(slotsIn(entries));
  const values = new Float64Array(width * columns.length);
  for (let i = 0, slot = 0; i < size; rowStarts[++i] = slot) {
    for (let k = entries.rowStarts[order[i]]; k < entries.rowStarts[order[i] + 1]; k++, slot++) {
      columns[slot] = entries.columns[k];
      for (let part = 0; part < width; part++) values[width * slot + part] = entries.values[width * k + part];
    }
  }
  return sparseEntries(size, rowStarts, columns, values, { field });
}
