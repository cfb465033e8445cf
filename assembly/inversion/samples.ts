/** What goes before and after the FFT in Weeks' and den Iseger's methods. */
import { times } from "../linalg/entry";
import { cosine, sincos } from "../simd/circular";
import { exp } from "../simd/exponential";

/** sum[k] += (weightRe + i·weightIm)·(re[k] + i·im[k]), where `sum` is interleaved. */
export function addSamples(
  sum: usize,
  re: usize,
  im: usize,
  count: usize,
  weightRe: f64,
  weightIm: f64,
): void {
  const ofRe = f64x2(weightRe, weightIm);
  const ofIm = f64x2(-weightIm, weightRe);
  for (const end = sum + (count << 4); sum < end; sum += 16, re += 8, im += 8) {
    const term = f64x2.add(f64x2.mul(v128.load64_splat(re), ofRe), f64x2.mul(v128.load64_splat(im), ofIm));
    v128.store(sum, f64x2.add(v128.load(sum), term));
  }
}

/** x[k] *= exp((first + k)·(growth + i·angle)), where `x` is interleaved. */
export function modulate(x: usize, count: usize, first: f64, growth: f64, angle: f64): void {
  let index = f64x2(first, first + 1);
  for (const end = x + (count << 4); x < end; x += 32) {
    const size = exp(f64x2.mul(index, f64x2.splat(growth)));
    const im = f64x2.mul(size, sincos(f64x2.mul(index, f64x2.splat(angle))));
    const re = f64x2.mul(size, cosine);
    v128.store(x, times<v128>(v128.load(x), v128.shuffle<f64>(re, im, 0, 2)));
    if (x + 16 < end) v128.store(x, times<v128>(v128.load(x, 16), v128.shuffle<f64>(re, im, 1, 3)), 16);
    index = f64x2.add(index, f64x2.splat(2));
  }
}

/**
 * Maps the points z = radius·exp(2πi(k + ½)/points), k < `count`, to s = σ + (b/2)(1 + z)/(1 − z), and
 * writes the interleaved factors b/(1 − z). Half angles keep 1 − z free of cancellation.
 */
export function weeksNodes(
  points: f64,
  count: usize,
  radius: f64,
  sigma: f64,
  b: f64,
  re: usize,
  im: usize,
  factors: usize,
): void {
  const gap = f64x2.splat(1 - radius);
  let index = f64x2(0.5, 1.5);
  for (let at: usize = 0; at < count << 3; at += 16) {
    const sine = sincos(f64x2.mul(index, f64x2.splat(Math.PI / points)));
    const chord = f64x2.mul(sine, f64x2.splat(2 * radius));
    const across = f64x2.add(gap, f64x2.mul(chord, sine));
    const up = f64x2.mul(chord, cosine);
    const scale = f64x2.div(f64x2.splat(b), f64x2.add(f64x2.mul(across, across), f64x2.mul(up, up)));
    const x = f64x2.mul(scale, f64x2.mul(gap, f64x2.splat((1 + radius) / 2)));
    const y = f64x2.mul(scale, up);
    const shifted = f64x2.add(x, f64x2.splat(b / 2));
    v128.store(re + at, f64x2.add(x, f64x2.splat(sigma)));
    v128.store(im + at, y);
    v128.store(factors + 2 * at, v128.shuffle<f64>(shifted, y, 0, 2));
    v128.store(factors + 2 * at, v128.shuffle<f64>(shifted, y, 1, 3), 16);
    index = f64x2.add(index, f64x2.splat(2));
  }
}
