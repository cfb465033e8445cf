/** Products with a real band or dense matrix, whose entries can be read a vector at a time. */
import { sumOfLanes } from "../simd/lanes";
import { at, clear } from "./entry";
import { Stored } from "./stored";

/** The diagonals pass over this many rows at a time, which stay in the cache. */
const STRETCH: i32 = 2048;
/** The diagonals that are read side by side: few enough for the processor to see each as a stream. */
const GROUP: i32 = 8;

/** y = A·x, and sizes = |A|·|x| unless that address is 0. */
export function sweep(a: Stored, x: usize, y: usize, sizes: usize): void {
  if (a.slotStep === 8 && a.rowStep !== 0) sweepRows(a, x, y, sizes);
  else sweepDiagonals(a, x, y, sizes);
}

function sweepDiagonals(a: Stored, x: usize, y: usize, sizes: usize): void {
  for (let top = 0; top < a.size; top += STRETCH) {
    const bottom = min(a.size, top + STRETCH);
    clear(at<f64>(y, top), sizeof<f64>() * (bottom - top));
    if (sizes) clear(at<f64>(sizes, top), sizeof<f64>() * (bottom - top));
    for (let first = -a.below; first <= a.above; first += GROUP) {
      const last = min(a.above, first + GROUP - 1);
      const start = min(bottom, max(top, -first));
      const end = start + (max(0, min(bottom, a.size - last) - start) & ~3);
      addEdgeRows(a, x, y, sizes, max(top, -last), start, first, last);
      addInnerRows(a, x, y, sizes, start, end, first, last);
      addEdgeRows(a, x, y, sizes, end, min(bottom, a.size - first), first, last);
    }
  }
}

/** Adds the terms of the diagonals `first` to `last` in the rows `from` ≤ i < `to`, four rows at a time. */
function addInnerRows(
  a: Stored,
  x: usize,
  y: usize,
  sizes: usize,
  from: i32,
  to: i32,
  first: i32,
  last: i32,
): void {
  const entries = a.address(0, first);
  const step = a.slotStep;
  for (let k = at<f64>(0, from); k < at<f64>(0, to); k += 32) {
    let upper = v128.load(y + k);
    let lower = v128.load(y + k, 16);
    let upperSizes = sizes ? v128.load(sizes + k) : upper;
    let lowerSizes = sizes ? v128.load(sizes + k, 16) : lower;
    const end = at<f64>(x + k, last + 1);
    for (
      let entry = entries + k, factor = at<f64>(x + k, first);
      factor !== end;
      factor += 8, entry += step
    ) {
      const upperTerms = f64x2.mul(v128.load(entry), v128.load(factor));
      const lowerTerms = f64x2.mul(v128.load(entry, 16), v128.load(factor, 16));
      upper = f64x2.add(upper, upperTerms);
      lower = f64x2.add(lower, lowerTerms);
      upperSizes = f64x2.add(upperSizes, f64x2.abs(upperTerms));
      lowerSizes = f64x2.add(lowerSizes, f64x2.abs(lowerTerms));
    }
    v128.store(y + k, upper);
    v128.store(y + k, lower, 16);
    if (!sizes) continue;
    v128.store(sizes + k, upperSizes);
    v128.store(sizes + k, lowerSizes, 16);
  }
}

/** The same, one by one, for rows in which some of the diagonals may lie outside the matrix. */
function addEdgeRows(
  a: Stored,
  x: usize,
  y: usize,
  sizes: usize,
  from: i32,
  to: i32,
  first: i32,
  last: i32,
): void {
  for (let i = from; i < to; i++) {
    for (let j = max(0, i + first); j <= min(a.size - 1, i + last); j++) {
      const term = load<f64>(a.address(i, j)) * load<f64>(at<f64>(x, j));
      store<f64>(at<f64>(y, i), load<f64>(at<f64>(y, i)) + term);
      if (sizes) store<f64>(at<f64>(sizes, i), load<f64>(at<f64>(sizes, i)) + abs(term));
    }
  }
}

function sweepRows(a: Stored, x: usize, y: usize, sizes: usize): void {
  const bytes = sizeof<f64>() * a.size;
  for (let i = 0; i < a.size; i++) {
    const row = a.address(i, 0);
    let sums = f64x2.splat(0);
    let magnitudes = sums;
    let k: usize = 0;
    for (; k + 32 <= bytes; k += 32) {
      const even = f64x2.mul(v128.load(row + k), v128.load(x + k));
      const odd = f64x2.mul(v128.load(row + k, 16), v128.load(x + k, 16));
      sums = f64x2.add(sums, f64x2.add(even, odd));
      magnitudes = f64x2.add(magnitudes, f64x2.add(f64x2.abs(even), f64x2.abs(odd)));
    }
    for (; k < bytes; k += 8) {
      const term = f64x2.mul(v128.load64_zero(row + k), v128.load64_zero(x + k));
      sums = f64x2.add(sums, term);
      magnitudes = f64x2.add(magnitudes, f64x2.abs(term));
    }
    store<f64>(at<f64>(y, i), sumOfLanes(sums));
    if (sizes) store<f64>(at<f64>(sizes, i), sumOfLanes(magnitudes));
  }
}
