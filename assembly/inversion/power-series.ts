/** The real part of a power series Σ aₖzᵏ on the unit circle, two points z = exp(i·angle) at a time. */
import { cosine, sincos } from "../simd/circular";
import { productIm, productRe, quotientIm, quotientRe } from "./complex-lanes";
import { ENTRY, epsilonLimits } from "./epsilon";

/** The power of z that `partialSums` stopped short of. */
let powerRe: v128 = f64x2(0, 0);
let powerIm: v128 = f64x2(0, 0);

/** Returns Re Σ aₖzᵏ over k < `count`, and puts the last `kept` partial sums in an epsilon table. */
function partialSums(re: usize, im: usize, count: usize, x: v128, y: v128, table: usize, kept: usize): v128 {
  let u = f64x2.splat(1);
  let v = f64x2.splat(0);
  let sumRe = v;
  let sumIm = v;
  for (let k: usize = 0; k < count; k++) {
    const a = v128.load64_splat(re + 8 * k);
    const b = v128.load64_splat(im + 8 * k);
    sumRe = f64x2.add(sumRe, productRe(a, b, u, v));
    sumIm = f64x2.add(sumIm, productIm(a, b, u, v));
    const next = productRe(u, v, x, y);
    v = productIm(u, v, x, y);
    u = next;
    if (k + kept < count) continue;
    v128.store(table + ENTRY * (k + kept - count), sumRe);
    v128.store(table + ENTRY * (k + kept - count), sumIm, 16);
  }
  powerRe = u;
  powerIm = v;
  return sumRe;
}

/**
 * Sums `terms` terms and extrapolates the last `kept` partial sums (an odd number), or their real parts alone,
 * by the epsilon algorithm. Each of the `count` angles is replaced by its value.
 */
export function epsilonSeries(
  re: usize,
  im: usize,
  terms: usize,
  kept: usize,
  isReal: bool,
  table: usize,
  angles: usize,
  count: usize,
  changes: usize,
): void {
  for (let at: usize = 0; at < count << 3; at += 16) {
    const y = sincos(v128.load(angles + at));
    partialSums(re, im, terms, cosine, y, table, kept);
    for (let k: usize = 0; isReal && k < kept; k++) v128.store(table + ENTRY * k, f64x2.splat(0), 16);
    epsilonLimits(table, kept, angles + at, changes + at);
  }
}

/**
 * The quotient-difference algorithm: from the `depth` + 1 coefficients a, with `depth` even, the interleaved d
 * of d₀/(1 + d₁z/(1 + d₂z/…)). Returns the last index up to which they are finite.
 *
 * `work` has room for 4·(`depth` + 2) doubles, all zero.
 */
export function quotientDifference(re: usize, im: usize, depth: usize, work: usize, d: usize): usize {
  const stride = (depth + 2) << 3;
  const e = work + 2 * stride;
  v128.store(d, f64x2(load<f64>(re), load<f64>(im)));
  for (let n: usize = 1; n <= depth; n++) {
    const column = n & 1 ? work : e;
    for (let at: usize = 0; at <= 8 * (depth - n); at += 16) {
      const q = work + at;
      let x = v128.load(q, 8);
      let y = v128.load(q + stride, 8);
      if (n & 1) {
        const fromRe = (n > 1 ? e : re) + at;
        const fromIm = (n > 1 ? e + stride : im) + at;
        const u = quotientRe(
          v128.load(fromRe, 8),
          v128.load(fromIm, 8),
          v128.load(fromRe),
          v128.load(fromIm),
        );
        const v = quotientIm(
          v128.load(fromRe, 8),
          v128.load(fromIm, 8),
          v128.load(fromRe),
          v128.load(fromIm),
        );
        const next = n > 1 ? productRe(x, y, u, v) : u;
        y = n > 1 ? productIm(x, y, u, v) : v;
        x = next;
      } else {
        x = f64x2.add(f64x2.sub(x, v128.load(q)), v128.load(e + at, 8));
        y = f64x2.add(f64x2.sub(y, v128.load(q + stride)), v128.load(e + stride + at, 8));
      }
      v128.store(column + at, x);
      v128.store(column + stride + at, y);
    }
    if (!Number.isFinite(load<f64>(column) + load<f64>(column + stride))) return n - 1;
    v128.store(d + 16 * n, f64x2.neg(f64x2(load<f64>(column), load<f64>(column + stride))));
  }
  return depth;
}

/** The imaginary part that `remainder` leaves. */
let remainderIm: v128 = f64x2(0, 0);

