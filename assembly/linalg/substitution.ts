/** Forward and back substitution through the records of record.ts. */
import { at, conjugate, integerAt, minusProduct, read, swapLanes, times, write } from "./entry";
import { HEADER_BYTES, idBytes, Record, trapezoidEntries } from "./record";

/**
 * Replaces x by A⁻¹x, or by A⁻ᴴx. `factors` starts with the n row scales and the n column scales, and `last`
 * is the offset of its last record. `work` has room for 3n + 12 entries.
 */
export function solveFronts(
  factors: usize,
  last: usize,
  x: usize,
  work: usize,
  n: i32,
  complex: bool,
  adjoint: bool,
): void {
  if (complex) solve<v128>(factors, last, x, work, n, adjoint);
  else solve<f64>(factors, last, x, work, n, adjoint);
}

function solve<T>(factors: usize, last: usize, x: usize, work: usize, n: i32, adjoint: bool): void {
  const span = (n + 2) & ~1;
  const solution = at<T>(work, span);
  const local = at<T>(solution, span);
  const first = <usize>n * 16;
  scale<T>(work, x, at<f64>(factors, adjoint ? n : 0), n, adjoint);
  write<T>(at<T>(work, n), f64x2.splat(0));
  write<T>(at<T>(solution, n), f64x2.splat(0));
  for (let record = factors + first; record <= factors + last; ) {
    record = isVector<T>()
      ? forward<T>(record, work, local, adjoint)
      : forwardRecord(record, work, local, adjoint);
  }
  for (let offset = last; offset >= first; offset = changetype<Record>(factors + offset).previous) {
    if (isVector<T>()) backward<T>(factors + offset, work, solution, local, adjoint);
    else backwardRecord(factors + offset, work, solution, local, adjoint);
  }
  scale<T>(x, solution, at<f64>(factors, adjoint ? 0 : n), n, adjoint);
}

/** Exported, like `backwardRecord`, so that the runtime can optimise it during a long first solve. */
export function forwardRecord(record: usize, b: usize, local: usize, adjoint: bool): usize {
  return forward<f64>(record, b, local, adjoint);
}

export function backwardRecord(record: usize, b: usize, x: usize, local: usize, adjoint: bool): void {
  backward<f64>(record, b, x, local, adjoint);
}

/** x[k] *= scales[k] for real scales, and then x ← x̄ if `conjugated`. */
export function scaleEntries(x: usize, scales: usize, n: i32, complex: bool, conjugated: bool): void {
  if (complex) scale<v128>(x, x, scales, n, conjugated);
  else scale<f64>(x, x, scales, n, conjugated);
}

function scale<T>(to: usize, from: usize, scales: usize, n: i32, conjugated: bool): void {
  let k = 0;
  if (!isVector<T>()) {
    for (; k + 1 < n; k += 2) {
      v128.store(at<T>(to, k), f64x2.mul(v128.load(at<T>(from, k)), v128.load(at<f64>(scales, k))));
    }
  }
  for (; k < n; k++) {
    const entry = f64x2.mul(read<T>(at<T>(from, k)), read<f64>(at<f64>(scales, k)));
    write<T>(at<T>(to, k), conjugated ? conjugate<T>(entry) : entry);
  }
}

/** Applies one record's L⁻¹ (U⁻ᵀ if `adjoint`) to b, and returns the address of the next record. */
function forward<T>(start: usize, b: usize, local: usize, adjoint: bool): usize {
  const record = changetype<Record>(start);
  const pivots = record.pivots;
  const columnIds = start + HEADER_BYTES + idBytes(record.rows);
  const lower = at<T>(columnIds + idBytes(record.columns), pivots);
  const upper = at<T>(lower, trapezoidEntries(pivots, record.rows));
  const transposed = adjoint && record.columns > 0;
  const ids = transposed ? columnIds : start + HEADER_BYTES;
  const length = transposed ? record.columns : record.rows;
  const end = at<T>(local, length);
  inline.always(gather<T>(local, b, ids, 0, length));
  let tile = transposed ? upper : lower;
  for (let y = local; y < at<T>(local, pivots); y = at<T>(y, 4)) {
    const y0 = read<T>(y);
    const y1 = minusProduct<T>(read<T>(at<T>(y, 1)), read<T>(tile), y0);
    let y2 = minusProduct<T>(read<T>(at<T>(y, 2)), read<T>(at<T>(tile, 1)), y0);
    y2 = minusProduct<T>(y2, read<T>(at<T>(tile, 2)), y1);
    let y3 = minusProduct<T>(read<T>(at<T>(y, 3)), read<T>(at<T>(tile, 3)), y0);
    y3 = minusProduct<T>(y3, read<T>(at<T>(tile, 4)), y1);
    y3 = minusProduct<T>(y3, read<T>(at<T>(tile, 5)), y2);
    write<T>(at<T>(y, 1), y1);
    write<T>(at<T>(y, 2), y2);
    write<T>(at<T>(y, 3), y3);
    tile = at<T>(tile, 6);
    for (let to = at<T>(y, 4); to < end; to += 16, tile += 64) {
      const left = f64x2.add(times<T>(v128.load(tile), y0), times<T>(v128.load(tile, 16), y1));
      const right = f64x2.add(times<T>(v128.load(tile, 32), y2), times<T>(v128.load(tile, 48), y3));
      v128.store(to, f64x2.sub(v128.load(to), f64x2.add(left, right)));
    }
  }
  inline.always(scatter<T>(b, local, ids, length));
  return record.columns ? at<T>(upper, trapezoidEntries(pivots, record.columns)) : upper;
}

