/** Elementary functions on registers, in plain doubles, under the rules of arithmetic.ts. */
import { Op } from "../scalar/operations";
import { atan2, cosine, sincos, withSign } from "../simd/circular";
import { boundedExp, boundedExpm1, log, nearestExponent, powerOfTwo } from "../simd/exponential";
import { normOf, outOfRange, PAIR, sizeOf, storePair } from "./arithmetic";

/** The exponential of anything smaller in size is in range. */
const LARGEST_GROWTH: f64 = 640;

/** All ones, which is a NaN, in the lanes where |x| is not below `limit`. */
function beyond(x: v128, limit: f64): v128 {
  return v128.not(f64x2.lt(f64x2.abs(x), f64x2.splat(limit)));
}

export function modulus(to: usize, a: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const norm = normOf(v128.load(a + i), v128.load(a + i, 16));
    storePair(to + i, v128.or(f64x2.sqrt(norm), outOfRange(norm)), f64x2.splat(0));
  }
}

export function squareRoot(to: usize, a: usize, bytes: usize): void {
  const half = f64x2.splat(0.5);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const y = v128.load(a + i, 16);
    const norm = normOf(x, y);
    const large = f64x2.sqrt(f64x2.mul(half, f64x2.add(f64x2.abs(x), f64x2.sqrt(norm))));
    const small = f64x2.div(f64x2.mul(half, f64x2.abs(y)), large);
    const swap = v128.and(v128.xor(large, small), f64x2.lt(x, f64x2.splat(0)));
    const re = v128.or(v128.xor(large, swap), inline.always(outOfRange(norm)));
    storePair(to + i, re, withSign(v128.xor(small, swap), y));
  }
}

export function exponential(to: usize, a: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const size = v128.or(inline.always(boundedExp(x)), beyond(x, LARGEST_GROWTH));
    const sine = inline.always(sincos(v128.load(a + i, 16)));
    storePair(to + i, f64x2.mul(size, cosine), f64x2.mul(size, sine));
  }
}

export function exponentialLessOne(to: usize, a: usize, bytes: usize): void {
  const one = f64x2.splat(1);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const isVanishing = f64x2.lt(x, f64x2.splat(-LARGEST_GROWTH));
    const held = f64x2.pmax(x, f64x2.splat(-LARGEST_GROWTH + 1));
    const spoilt = v128.or(beyond(held, LARGEST_GROWTH), beyond(x, Infinity));
    const sine = sincos(v128.load(a + i, 16));
    // 1 − cos y, without cancellation.
    const fall = v128.bitselect(
      f64x2.div(f64x2.mul(sine, sine), f64x2.add(one, f64x2.abs(cosine))),
      f64x2.sub(one, cosine),
      f64x2.gt(cosine, f64x2.splat(0)),
    );
    const re = f64x2.sub(f64x2.mul(boundedExpm1(held), cosine), fall);
    storePair(to + i, v128.or(re, spoilt), f64x2.mul(v128.andnot(boundedExp(x), isVanishing), sine));
  }
}

/** log(shift + a), for a shift of 0 or 1. */
export function logarithm(to: usize, a: usize, shift: f64, bytes: usize): void {
  const one = f64x2.splat(1);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const given = v128.load(a + i);
    const x = f64x2.add(given, f64x2.splat(shift));
    const y = v128.load(a + i, 16);
    const norm = normOf(x, y);
    // Near the unit circle, `excess` is norm − 1 with the digits that the norm itself has lost.
    const across = f64x2.mul(f64x2.add(given, f64x2.splat(shift - 1)), f64x2.add(x, one));
    const excess = f64x2.add(across, f64x2.mul(y, y));
    const lost = f64x2.div(f64x2.sub(excess, f64x2.sub(norm, one)), norm);
    const isNear = f64x2.lt(f64x2.abs(excess), f64x2.splat(0.5));
    const re = f64x2.mul(f64x2.add(log(norm), v128.and(lost, isNear)), f64x2.splat(0.5));
    storePair(to + i, v128.or(re, outOfRange(norm)), atan2(y, x));
  }
}

/** aᵖ. With |a|² = m·2ᵏ, the product p·k/2 is taken exactly, so the error does not grow with log |a|. */
export function realPower(to: usize, a: usize, p: f64, bytes: usize): void {
  const high = f64(f32(0.5 * p));
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const y = v128.load(a + i, 16);
    const norm = normOf(x, y);
    const k = nearestExponent(norm);
    const product = f64x2.mul(k, f64x2.splat(high));
    const whole = f64x2.nearest(product);
    const rest = f64x2.add(f64x2.sub(product, whole), f64x2.mul(k, f64x2.splat(0.5 * p - high)));
    const growth = f64x2.add(
      f64x2.mul(log(f64x2.mul(norm, powerOfTwo(f64x2.neg(k)))), f64x2.splat(0.5 * p)),
      f64x2.mul(rest, f64x2.splat(Math.LN2)),
    );
    const spoilt = v128.or(outOfRange(norm), beyond(sizeOf(growth, whole), LARGEST_GROWTH));
    const size = v128.or(f64x2.mul(boundedExp(growth), powerOfTwo(whole)), spoilt);
    const sine = sincos(f64x2.mul(atan2(y, x), f64x2.splat(p)));
    storePair(to + i, f64x2.mul(size, cosine), f64x2.mul(size, sine));
  }
}

/** sinh, cosh or tanh. */
export function hyperbolic(op: i32, to: usize, a: usize, bytes: usize): void {
  const one = f64x2.splat(1);
  const half = f64x2.splat(0.5);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    // tanh has long reached ±1 where the square of sinh would overflow.
    const held = op === Op.Tanh ? f64x2.pmin(f64x2.abs(x), f64x2.splat(LARGEST_GROWTH / 2)) : f64x2.abs(x);
    const rise = v128.or(boundedExpm1(held), beyond(x, op === Op.Tanh ? Infinity : LARGEST_GROWTH));
    const fall = f64x2.div(one, f64x2.add(rise, one));
    const odd = withSign(f64x2.mul(half, f64x2.add(rise, f64x2.mul(rise, fall))), x);
    const even = f64x2.add(f64x2.abs(odd), fall);
    const sine = sincos(v128.load(a + i, 16));
    if (op === Op.Tanh) {
      const norm = normOf(odd, cosine);
      storePair(to + i, f64x2.div(f64x2.mul(odd, even), norm), f64x2.div(f64x2.mul(sine, cosine), norm));
    } else if (op === Op.Sinh) {
      storePair(to + i, f64x2.mul(odd, cosine), f64x2.mul(even, sine));
    } else {
      storePair(to + i, f64x2.mul(even, cosine), f64x2.mul(odd, sine));
    }
  }
}
