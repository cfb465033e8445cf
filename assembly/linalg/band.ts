/** LU with partial pivoting of a band, in a front that slides down the diagonal. A dense matrix is a full band. */
import { at, clear, copy, integerAt } from "./entry";
import { entryOf, Front, factorColumns, updateColumns } from "./front";
import { appendRecord } from "./record";
import { Stored } from "./stored";

/**
 * Eliminates `block` columns at a time, and returns false at a column of zeros. The work space holds at least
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
  const a = changetype<Stored>(front.matrix);
  const n = a.size;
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
    if (k > 0) slide<T>(front, block, keptRows, keptColumns, columns);
    for (let j = 0; j < columns; j++) {
      const kept = j < keptColumns ? keptRows : 0;
      clear(entryOf<T>(front, kept, j), sizeof<T>() * (rows - kept));
      store<i32>(at<i32>(front.columnIds, j), k + j);
    }
    for (let i = 0; i < rows; i++) {
      store<i32>(at<i32>(front.rowIds, i), i < keptRows ? integerAt(front.rowIds, i + block) : k + i);
      if (i >= keptRows)
        a.copyRow<T>(k + i, entryOf<T>(front, i, -k), front.stride, front.rowScales, front.columnScales);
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

/**
 * Moves the front `block` places down the diagonal. What it keeps stays where it is, and its new rows take the
 * places of the eliminated rows of the next column. Only at the end of the work space is anything copied.
 */
function slide<T>(front: Front, block: i32, keptRows: i32, keptColumns: i32, columns: i32): void {
  const kept = entryOf<T>(front, block, block);
  const bytes = at<T>(0, (columns - 1) * front.stride + front.rows);
  front.values = kept - front.work + bytes <= front.workCapacity ? kept : front.work;
  if (front.values === kept) return;
  for (let j = 0; j < keptColumns; j++) {
    copy(entryOf<T>(front, 0, j), at<T>(kept, j * front.stride), sizeof<T>() * keptRows);
  }
}
