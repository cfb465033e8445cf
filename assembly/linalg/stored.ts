/** Products, sums and scalings of a matrix whose entries are stored, in whatever format. */
import { at, clear, conjugate, copy, integerAt, magnitude, read, times, write } from "./entry";
import { sweep } from "./sweep";

/**
 * The header that src/linalg/direct/placed.ts writes. Row i has the slots `first(i)` ≤ k < `end(i)`. In a band or
 * a dense matrix a slot is a column; in compressed rows it is an index into `columns`.
 */
export class Stored {
  size: i32 = 0;
  complex: i32 = 0;
  /** The address that row 0, slot 0 would have, and the bytes from one row and one slot to the next. */
  origin: usize = 0;
  rowStep: usize = 0;
  slotStep: usize = 0;
  below: i32 = 0;
  above: i32 = 0;
  /** Both are 0 unless the rows are compressed. */
  rowStarts: usize = 0;
  columns: usize = 0;

  first(i: i32): i32 {
    return this.columns ? integerAt(this.rowStarts, i) : max(0, i - this.below);
  }

  end(i: i32): i32 {
    return this.columns ? integerAt(this.rowStarts, i + 1) : min(this.size, i + this.above + 1);
  }

  address(i: i32, k: i32): usize {
    return this.origin + this.rowStep * i + this.slotStep * k;
  }

  /** Writes row i, with the scales of its row and columns, as entries `stride` apart whose column 0 is at `to`. */
  copyRow<T>(i: i32, to: usize, stride: i32, rowScales: usize, columnScales: usize): void {
    const rowScale = read<f64>(at<f64>(rowScales, i));
    const columns = this.columns;
    const step = this.slotStep;
    const end = this.end(i);
    let k = this.first(i);
    for (let from = this.address(i, k); k < end; k++, from += step) {
      const j = columnOf(columns, k);
      const entry = f64x2.mul(read<T>(from), read<f64>(at<f64>(columnScales, j)));
      write<T>(at<T>(to, j * stride), f64x2.mul(entry, rowScale));
    }
  }
}

export function columnOf(columns: usize, slot: i32): i32 {
  return columns ? integerAt(columns, slot) : slot;
}

/** y = A·x, or Aᴴ·x. The vectors are complex if `complex`, as they must be if the matrix is. */
export function multiplyStored(matrix: usize, x: usize, y: usize, complex: bool, adjoint: bool): void {
  const a = changetype<Stored>(matrix);
  if (a.complex) multiply<v128, v128>(a, x, y, adjoint);
  else if (complex) multiply<f64, v128>(a, x, y, adjoint);
  else if (adjoint || a.columns) multiply<f64, f64>(a, x, y, adjoint);
  else sweep(a, x, y, 0);
}

function multiply<Entry, T>(a: Stored, x: usize, y: usize, adjoint: bool): void {
  const columns = a.columns;
  const step = a.slotStep;
  if (adjoint) clear(y, sizeof<T>() * a.size);
  for (let i = 0; i < a.size; i++) {
    let k = a.first(i);
    const end = a.end(i);
    let entry = a.address(i, k);
    if (adjoint) {
      const weight = read<T>(at<T>(x, i));
      for (; k < end; k++, entry += step) {
        const to = at<T>(y, columnOf(columns, k));
        const term = inline.always(times<Entry>(conjugate<Entry>(read<Entry>(entry)), weight));
        write<T>(to, f64x2.add(read<T>(to), term));
      }
    } else {
      let sum = f64x2.splat(0);
      for (; k < end; k++, entry += step) {
        const factor = read<T>(at<T>(x, columnOf(columns, k)));
        sum = f64x2.add(sum, inline.always(times<Entry>(factor, read<Entry>(entry))));
      }
      write<T>(at<T>(y, i), sum);
    }
  }
}

/**
 * Sets r = b − A·x and sizes = |A|·|x|, for vectors in the matrix's field, and returns the componentwise
 * backward error max |rᵢ| / (sizesᵢ + |bᵢ|) of Oettli and Prager.
 */
