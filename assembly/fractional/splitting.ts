// The factors of z·I − L ≈ X·D⁻¹·Y, where X and Y are tridiagonal along the two axes and D is diagonal.

/**
 * Takes the strengths x and y of the two axes' terms at each of `count` nodes, and writes D = z + the greater +
 * `share` times the lesser. Returns the sum of (x − y)/(x + y).
 */
export function compareAxes(xs: usize, ys: usize, middle: usize, count: usize, z: f64, share: f64): f64 {
  let balance: f64 = 0;
  for (let k: usize = 0; k < count << 3; k += 8) {
    const x = load<f64>(xs + k);
    const y = load<f64>(ys + k);
    store<f64>(middle + k, z + ((1 + share) * (x + y) + (1 - share) * abs(x - y)) / 2);
    if (x !== y) balance += (x - y) / (x + y);
  }
  return balance;
}

/** out = even·(left + right) + odd·|left − right|. */
export function writeStrengths(
  out: usize,
  left: usize,
  right: usize,
  count: usize,
  even: f64,
  odd: f64,
): void {
  for (let k: usize = 0; k < count << 3; k += 8) {
    const a = load<f64>(left + k);
    const b = load<f64>(right + k);
    store<f64>(out + k, even * (a + b) + odd * abs(a - b));
  }
}

/**
 * Writes z + other − (left·V + right·Vᵀ) as three diagonals, `gap` bytes apart. A row of `stencils` is the entry of
 * V behind, on and ahead of the diagonal, and a limit. A node takes the first row for which
 * limit·(left + right) ≤ z + other.
 */
export function writeLumpedBands(
  main: usize,
  gap: usize,
  left: usize,
  right: usize,
  other: usize,
  z: f64,
  stencils: usize,
): void {
  for (let k: usize = 0; k < gap; k += 8) {
    const a = load<f64>(left + k);
    const b = load<f64>(right + k);
    const shift = z + load<f64>(other + k);
    let row = stencils;
    while (load<f64>(row, 24) * (a + b) > shift) row += 32;
    store<f64>(main + k - gap, -a * load<f64>(row) - b * load<f64>(row, 16));
    store<f64>(main + k, shift - (a + b) * load<f64>(row, 8));
    store<f64>(main + k + gap, -a * load<f64>(row, 16) - b * load<f64>(row));
  }
}
