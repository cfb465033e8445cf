/**
 * One step of the multifrontal LU, with threshold pivoting: a column whose complete rows hold no acceptable
 * pivot is passed on to the parent front.
 *
 * The work space is a stack of the blocks that finished fronts hand on. A block is its entries, its row ids,
 * its column ids, and lastly its order and the number of its delayed pivots, which come first in it.
 *
 * @see Duff and Reid, "The multifrontal solution of unsymmetric sets of linear equations", 1984.
 */
import { at, clear, copy, integerAt, read, write } from "./entry";
import { entryOf, Front, factorColumns, scaledEntry, swapEntries, swapIds, updateColumns } from "./front";
import { appendRecord, idBytes, recordBytes } from "./record";
import { Stored } from "./stored";

const PANEL: i32 = 48;

const DONE: i32 = 0;
const SINGULAR: i32 = 1;
const NEEDS_WORK_SPACE: i32 = 2;
const NEEDS_FACTOR_SPACE: i32 = 3;

/**
 * Assembles and eliminates the front of the `count` unknowns listed at `unknowns`. It takes `children` blocks
 * from the stack, and the `entryCount` entries of the matrix that `entries` lists as (row, slot). `places`
 * has room for 2n integers. If it asks for space, it has changed nothing and can be called again.
 */
export function eliminateFront(
  state: usize,
  unknowns: usize,
  count: i32,
  children: i32,
  entries: usize,
  entryCount: i32,
  places: usize,
): i32 {
  const front = changetype<Front>(state);
  const complex = changetype<Stored>(front.matrix).complex !== 0;
  listFront(front, unknowns, count, children, entries, entryCount, places);
  const order = front.rows;

  const needed = <f64>order * <f64>(order + 1) * (complex ? 16 : 8) + 64;
  if (needed > <f64>(front.workCapacity - front.workUsed)) return NEEDS_WORK_SPACE;
  // Fewer pivots than candidates can take a little more room, through the padding.
  const record = recordBytes(front.candidates, order, order, complex) + 256.0 * <f64>(order + 4);
  if (record > <f64>(front.capacity - front.used)) return NEEDS_FACTOR_SPACE;
  front.values = front.work + front.workUsed;
  front.stride = order;
  return complex
    ? process<v128>(front, children, entries, entryCount, places)
    : process<f64>(front, children, entries, entryCount, places);
}

/** Where the row ids of the block that ends at `end` start. */
function rowIdsOf(end: usize): usize {
  return end - 16 - 2 * idBytes(integerAt(end, -2));
}

function entryBytes(order: i32, complex: bool): usize {
  return (<usize>(order * order) * (complex ? 16 : 8) + 15) & ~15;
}

function startOf(end: usize, complex: bool): usize {
  return rowIdsOf(end) - entryBytes(integerAt(end, -2), complex);
}

/** Lists the front's own unknowns, then those that its children delayed, then all that these touch. */
function listFront(
  front: Front,
  unknowns: usize,
  count: i32,
  children: i32,
  entries: usize,
  entryCount: i32,
  places: usize,
): void {
  const a = changetype<Stored>(front.matrix);
  front.rows = 0;
  for (let k = 0; k < count; k++) append(front, places, integerAt(unknowns, k), integerAt(unknowns, k));
  for (let pass = 0; pass < 2; pass++) {
    let end = front.work + front.workUsed;
    for (let child = 0; child < children; child++, end = startOf(end, a.complex !== 0)) {
      const order = integerAt(end, -2);
      const delayed = integerAt(end, -1);
      const rowIds = rowIdsOf(end);
      const columnIds = rowIds + idBytes(order);
      if (pass === 0) {
        for (let k = 0; k < delayed; k++)
          append(front, places, integerAt(rowIds, k), integerAt(columnIds, k));
      } else {
        for (let k = delayed; k < order; k++) include(front, places, integerAt(rowIds, k));
      }
    }
    if (pass === 0) front.candidates = front.rows;
  }
  for (let k = 0; k < entryCount; k++) {
    include(front, places, integerAt(entries, 2 * k));
    include(front, places, integerAt(a.columns, integerAt(entries, 2 * k + 1)));
  }
}

