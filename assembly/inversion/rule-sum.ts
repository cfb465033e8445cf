import { sumOfLanes } from "../simd/lanes";

/**
 * Applies two sets of complex weights, w and d, to `count` values F. Writes Re Σ w·F, Re Σ d·F and the sum
 * of the sizes of the first one's terms to `out`.
 *
 * `weights` holds Re w, Im w, Re d and Im d, `stride` bytes apart and padded with zeros to an even length.
 */
export function ruleSums(
  weights: usize,
  stride: usize,
  re: usize,
  im: usize,
  count: usize,
  out: usize,
): void {
  store<f64>(re + (count << 3), 0);
  store<f64>(im + (count << 3), 0);
  let total = f64x2.splat(0);
  let change = total;
  let size = total;
  for (let at: usize = 0; at < count << 3; at += 16) {
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    const w = weights + at;
    const first = f64x2.mul(x, v128.load(w));
    const second = f64x2.mul(y, v128.load(w + stride));
    total = f64x2.add(total, f64x2.sub(first, second));
    size = f64x2.add(size, f64x2.add(f64x2.abs(first), f64x2.abs(second)));
    const term = f64x2.sub(f64x2.mul(x, v128.load(w + 2 * stride)), f64x2.mul(y, v128.load(w + 3 * stride)));
    change = f64x2.add(change, term);
  }
  store<f64>(out, sumOfLanes(total));
  store<f64>(out, sumOfLanes(change), 8);
  store<f64>(out, sumOfLanes(size), 16);
}