/** The root nearer 0 of R² + 2hR = c with h = (1 + b − c)/2: the rest of a fraction whose terms repeat b, c. */
function remainder(bRe: v128, bIm: v128, cRe: v128, cIm: v128): v128 {
  const half = f64x2.splat(0.5);
  const hRe = f64x2.add(half, f64x2.mul(half, f64x2.sub(bRe, cRe)));
  const hIm = f64x2.mul(half, f64x2.sub(bIm, cIm));
  const x = f64x2.add(productRe(hRe, hIm, hRe, hIm), cRe);
  const y = f64x2.add(productIm(hRe, hIm, hRe, hIm), cIm);
  const larger = f64x2.sqrt(f64x2.mul(half, f64x2.add(f64x2.sqrt(productIm(x, y, y, x)), f64x2.abs(x))));
  const smaller = f64x2.div(f64x2.mul(half, y), larger);
  const isRight = f64x2.gt(x, f64x2.splat(0));
  const u = v128.bitselect(larger, smaller, isRight);
  const v = v128.bitselect(smaller, larger, isRight);
  // Of the two roots of h² + c, the one that points along h.
  const sign = v128.and(productIm(u, v, hIm, hRe), f64x2.splat(-0.0));
  const sumRe = f64x2.add(hRe, v128.xor(u, sign));
  const sumIm = f64x2.add(hIm, v128.xor(v, sign));
  remainderIm = quotientIm(cRe, cIm, sumRe, sumIm);
  return quotientRe(cRe, cIm, sumRe, sumIm);
}

/**
 * Sums `head` terms and adds z^head times the continued fraction d₀ … d_depth. Each of the `count` angles is
 * replaced by its value. `changes` gets the larger change from the fractions shorter by 2 and by 4.
 */
export function fractionSeries(
  re: usize,
  im: usize,
  head: usize,
  d: usize,
  depth: usize,
  hasRemainder: bool,
  angles: usize,
  count: usize,
  changes: usize,
): void {
  const zero = f64x2.splat(0);
  for (let at: usize = 0; at < count << 3; at += 16) {
    const y = sincos(v128.load(angles + at));
    const x = cosine;
    const sum = partialSums(re, im, head, x, y, 0, 0);
    // The numerators A and denominators B of the last two convergents, and the last term dₙ·z.
    let aRe = productRe(powerRe, powerIm, v128.load64_splat(d), v128.load64_splat(d, 8));
    let aIm = productIm(powerRe, powerIm, v128.load64_splat(d), v128.load64_splat(d, 8));
    let bRe = f64x2.splat(1);
    let bIm = zero;
    let oldARe = zero;
    let oldAIm = zero;
    let oldBRe = bRe;
    let oldBIm = zero;
    let termRe = zero;
    let termIm = zero;
    let value = aRe;
    let shorter = zero;
    let shortest = zero;
    for (let n: usize = 1; n <= depth; n++) {
      const u = productRe(x, y, v128.load64_splat(d + 16 * n), v128.load64_splat(d + 16 * n, 8));
      const v = productIm(x, y, v128.load64_splat(d + 16 * n), v128.load64_splat(d + 16 * n, 8));
      if (depth - n <= 4 && !((depth - n) & 1)) {
        const rRe = hasRemainder ? remainder(termRe, termIm, u, v) : u;
        const rIm = hasRemainder ? remainderIm : v;
        shortest = shorter;
        shorter = value;
        value = quotientRe(
          f64x2.add(aRe, productRe(rRe, rIm, oldARe, oldAIm)),
          f64x2.add(aIm, productIm(rRe, rIm, oldARe, oldAIm)),
          f64x2.add(bRe, productRe(rRe, rIm, oldBRe, oldBIm)),
          f64x2.add(bIm, productIm(rRe, rIm, oldBRe, oldBIm)),
        );
      }
      const nextARe = f64x2.add(aRe, productRe(u, v, oldARe, oldAIm));
      const nextAIm = f64x2.add(aIm, productIm(u, v, oldARe, oldAIm));
      const nextBRe = f64x2.add(bRe, productRe(u, v, oldBRe, oldBIm));
      const nextBIm = f64x2.add(bIm, productIm(u, v, oldBRe, oldBIm));
      oldARe = aRe;
      oldAIm = aIm;
      oldBRe = bRe;
      oldBIm = bIm;
      aRe = nextARe;
      aIm = nextAIm;
      bRe = nextBRe;
      bIm = nextBIm;
      termRe = u;
      termIm = v;
    }
    v128.store(angles + at, f64x2.add(sum, value));
    const change = f64x2.pmax(f64x2.abs(f64x2.sub(value, shorter)), f64x2.abs(f64x2.sub(value, shortest)));
    v128.store(changes + at, change);
  }
}

/** Adds coefficient k of `count` to the interleaved bin k mod `length`. */
export function foldSeries(re: usize, im: usize, count: usize, bins: usize, length: usize): void {
  for (let k: usize = 0; k < count; k++) {
    const bin = bins + 16 * (k % length);
    v128.store(bin, f64x2.add(v128.load(bin), f64x2(load<f64>(re + 8 * k), load<f64>(im + 8 * k))));
  }
}
