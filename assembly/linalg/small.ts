/** The inner loops of the small dense factorisations and of the matrix exponential. */
import { sumOfLanes } from "../simd/lanes";
import { conjugate, minusProduct, times } from "./entry";

/**
 * (x, y) ← (c·x + s·y, c·y − s̄·x) on `count` complex entries that lie `stride` bytes apart. With a real s,
 * an entry may as well be two real ones.
 */
export function rotatePair(x: usize, y: usize, count: i32, stride: usize, c: f64, sRe: f64, sIm: f64): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2(sRe, sIm);
  const mirrored = conjugate<v128>(sine);
  for (let left = count; left > 0; left--) {
    const first = v128.load(x);
    const second = v128.load(y);
    v128.store(x, f64x2.add(f64x2.mul(first, cosine), inline.always(times<v128>(second, sine))));
    v128.store(y, inline.always(minusProduct<v128>(f64x2.mul(second, cosine), first, mirrored)));
    x += stride;
    y += stride;
  }
}

/**
 * to[i, j] = (d[i] + d[j])·from[i, j] for a square matrix of `size` columns of `height` doubles. `d` has one
 * number for each double of a column.
 */
export function scaleByPairSums(to: usize, from: usize, d: usize, size: i32, height: i32): void {
  const bytes = (<usize>height) << 3;
  const entry = bytes / size;
  for (let j: usize = 0; j < bytes; j += entry) {
    const own = v128.load64_splat(d + j);
    // An odd column spills one double into the next, which is written afterwards.
    for (let i: usize = 0; i < bytes; i += 16) {
      v128.store(to + i, f64x2.mul(v128.load(from + i), f64x2.add(own, v128.load(d + i))));
    }
    to += bytes;
    from += bytes;
  }
}

/** The largest sum of magnitudes in any of `columns` adjacent runs of `height` doubles; NaN if there is one. */
export function largestColumnSum(a: usize, height: i32, columns: i32): f64 {
  let largest: f64 = 0;
  for (let j = 0; j < columns; j++) {
    let sum = height & 1 ? f64x2.abs(v128.load64_zero(a)) : f64x2.splat(0);
    const end = a + ((<usize>height) << 3);
    for (a += (height & 1) << 3; a < end; a += 16) sum = f64x2.add(sum, f64x2.abs(v128.load(a)));
    largest = max(largest, sumOfLanes(sum));
  }
  return largest;
}
