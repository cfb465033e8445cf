/**
 * Blocked Gaussian elimination in a front: the dense block of the rows and columns that are in play.
 * A dense matrix, a band and a sparse matrix differ only in how their fronts follow one another.
 */
import { largerLane } from "../simd/lanes";
import { at, integerAt, magnitude, minusProduct, read, reciprocal, times, write } from "./entry";
import { addProduct } from "./product";

/** The diagonal entry is the pivot if it exceeds this share of the largest in its column. */
export const DIAGONAL_PREFERENCE: f64 = 0.45;

/** The state of a factorisation. src/linalg/direct/fronts.ts writes and reads its first fields. */
export class Front {
  matrix: usize = 0;
  rowScales: usize = 0;
  columnScales: usize = 0;
  /** The row and the column of the matrix that each of the front's stands for. */
  rowIds: usize = 0;
  columnIds: usize = 0;
  /** Where the factors go, the bytes there are, the bytes used, and the offset of the last record. */
  factors: usize = 0;
  capacity: usize = 0;
  used: usize = 0;
  last: usize = 0;
  work: usize = 0;
  workCapacity: usize = 0;
  workUsed: usize = 0;
  /** A pivot must be at least 1/`tolerance` of the largest entry in its column. */
  tolerance: i32 = 0;
  /** Set while the scaled matrix is symmetric and every pivot has been on its diagonal, so that U = Lᵀ. */
  symmetric: i32 = 0;

  /** The entries, by columns that lie `stride` entries apart. */
  values: usize = 0;
  stride: i32 = 0;
  rows: i32 = 0;
  /** Only this many leading rows are complete, and so may hold a pivot. */
  candidates: i32 = 0;
  /** Set when a whole column is zero. */
  singular: i32 = 0;
}

export function entryOf<T>(front: Front, i: i32, j: i32): usize {
  return at<T>(front.values, i + j * front.stride);
}

/** A stored entry of row `i` and column `j`, with the scales of both. */
export function scaledEntry<T>(front: Front, address: usize, i: i32, j: i32): v128 {
  const entry = f64x2.mul(read<T>(address), read<f64>(at<f64>(front.columnScales, j)));
  return f64x2.mul(entry, read<f64>(at<f64>(front.rowScales, i)));
}

/**
 * Factors the columns `from` ≤ j < `to` by recursive halving (Toledo, "Locality of reference in LU
 * decomposition with partial pivoting", 1997), exchanging rows across `columns` columns. The diagonal
 * gets the inverse pivots. Returns the first column that has no acceptable pivot, or `to`; the columns
 * from that one up to `to` have had every update.
 */
export function factorColumns<T>(front: Front, from: i32, to: i32, columns: i32): i32 {
  if (to - from > 4) {
    const middle = from + (((to - from + 7) >> 3) << 2);
    const done = factorColumns<T>(front, from, middle, columns);
    updateColumns<T>(front, from, done, middle, to);
    return done < middle ? done : factorColumns<T>(front, middle, to, columns);
  }
  for (let k = from; k < to; k++) {
    const row = choosePivot<T>(front, k);
    if (row < 0) return k;
    if (row !== k) {
      swapIds(front.rowIds, k, row);
      swapEntries<T>(entryOf<T>(front, k, 0), entryOf<T>(front, row, 0), columns, front.stride);
    }
    eliminateColumn<T>(front, k, to);
  }
  return to;
}

/** The largest candidate, unless the diagonal is nearly as large: that keeps a band narrow, and symmetry. */
function choosePivot<T>(front: Front, k: i32): i32 {
  const column = entryOf<T>(front, 0, k);
  const diagonal = magnitude<T>(read<T>(at<T>(column, k)));
  const largest = largestIn<T>(column, k + 1, front.rows);
  if (diagonal > (front.symmetric ? 0.1 : DIAGONAL_PREFERENCE) * largest) return k;
  front.symmetric = 0;
  let best = k;
  let size = diagonal;
  for (let i = k + 1; i < front.candidates; i++) {
    const other = magnitude<T>(read<T>(at<T>(column, i)));
    if (other > size) {
      best = i;
      size = other;
    }
  }
  if (size > 0 && size * front.tolerance >= largest) return best;
  if (!(largest > 0)) front.singular = 1;
  return -1;
}

/** The largest real or imaginary part among the entries `from` ≤ i < `to`. */
function largestIn<T>(column: usize, from: i32, to: i32): f64 {
  const end = at<T>(column, to);
  let entry = at<T>(column, from);
  let largest = f64x2.splat(0);
  for (; entry + 8 < end; entry += 16) largest = f64x2.pmax(largest, f64x2.abs(v128.load(entry)));
  if (entry < end) largest = f64x2.pmax(largest, f64x2.abs(v128.load64_zero(entry)));
  return largerLane(largest);
}

