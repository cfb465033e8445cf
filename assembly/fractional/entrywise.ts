/** Products of real vectors, entry by entry. */

/** y = a∘x, or y += a∘x if `add`. y may be x. */
export function multiplyEntries(y: usize, a: usize, x: usize, count: usize, add: bool): void {
  const bytes = count << 3;
  for (let k: usize = 0; k < bytes; k += 16) {
    let entries = f64x2.mul(v128.load(a + k), v128.load(x + k));
    if (add) entries = f64x2.add(entries, v128.load(y + k));
    if (k + 8 < bytes) v128.store(y + k, entries);
    else v128.store64_lane(y + k, entries, 0);
  }
}

/** Whether each entry of y, none negative, is `ratio` times that of x, but for a few roundings. */
export function isMultiple(y: usize, x: usize, count: usize, ratio: f64): bool {
  for (let k: usize = 0; k < count << 3; k += 8) {
    const entry = load<f64>(y + k);
    if (abs(entry - ratio * load<f64>(x + k)) > 4 * f64.EPSILON * entry) return false;
  }
  return true;
}

/** y = 1/(shift + scale·(a + b)), or 0 where that divisor is not positive. */
export function invertDiagonal(y: usize, a: usize, b: usize, count: usize, shift: f64, scale: f64): void {
  for (let k: usize = 0; k < count << 3; k += 8) {
    const divisor = shift + scale * (load<f64>(a + k) + load<f64>(b + k));
    store<f64>(y + k, divisor > 0 ? 1 / divisor : 0);
  }
}
