import { productIm } from "./complex-lanes";

/** An entry of the epsilon table: the real parts of two sequences, their imaginary parts, and as much to spare. */
export const ENTRY: usize = 64;

/**
 * Wynn's epsilon algorithm on two complex sequences of odd length `count`, which it overwrites.
 *
 * Writes the real parts of the limits to `limits`, and their changes from the even column before to
 * `changes`. A sequence that has converged divides by zero, and keeps the estimate from before that column.
 */
export function epsilonLimits(table: usize, count: usize, limits: usize, changes: usize): void {
  const zero = f64x2.splat(0);
  let last = table + ENTRY * (count - 1);
  let limit = v128.load(last);
  let change = f64x2.sub(limit, v128.load(count > 1 ? last - ENTRY : last));
  let isSound = f64x2.eq(zero, zero);
  for (let isEven = false, isFirst = true; last > table; isEven = !isEven, isFirst = false) {
    for (let at = table; at < last; at += ENTRY) {
      const re = v128.load(at);
      const im = v128.load(at, 16);
      const x = f64x2.sub(v128.load(at, ENTRY), re);
      const y = f64x2.sub(v128.load(at, ENTRY + 16), im);
      const norm = productIm(x, y, y, x);
      isSound = v128.and(isSound, f64x2.gt(norm, zero));
      // The spare half of each entry holds the column before.
      v128.store(at, f64x2.add(isFirst ? zero : v128.load(at, ENTRY + 32), f64x2.div(x, norm)));
      v128.store(at, f64x2.sub(isFirst ? zero : v128.load(at, ENTRY + 48), f64x2.div(y, norm)), 16);
      v128.store(at, re, 32);
      v128.store(at, im, 48);
    }
    last -= ENTRY;
    if (!isEven) continue;
    const step = f64x2.sub(v128.load(last), limit);
    isSound = v128.and(isSound, f64x2.lt(f64x2.abs(step), f64x2.splat(Infinity)));
    change = v128.bitselect(step, change, isSound);
    limit = v128.bitselect(v128.load(last), limit, isSound);
  }
  v128.store(limits, limit);
  v128.store(changes, f64x2.abs(change));
}

/**
 * Fills an epsilon table with the partial sums Σ (−1)ⁿ Re a₂ₙ and Σ (−1)ⁿ Im a₂ₙ₋₁ over n ≥ 1, from `first`
 * to `last` terms.
 */
export function alternatingSums(re: usize, im: usize, first: usize, last: usize, table: usize): void {
  let sums = f64x2.splat(0);
  for (let n: usize = 1; n <= last; n++) {
    const terms = f64x2(load<f64>(re + 16 * n), load<f64>(im + 16 * n - 8));
    sums = n & 1 ? f64x2.sub(sums, terms) : f64x2.add(sums, terms);
    if (n < first) continue;
    v128.store(table + ENTRY * (n - first), sums);
    v128.store(table + ENTRY * (n - first), f64x2.splat(0), 16);
  }
}
