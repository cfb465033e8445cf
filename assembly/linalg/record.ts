/**
 * The factors L·D·U that a front leaves, packed for the solves. A record holds no address, so it can be moved.
 *
 * After the header come the row ids, the column ids, D⁻¹, L and Uᵀ. The pivots are padded to a multiple of
 * four and the other rows to whole vectors, with zeros whose id is n. L and Uᵀ are unit trapezoids of the
 * same layout: for each four columns, the six entries of their triangle, and then tiles that hold one
 * vector from each of the four. So a solve reads one stream, and has no remainder loops.
 */
import { at, clear, integerAt, read, times, write } from "./entry";
import { entryOf, Front } from "./front";
import { Stored } from "./stored";

export const HEADER_BYTES: usize = 16;

/** The counts include the padding, and `rows` and `columns` include the pivots. */
export class Record {
  pivots: i32 = 0;
  rows: i32 = 0;
  /** 0 if U = Lᵀ. Then the column ids and Uᵀ are left out. */
  columns: i32 = 0;
  /** The offset of the record before this one. */
  previous: usize = 0;
}

export function idBytes(count: i32): usize {
  return (4 * count + 15) & ~15;
}

/** The entries in the first `columns` (a multiple of four) of a trapezoid of `length` rows. */
export function trapezoidEntries(columns: i32, length: i32): i32 {
  return columns * length - ((columns * (columns + 1)) >> 1);
}

function paddedPivots(pivots: i32): i32 {
  return (pivots + 3) & ~3;
}

function paddedLength(pivots: i32, length: i32, complex: bool): i32 {
  return paddedPivots(pivots) + (complex ? length - pivots : (length - pivots + 1) & ~1);
}

/** The size of the record of a front. It is a double, since the caller may ask about one that is too large. */
export function recordBytes(pivots: i32, rows: i32, columns: i32, complex: bool): f64 {
  const width = <f64>paddedPivots(pivots);
  const down = paddedLength(pivots, rows, complex);
  const across = columns ? paddedLength(pivots, columns, complex) : 0;
  const entries = width * (<f64>down + <f64>across - (columns ? width : (width - 1) / 2));
  return <f64>(HEADER_BYTES + idBytes(down) + idBytes(across)) + entries * (complex ? 16 : 8);
}

/** Appends the record of the first `pivots` rows and columns of a front that has `columns` columns, or 0 if U = Lᵀ. */
export function appendRecord<T>(front: Front, pivots: i32, columns: i32): void {
  const start = front.factors + front.used;
  const bytes = <usize>recordBytes(pivots, front.rows, columns, isVector<T>());
  clear(start, bytes);
  const record = changetype<Record>(start);
  record.pivots = paddedPivots(pivots);
  record.rows = paddedLength(pivots, front.rows, isVector<T>());
  record.columns = columns ? paddedLength(pivots, columns, isVector<T>()) : 0;
  record.previous = front.last;
  front.last = front.used;
  front.used += bytes;

  const columnIds = start + HEADER_BYTES + idBytes(record.rows);
  const inverses = columnIds + idBytes(record.columns);
  const lower = at<T>(inverses, record.pivots);
  const upper = at<T>(lower, trapezoidEntries(record.pivots, record.rows));
  const spare = changetype<Stored>(front.matrix).size;
  packIds(start + HEADER_BYTES, front.rowIds, pivots, front.rows, record.rows, spare);
  packIds(columnIds, front.columnIds, pivots, columns, record.columns, spare);
  const one = isVector<T>() ? f64x2(1, 0) : f64x2.splat(1);
  for (let k = 0; k < pivots; k++) {
    const inverse = read<T>(entryOf<T>(front, k, k));
    write<T>(at<T>(inverses, k), inverse);
    packColumn<T>(lower, record.rows, k, entryOf<T>(front, 0, k), 1, pivots, front.rows, one);
    if (columns)
      packColumn<T>(
        upper,
        record.columns,
        k,
        entryOf<T>(front, k, 0),
        front.stride,
        pivots,
        columns,
        inverse,
      );
  }
}

function packIds(to: usize, ids: usize, pivots: i32, length: i32, padded: i32, spare: i32): void {
  const width = paddedPivots(pivots);
  for (let k = 0; k < padded; k++) {
    const from = k < width ? k : k - width + pivots;
    store<i32>(at<i32>(to, k), from < (k < width ? pivots : length) ? integerAt(ids, from) : spare);
  }
}

/** Writes column k of a trapezoid: `factor` times the entries k < i < `length`, `stride` apart, at `from`. */
function packColumn<T>(
  trapezoid: usize,
  padded: i32,
  k: i32,
  from: usize,
  stride: i32,
  pivots: i32,
  length: i32,
  factor: v128,
): void {
  const step = sizeof<T>() * stride;
  const top = k & ~3;
  const triangle = at<T>(trapezoid, trapezoidEntries(top, padded));
  for (let i = k + 1; i < min(top + 4, pivots); i++) {
    const place = (((i - top) * (i - top - 1)) >> 1) + k - top;
    write<T>(at<T>(triangle, place), times<T>(read<T>(from + step * i), factor));
  }
  const tiles = at<T>(triangle, 6) + 16 * (k - top);
  packRun<T>(tiles, from + step * (top + 4), step, pivots - top - 4, factor);
  packRun<T>(
    at<T>(tiles, 4 * (paddedPivots(pivots) - top - 4)),
    from + step * pivots,
    step,
    length - pivots,
    factor,
  );
}

function packRun<T>(to: usize, from: usize, step: usize, count: i32, factor: v128): void {
  const lanes = isVector<T>() ? 1 : 2;
  for (; count >= lanes; count -= lanes, from += step * lanes, to += 64) {
    const entries = isVector<T>()
      ? v128.load(from)
      : v128.load64_lane(from + step, v128.load64_zero(from), 1);
    v128.store(to, times<T>(entries, factor));
  }
  if (!isVector<T>() && count > 0) write<T>(to, times<T>(read<T>(from), factor));
}
