/** LU with partial pivoting of a band, in a front that slides down the diagonal. A dense matrix is a full band. */
import { at, clear, copy, integerAt, write } from "./entry";
import { entryOf, Front, factorColumns, scaledEntry, updateColumns } from "./front";
import { appendRecord } from "./record";
import { columnOf, Stored } from "./stored";

/**
 * Eliminates `block` columns at a time, and returns false at a column of zeros. The work space holds
 * `stride` ≥ block + below rows of block + below + above columns, neither being more than the matrix has.
 */
export function factorBand(state: usize, below: i32, above: i32, block: i32, stride: i32): bool {
  const front = changetype<Front>(state);
  front.values = front.work;
  front.stride = stride;
  front.symmetric = 0;
  return changetype<Stored>(front.matrix).complex
    ? factor<v128>(front, below, above, block)
    : factor<f64>(front, below, above, block);
}

function factor<T>(front: Front, below: i32, above: i32, block: i32): bool {
  const n = changetype<Stored>(front.matrix).size;
  let keptRows = 0;
  let keptColumns = 0;
  // The first column that no pivot row has reached. Without exchanges, U is no wider than the matrix.
  let reach = 0;
  for (let k = 0; k < n; k += block) {
    const pivots = min(block, n - k);
    const rows = min(block + below, n - k);
    const columns = min(block + below + above, n - k);
    front.rows = rows;
    front.candidates = rows;
    for (let j = 0; j < columns; j++) {
      const kept = j < keptColumns ? keptRows : 0;
      copy(entryOf<T>(front, 0, j), entryOf<T>(front, block, j + block), sizeof<T>() * kept);
      clear(entryOf<T>(front, kept, j), sizeof<T>() * (rows - kept));
      store<i32>(at<i32>(front.columnIds, j), k + j);
    }
    for (let i = 0; i < rows; i++) {
      store<i32>(at<i32>(front.rowIds, i), i < keptRows ? integerAt(front.rowIds, i + block) : k + i);
      if (i >= keptRows) loadRow<T>(front, k + i, entryOf<T>(front, i, -k));
    }
    if (factorColumns<T>(front, 0, pivots, columns) < pivots) return false;
    for (let i = 0; i < pivots; i++) reach = max(reach, min(n, integerAt(front.rowIds, i) + above + 1));
    updateColumns<T>(front, 0, pivots, pivots, reach - k);
    appendRecord<T>(front, pivots, reach - k);
    keptRows = rows - pivots;
    keptColumns = columns - pivots;
  }
  return true;
}

/** Writes row i of the matrix into the front, where its column 0 would be at `to`. */
function loadRow<T>(front: Front, i: i32, to: usize): void {
  const a = changetype<Stored>(front.matrix);
  const end = a.end(i);
  for (let k = a.first(i); k < end; k++) {
    const j = columnOf(a.columns, k);
    write<T>(at<T>(to, j * front.stride), scaledEntry<T>(front, a.address(i, k), i, j));
  }
}
