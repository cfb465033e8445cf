// The two ends of a right-angle convolution. `roots` holds (cos θⱼ, sin θⱼ). A `weights` of 0 stands for ones.

/** to[j] = weights[j]·x[j]·exp(iθⱼ), for `count` real numbers. */
export function fftTwist(x: usize, weights: usize, roots: usize, to: usize, count: usize): void {
  const bytes = count << 3;
  for (let k: usize = 0; k < bytes; k += 16, to += 32, roots += 32) {
    let entries = v128.load(x + k);
    if (weights) entries = f64x2.mul(entries, v128.load(weights + k));
    v128.store(to, f64x2.mul(v128.shuffle<f64>(entries, entries, 0, 0), v128.load(roots)));
    if (k + 8 === bytes) return;
    v128.store(to, f64x2.mul(v128.shuffle<f64>(entries, entries, 1, 1), v128.load(roots, 16)), 16);
  }
}

/** y[j] = weights[j]·Re(from[j]·exp(−iθⱼ)) for `count` real numbers, added to y[j] if `add`. */
export function fftUntwist(from: usize, weights: usize, roots: usize, y: usize, count: usize, add: bool): void {
  const bytes = count << 3;
  for (let k: usize = 0; k < bytes; k += 16, from += 32, roots += 32) {
    const a = f64x2.mul(v128.load(from), v128.load(roots));
    const b = f64x2.mul(v128.load(from, 16), v128.load(roots, 16));
    let entries = f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
    if (weights) entries = f64x2.mul(entries, v128.load(weights + k));
    if (add) entries = f64x2.add(entries, v128.load(y + k));
    if (k + 8 < bytes) v128.store(y + k, entries);
    else v128.store64_lane(y + k, entries, 0);
  }
}
