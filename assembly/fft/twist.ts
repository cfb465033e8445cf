// The two ends of a right-angle convolution. `roots` holds (cos θⱼ, sin θⱼ). A `weights` of 0 stands for ones.
// Both take two entries at a time, and so may touch the one beyond `count`.
import { clear } from "../linalg/entry";

/** to[j] = weights[j]·x[j]·exp(iθⱼ), for `count` real numbers, and then zeros up to `length`. */
export function fftTwist(
  x: usize,
  weights: usize,
  roots: usize,
  to: usize,
  count: usize,
  length: usize,
): void {
  const beyond = to + (count << 4);
  if (weights) {
    for (; to < beyond; x += 16, weights += 16, to += 32, roots += 32)
      twistTwo(f64x2.mul(v128.load(x), v128.load(weights)), roots, to);
  } else {
    for (; to < beyond; x += 16, to += 32, roots += 32) twistTwo(v128.load(x), roots, to);
  }
  clear(beyond, (length - count) << 4);
}

function twistTwo(entries: v128, roots: usize, to: usize): void {
  v128.store(to, f64x2.mul(v128.shuffle<f64>(entries, entries, 0, 0), v128.load(roots)));
  v128.store(to, f64x2.mul(v128.shuffle<f64>(entries, entries, 1, 1), v128.load(roots, 16)), 16);
}

/** y[j] = weights[j]·Re(from[j]·exp(−iθⱼ)) for `count` real numbers. With weights, it is added to y[j] if `add`. */
export function fftUntwist(
  from: usize,
  weights: usize,
  roots: usize,
  y: usize,
  count: usize,
  add: bool,
): void {
  const beyond = y + (count << 3);
  const kept = load<f64>(beyond);
  if (!weights) {
    for (; y < beyond; y += 16, from += 32, roots += 32)
      v128.store(y, inline.always(untwistTwo(from, roots)));
  } else {
    for (; y < beyond; y += 16, weights += 16, from += 32, roots += 32) {
      const entries = f64x2.mul(inline.always(untwistTwo(from, roots)), v128.load(weights));
      v128.store(y, add ? f64x2.add(entries, v128.load(y)) : entries);
    }
  }
  store<f64>(beyond, kept);
}

function untwistTwo(from: usize, roots: usize): v128 {
  const a = f64x2.mul(v128.load(from), v128.load(roots));
  const b = f64x2.mul(v128.load(from, 16), v128.load(roots, 16));
  return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
}
