/** Waves a[k]·exp(−i·frequency[k]·x), with the amplitudes as two arrays. `count` must be even. */

import { cosine, sincos } from "../simd/circular";
import { sumOfLanes } from "../simd/lanes";

/** Replaces each amplitude by its wave at `x`. */
export function turnWaves(frequencies: usize, re: usize, im: usize, count: usize, x: f64): void {
  for (let at: usize = 0; at < count << 3; at += 16) {
    const sine = sincos(f64x2.mul(v128.load(frequencies + at), f64x2.splat(x)));
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    v128.store(re + at, f64x2.add(f64x2.mul(a, cosine), f64x2.mul(b, sine)));
    v128.store(im + at, f64x2.sub(f64x2.mul(b, cosine), f64x2.mul(a, sine)));
  }
}

/** Writes the sum of the waves at `x`, then their sum under the weights `window`, as four doubles. */
export function waveSums(
  frequencies: usize,
  re: usize,
  im: usize,
  window: usize,
  count: usize,
  x: f64,
  out: usize,
): void {
  let plainRe = f64x2.splat(0);
  let plainIm = plainRe;
  let windowedRe = plainRe;
  let windowedIm = plainRe;
  for (let at: usize = 0; at < count << 3; at += 16) {
    const sine = sincos(f64x2.mul(v128.load(frequencies + at), f64x2.splat(x)));
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    const waveRe = f64x2.add(f64x2.mul(a, cosine), f64x2.mul(b, sine));
    const waveIm = f64x2.sub(f64x2.mul(b, cosine), f64x2.mul(a, sine));
    plainRe = f64x2.add(plainRe, waveRe);
    plainIm = f64x2.add(plainIm, waveIm);
    windowedRe = f64x2.add(windowedRe, f64x2.mul(waveRe, v128.load(window + at)));
    windowedIm = f64x2.add(windowedIm, f64x2.mul(waveIm, v128.load(window + at)));
  }
  store<f64>(out, sumOfLanes(plainRe));
  store<f64>(out, sumOfLanes(plainIm), 8);
  store<f64>(out, sumOfLanes(windowedRe), 16);
  store<f64>(out, sumOfLanes(windowedIm), 24);
}
