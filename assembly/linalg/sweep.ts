/** Products with a real band or dense matrix, whose entries can be read a vector at a time. */
import { sumOfLanes } from "../simd/lanes";
import { at, clear } from "./entry";
import { Stored } from "./stored";

/** The diagonals pass over this many rows at a time, which stay in the cache. */
const STRETCH: i32 = 4096;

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
    for (let d = -a.below; d <= a.above; d++) {
      const entries = a.address(0, d);
      const factors = at<f64>(x, d);
      const end = 8 * min(bottom, a.size - d);
      let k = 8 * max(top, -d);
      for (; k + 8 < end; k += 16) {
        const terms = f64x2.mul(v128.load(entries + k), v128.load(factors + k));
        v128.store(y + k, f64x2.add(v128.load(y + k), terms));
        if (sizes) v128.store(sizes + k, f64x2.add(v128.load(sizes + k), f64x2.abs(terms)));
      }
      if (k >= end) continue;
      const term = load<f64>(entries + k) * load<f64>(factors + k);
      store<f64>(y + k, load<f64>(y + k) + term);
      if (sizes) store<f64>(sizes + k, load<f64>(sizes + k) + abs(term));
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
