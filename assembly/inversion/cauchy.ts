import { cosine, sincos } from "../simd/circular";
import { exp } from "../simd/exponential";
import { sumOfLanes } from "../simd/lanes";
import { productIm, productRe } from "./complex-lanes";

/**
 * Writes one row of the `weights` of `cauchySums`: φ(z_j)·dz_j for an even `count` of nodes, where
 * φ(z) = exp(−(log(z + a) − centre)²/spread). `nodes` holds five arrays that lie `gap` bytes apart: the two
 * parts of log(z + a), the two parts of dz, and |dz|. Returns the sum of the moduli.
 */
export function cauchyWeights(
  nodes: usize,
  gap: usize,
  count: usize,
  centre: f64,
  spread: f64,
  weights: usize,
): f64 {
  const divisor = f64x2.splat(-spread);
  let total = f64x2.splat(0);
  for (const end = nodes + (count << 3); nodes < end; nodes += 16, weights += 48) {
    const offset = f64x2.sub(v128.load(nodes), f64x2.splat(centre));
    const angle = v128.load(nodes + gap);
    const size = exp(f64x2.div(productRe(offset, angle, offset, angle), divisor));
    const im = f64x2.mul(size, sincos(f64x2.div(productIm(offset, angle, offset, angle), divisor)));
    const re = f64x2.mul(size, cosine);
    const slopeRe = v128.load(nodes + 2 * gap);
    const slopeIm = v128.load(nodes + 3 * gap);
    const modulus = f64x2.mul(size, v128.load(nodes + 4 * gap));
    v128.store(weights, productRe(re, im, slopeRe, slopeIm));
    v128.store(weights, productIm(re, im, slopeRe, slopeIm), 16);
    v128.store(weights, modulus, 32);
    total = f64x2.add(total, modulus);
  }
  return sumOfLanes(total);
}

/**
 * The sums of the Cauchy test, with x_j = w_j·g_j, one row of weights after another.
 *
 * `rows` holds each row's first node and node count, both even. `weights` holds, for each pair of nodes
 * of each row, two real parts, two imaginary parts and two moduli. For each row, `out` gets
 * |Im Σ x_j|, |Im(Σ_even x_j − Σ_odd x_j)|, Σ |x_j| and the last |x_j|.
 */
export function cauchySums(
  rows: usize,
  rowCount: usize,
  weights: usize,
  re: usize,
  im: usize,
  modulus: usize,
  out: usize,
): void {
  for (let row: usize = 0; row < rowCount; row++) {
    const start = load<u32>(rows + (row << 3)) << 3;
    const end = start + (load<u32>(rows + (row << 3), 4) << 3);
    let sum = f64x2.splat(0);
    let size = f64x2.splat(0);
    let last = f64x2.splat(0);
    for (let at = start; at < end; at += 16) {
      const cross = f64x2.mul(v128.load(weights), v128.load(im + at));
      sum = f64x2.add(sum, f64x2.add(cross, f64x2.mul(v128.load(weights, 16), v128.load(re + at))));
      last = f64x2.mul(v128.load(weights, 32), v128.load(modulus + at));
      size = f64x2.add(size, last);
      weights += 48;
    }
    store<f64>(out, abs(sumOfLanes(sum)));
    store<f64>(out, abs(f64x2.extract_lane(sum, 0) - f64x2.extract_lane(sum, 1)), 8);
    store<f64>(out, sumOfLanes(size), 16);
    store<f64>(out, f64x2.extract_lane(last, 1), 24);
    out += 32;
  }
}