/** Turns column k into multipliers, and applies them to the (at most three) columns between it and `to`. */
function eliminateColumn<T>(front: Front, k: i32, to: i32): void {
  const step = sizeof<T>() * front.stride;
  const pivot = entryOf<T>(front, k, k);
  const end = entryOf<T>(front, front.rows, k);
  const others = to - k - 1;
  const inverse = reciprocal<T>(read<T>(pivot));
  write<T>(pivot, inverse);
  const first = read<T>(pivot + step * min(others, 1));
  const second = read<T>(pivot + step * min(others, 2));
  const third = read<T>(pivot + step * others);
  let entry = pivot + sizeof<T>();
  for (; entry + 8 < end; entry += 16) {
    const multiplier = inline.always(times<T>(v128.load(entry), inverse));
    v128.store(entry, multiplier);
    if (others > 0) inline.always(subtractAt<T>(entry + step, multiplier, first));
    if (others > 1) inline.always(subtractAt<T>(entry + 2 * step, multiplier, second));
    if (others > 2) inline.always(subtractAt<T>(entry + 3 * step, multiplier, third));
  }
  if (isVector<T>() || entry === end) return;
  const multiplier = load<f64>(entry) * f64x2.extract_lane(inverse, 0);
  store<f64>(entry, multiplier);
  for (let offset = step; offset <= step * others; offset += step) {
    store<f64>(entry + offset, load<f64>(entry + offset) - multiplier * load<f64>(pivot + offset));
  }
}

function subtractAt<T>(address: usize, x: v128, factor: v128): void {
  v128.store(address, inline.always(minusProduct<T>(v128.load(address), x, factor)));
}

/** Applies the pivots `from` ≤ k < `to` to the columns `left` ≤ j < `right`. */
export function updateColumns<T>(front: Front, from: i32, to: i32, left: i32, right: i32): void {
  for (let k = from; k < to; k += 4) {
    const height = min(4, to - k);
    subtractProduct<T>(front, k, height, from, k, left, right);
    if (height > 1) solveTriangle<T>(front, k, height, left, right);
  }
  subtractProduct<T>(front, to, front.rows - to, from, to, left, right);
}

function subtractProduct<T>(
  front: Front,
  top: i32,
  height: i32,
  from: i32,
  to: i32,
  left: i32,
  right: i32,
): void {
  const stride = front.stride;
  const target = entryOf<T>(front, top, left);
  const lower = entryOf<T>(front, top, from);
  const upper = entryOf<T>(front, from, left);
  addProduct(
    target,
    stride,
    lower,
    stride,
    upper,
    stride,
    height,
    right - left,
    to - from,
    -1,
    isVector<T>(),
  );
}

/** Forward substitution with the unit triangle of two to four rows at (k, k). */
function solveTriangle<T>(front: Front, k: i32, height: i32, left: i32, right: i32): void {
  const step = sizeof<T>() * front.stride;
  const first = entryOf<T>(front, k, k);
  const second = first + step;
  const end = entryOf<T>(front, k, right);
  for (let x = entryOf<T>(front, k, left); x < end; x += step) {
    const x0 = read<T>(x);
    const x1 = minusProduct<T>(read<T>(at<T>(x, 1)), read<T>(at<T>(first, 1)), x0);
    write<T>(at<T>(x, 1), x1);
    if (height === 2) continue;
    let x2 = minusProduct<T>(read<T>(at<T>(x, 2)), read<T>(at<T>(first, 2)), x0);
    x2 = minusProduct<T>(x2, read<T>(at<T>(second, 2)), x1);
    write<T>(at<T>(x, 2), x2);
    if (height === 3) continue;
    let x3 = minusProduct<T>(read<T>(at<T>(x, 3)), read<T>(at<T>(first, 3)), x0);
    x3 = minusProduct<T>(x3, read<T>(at<T>(second, 3)), x1);
    write<T>(at<T>(x, 3), minusProduct<T>(x3, read<T>(at<T>(second + step, 3)), x2));
  }
}

export function swapIds(ids: usize, i: i32, j: i32): void {
  const id = integerAt(ids, i);
  store<i32>(at<i32>(ids, i), integerAt(ids, j));
  store<i32>(at<i32>(ids, j), id);
}

export function swapEntries<T>(x: usize, y: usize, count: i32, stride: i32): void {
  for (let k = 0; k < count; k++) {
    const entry = load<T>(at<T>(x, k * stride));
    store<T>(at<T>(x, k * stride), load<T>(at<T>(y, k * stride)));
    store<T>(at<T>(y, k * stride), entry);
  }
}