/** `places` holds each row's and each column's place in the front, in turn, and leftovers for the others. */
function append(front: Front, places: usize, row: i32, column: i32): void {
  const place = front.rows++;
  store<i32>(at<i32>(front.rowIds, place), row);
  store<i32>(at<i32>(front.columnIds, place), column);
  store<i32>(at<i32>(places, 2 * row), place);
  store<i32>(at<i32>(places, 2 * column + 1), place);
}

function include(front: Front, places: usize, id: i32): void {
  const place = integerAt(places, 2 * id);
  if (<u32>place >= <u32>front.rows || integerAt(front.rowIds, place) !== id) append(front, places, id, id);
}

function process<T>(front: Front, children: i32, entries: usize, entryCount: i32, places: usize): i32 {
  const a = changetype<Stored>(front.matrix);
  const order = front.rows;
  clear(front.values, entryBytes(order, isVector<T>()));
  for (let k = 0; k < entryCount; k++) {
    const i = integerAt(entries, 2 * k);
    const slot = integerAt(entries, 2 * k + 1);
    const j = integerAt(a.columns, slot);
    const to = entryOf<T>(front, integerAt(places, 2 * i), integerAt(places, 2 * j + 1));
    write<T>(to, scaledEntry<T>(front, at<T>(a.origin, slot), i, j));
  }
  for (let child = 0; child < children; child++) popBlock<T>(front, places);
  const pivots = eliminate<T>(front);
  if (front.singular || (pivots < order && front.candidates === order)) return SINGULAR;
  if (pivots > 0) appendRecord<T>(front, pivots, front.symmetric ? 0 : order);
  if (front.candidates < order) pushBlock<T>(front, pivots);
  return DONE;
}

/** Adds the top block of the stack to the front. */
function popBlock<T>(front: Front, places: usize): void {
  const end = front.work + front.workUsed;
  const order = integerAt(end, -2);
  const rowIds = rowIdsOf(end);
  const columnIds = rowIds + idBytes(order);
  let from = startOf(end, isVector<T>());
  front.workUsed = from - front.work;
  for (let i = 0; i < order; i++) {
    store<i32>(at<i32>(rowIds, i), <i32>sizeof<T>() * integerAt(places, 2 * integerAt(rowIds, i)));
  }
  // Two columns share each look-up of a row's place.
  for (let j = 0; j < order; j += 2, from = at<T>(from, order)) {
    const paired = j + 1 < order;
    const left = entryOf<T>(front, 0, integerAt(places, 2 * integerAt(columnIds, j) + 1));
    const right = paired ? entryOf<T>(front, 0, integerAt(places, 2 * integerAt(columnIds, j + 1) + 1)) : 0;
    for (let id = rowIds; id < at<i32>(rowIds, order); id += 4, from += sizeof<T>()) {
      const offset = load<usize>(id);
      write<T>(left + offset, f64x2.add(read<T>(left + offset), read<T>(from)));
      if (paired) write<T>(right + offset, f64x2.add(read<T>(right + offset), read<T>(at<T>(from, order))));
    }
  }
}

/** Eliminates as many of the candidates as it can, and returns how many. The others move behind them. */
function eliminate<T>(front: Front): i32 {
  const order = front.rows;
  let pivots = 0;
  let hopeful = front.candidates;
  while (pivots < hopeful && !front.singular) {
    const end = min(pivots + PANEL, hopeful);
    const done = factorColumns<T>(front, pivots, end, order);
    updateColumns<T>(front, pivots, done, end, order);
    pivots = done;
    if (done === end) continue;
    hopeful--;
    swapIds(front.columnIds, done, hopeful);
    swapEntries<T>(entryOf<T>(front, 0, done), entryOf<T>(front, 0, hopeful), order, 1);
  }
  return pivots;
}

/** Moves what is left of the front down to the top of the stack. */
function pushBlock<T>(front: Front, pivots: i32): void {
  const order = front.rows - pivots;
  const start = front.work + front.workUsed;
  for (let j = 0; j < order; j++) {
    copy(at<T>(start, j * order), entryOf<T>(front, pivots, pivots + j), sizeof<T>() * order);
  }
  const rowIds = start + entryBytes(order, isVector<T>());
  const bytes = idBytes(order);
  copy(rowIds, at<i32>(front.rowIds, pivots), bytes);
  copy(rowIds + bytes, at<i32>(front.columnIds, pivots), bytes);
  const end = rowIds + 2 * bytes + 16;
  store<i32>(end - 8, order);
  store<i32>(end - 4, front.candidates - pivots);
  front.workUsed = end - front.work;
}
