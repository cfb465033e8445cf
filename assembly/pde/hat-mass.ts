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

/** to = that matrix times x, for a distinct `to` of the same shape. */
export function multiplyHatMass(
  to: usize,
  x: usize,
  count: i32,
  inner: i32,
  outer: i32,
  low: f64,
  high: f64,
): void {
  const step = inner << 3;
  const last = (count - 1) * step;
  const sixth = f64x2.splat(1.0 / 6);
  for (; outer > 0; outer--, to += last + step, x += last + step) {
    // This may run one double into the last row, which is written afterwards.
    for (let k = step; k < last; k += 16) {
      const sides = f64x2.add(v128.load(x + k - step), v128.load(x + k + step));
      v128.store(to + k, f64x2.mul(sixth, f64x2.add(sides, f64x2.mul(f64x2.splat(4), v128.load(x + k)))));
    }
    for (let k = 0; k < step; k += 8) {
      const first = load<f64>(x + k);
      if (count === 1) store<f64>(to + k, (min(low, high) * first) / 6);
      else {
        store<f64>(to + k, (low * first + load<f64>(x + k + step)) / 6);
        store<f64>(to + last + k, (high * load<f64>(x + last + k) + load<f64>(x + last + k - step)) / 6);
      }
    }
  }
}