export function storedResidual(matrix: usize, x: usize, b: usize, r: usize, sizes: usize): f64 {
  const a = changetype<Stored>(matrix);
  if (a.complex) return residual<v128>(a, x, b, r, sizes);
  if (a.columns) return residual<f64>(a, x, b, r, sizes);
  sweep(a, x, r, sizes);
  let worst: f64 = 0;
  for (let k: usize = 0; k < sizeof<f64>() * a.size; k += 8) {
    const rest = load<f64>(b + k) - load<f64>(r + k);
    store<f64>(r + k, rest);
    worst = worseOf(worst, abs(rest), load<f64>(sizes + k) + abs(load<f64>(b + k)));
  }
  return worst;
}

/** The larger of `worst` and `error`/`size`, where 0/0 counts as 0. NaN is passed over. */
function worseOf(worst: f64, error: f64, size: f64): f64 {
  return f64x2.extract_lane(
    f64x2.pmax(f64x2.splat(worst), f64x2.splat(error / (size + f64.MIN_NORMAL_VALUE))),
    0,
  );
}

function residual<T>(a: Stored, x: usize, b: usize, r: usize, sizes: usize): f64 {
  const columns = a.columns;
  const step = a.slotStep;
  let worst: f64 = 0;
  for (let i = 0; i < a.size; i++) {
    let k = a.first(i);
    const end = a.end(i);
    const given = read<T>(at<T>(b, i));
    let rest = given;
    let terms = f64x2.splat(0);
    for (let entry = a.address(i, k); k < end; k++, entry += step) {
      const term = inline.always(times<T>(read<T>(at<T>(x, columnOf(columns, k))), read<T>(entry)));
      rest = f64x2.sub(rest, term);
      terms = f64x2.add(terms, f64x2.abs(term));
    }
    const size = magnitude<T>(terms);
    write<T>(at<T>(r, i), rest);
    store<f64>(at<f64>(sizes, i), size);
    worst = worseOf(worst, magnitude<T>(rest), size + magnitude<T>(given));
  }
  return worst;
}

/** target += (re + i·im)·source. The target has a slot for each of the source's, and is complex if it must be. */
export function addStored(target: usize, source: usize, re: f64, im: f64): void {
  const to = changetype<Stored>(target);
  const from = changetype<Stored>(source);
  const factor = f64x2(re, im);
  for (let i = 0; i < from.size; i++) {
    let slot = to.first(i);
    const end = from.end(i);
    for (let k = from.first(i); k < end; k++) {
      const j = columnOf(from.columns, k);
      if (to.columns) while (integerAt(to.columns, slot) < j) slot++;
      else slot = j;
      const entry = from.address(i, k);
      const term = from.complex ? times<v128>(factor, v128.load(entry)) : f64x2.mul(factor, read<f64>(entry));
      const sum = to.address(i, slot);
      if (to.complex) v128.store(sum, f64x2.add(v128.load(sum), term));
      else write<f64>(sum, f64x2.add(read<f64>(sum), term));
    }
  }
}

/** Writes the negatives of `count` doubles, as complex numbers if `widen`. */
export function negateEntries(to: usize, from: usize, count: i32, widen: bool): void {
  if (widen) {
    for (let k = 0; k < count; k++)
      v128.store(at<v128>(to, k), f64x2.neg(v128.load64_zero(at<f64>(from, k))));
  } else {
    for (let k = 0; k < count; k += 2) v128.store(at<f64>(to, k), f64x2.neg(v128.load(at<f64>(from, k))));
  }
}

/** Whether none of `count` doubles is infinite or NaN. */
export function areFinite(x: usize, count: i32): bool {
  let flaws = v128.load64_zero(at<f64>(x, count - 1));
  flaws = f64x2.sub(flaws, flaws);
  for (let k = 0; k + 1 < count; k += 2) {
    const pair = v128.load(at<f64>(x, k));
    flaws = v128.or(flaws, f64x2.sub(pair, pair));
  }
  return !v128.any_true(flaws);
}

/** to[i] = from[order[i]], or to[order[i]] = from[i] if `back`. An entry is `width` doubles. */
export function permuteEntries(to: usize, from: usize, order: usize, n: i32, width: i32, back: bool): void {
  for (let i = 0; i < n; i++) {
    const j = integerAt(order, i);
    copy(at<f64>(to, width * (back ? j : i)), at<f64>(from, width * (back ? i : j)), 8 * width);
  }
}