/** Finds one record's unknowns in x from b, by D⁻¹ and U⁻¹ (L⁻ᵀ if `adjoint`). */
function backward<T>(start: usize, b: usize, x: usize, local: usize, adjoint: bool): void {
  const record = changetype<Record>(start);
  const pivots = record.pivots;
  const rowIds = start + HEADER_BYTES;
  const columnIds = rowIds + idBytes(record.rows);
  const inverses = columnIds + idBytes(record.columns);
  const transposed = adjoint || record.columns === 0;
  const trapezoid = at<T>(inverses, pivots + (transposed ? 0 : trapezoidEntries(pivots, record.rows)));
  const given = adjoint && record.columns > 0 ? columnIds : rowIds;
  const sought = transposed ? rowIds : columnIds;
  const length = transposed ? record.rows : record.columns;
  inline.always(gather<T>(local, x, sought, pivots, length));
  let tile = at<T>(trapezoid, trapezoidEntries(pivots, length));
  for (let k = pivots - 4; k >= 0; k -= 4) {
    const y = at<T>(local, k);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    // Descending, so that memory is read in one direction and the newest unknowns are needed last.
    for (let from = at<T>(local, length) - 16; from >= at<T>(y, 4); from -= 16) {
      const known = v128.load(from);
      tile -= 64;
      sum0 = f64x2.add(sum0, times<T>(v128.load(tile), known));
      sum1 = f64x2.add(sum1, times<T>(v128.load(tile, 16), known));
      sum2 = f64x2.add(sum2, times<T>(v128.load(tile, 32), known));
      sum3 = f64x2.add(sum3, times<T>(v128.load(tile, 48), known));
    }
    tile = at<T>(tile, -6);
    const y3 = inline.always(remainder<T>(b, given, inverses, k + 3, sum3));
    let y2 = inline.always(remainder<T>(b, given, inverses, k + 2, sum2));
    let y1 = inline.always(remainder<T>(b, given, inverses, k + 1, sum1));
    let y0 = inline.always(remainder<T>(b, given, inverses, k, sum0));
    y2 = minusProduct<T>(y2, read<T>(at<T>(tile, 5)), y3);
    y1 = minusProduct<T>(minusProduct<T>(y1, read<T>(at<T>(tile, 4)), y3), read<T>(at<T>(tile, 2)), y2);
    y0 = minusProduct<T>(minusProduct<T>(y0, read<T>(at<T>(tile, 3)), y3), read<T>(at<T>(tile, 1)), y2);
    y0 = minusProduct<T>(y0, read<T>(tile), y1);
    writePair<T>(y, y0, y1);
    writePair<T>(at<T>(y, 2), y2, y3);
  }
  inline.always(scatter<T>(x, local, sought, pivots));
}

/** Entry k of D⁻¹b, less a sum that is still spread over the lanes if it is real. */
function remainder<T>(b: usize, ids: usize, inverses: usize, k: i32, sum: v128): v128 {
  const scaled = times<T>(read<T>(at<T>(b, integerAt(ids, k))), read<T>(at<T>(inverses, k)));
  return f64x2.sub(scaled, isVector<T>() ? sum : f64x2.add(sum, swapLanes(sum)));
}

/** Stores whole vectors: a vector that is read straight after two halves were written stalls the processor. */
function writePair<T>(to: usize, first: v128, second: v128): void {
  v128.store(to, isVector<T>() ? first : v128.shuffle<f64>(first, second, 0, 2));
  if (isVector<T>()) v128.store(to, second, 16);
}

function gather<T>(local: usize, x: usize, ids: usize, from: i32, to: i32): void {
  for (let k = from; k < to; k += isVector<T>() ? 1 : 2) {
    const entry = read<T>(at<T>(x, integerAt(ids, k)));
    v128.store(
      at<T>(local, k),
      isVector<T>() ? entry : v128.load64_lane(at<T>(x, integerAt(ids, k + 1)), entry, 1),
    );
  }
}

function scatter<T>(x: usize, local: usize, ids: usize, count: i32): void {
  for (let k = 0; k < count; k += isVector<T>() ? 1 : 2) {
    const entries = v128.load(at<T>(local, k));
    write<T>(at<T>(x, integerAt(ids, k)), entries);
    if (!isVector<T>()) v128.store64_lane(at<T>(x, integerAt(ids, k + 1)), entries, 1);
  }
}
