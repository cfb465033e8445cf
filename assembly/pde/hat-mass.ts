/**
 * Solves with tridiag(1, 4, 1)/6, whose first and last diagonal entries are `low` and `high` in place of 4.
 * x has `outer` blocks of `count` rows, and each row has `inner` doubles, one for each system.
 * `pivots` is work space for `count` doubles.
 */
export function solveHatMass(
  x: usize,
  pivots: usize,
  count: i32,
  inner: i32,
  outer: i32,
  low: f64,
  high: f64,
): void {
  let inverse: f64 = 0;
  for (let k = 0; k < count; k++) {
    inverse = 1 / (min(k === 0 ? low : 4, k === count - 1 ? high : 4) - inverse);
    store<f64>(pivots + (k << 3), inverse);
  }
  const step = inner << 3;
  for (; outer > 0; outer--, x += count * step) {
    for (let k = 0; k < count; k++) {
      const pivot = load<f64>(pivots + (k << 3));
      const row = x + k * step;
      combineRows(row, k === 0 ? row : row - step, inner, 6 * pivot, k === 0 ? 0 : pivot);
    }
    for (let k = count - 2; k >= 0; k--) {
      const row = x + k * step;
      combineRows(row, row + step, inner, 1, load<f64>(pivots + (k << 3)));
    }
  }
}

/** row = own·row − share·other. */
function combineRows(row: usize, other: usize, count: i32, own: f64, share: f64): void {
  for (; count > 1; count -= 2, row += 16, other += 16) {
    const kept = f64x2.mul(f64x2.splat(own), v128.load(row));
    v128.store(row, f64x2.sub(kept, f64x2.mul(f64x2.splat(share), v128.load(other))));
  }
  if (count > 0) store<f64>(row, own * load<f64>(row) - share * load<f64>(other));
}
