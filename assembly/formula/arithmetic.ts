/**
 * Arithmetic on registers, in plain doubles. A register holds pairs of points: two real parts, then two
 * imaginary parts. Each routine writes the first `bytes` of the register `to`, which may be an operand.
 *
 * A lane that may have lost digits to overflow or underflow is spoilt: one of its parts becomes NaN or ±∞.
 * Every later routine keeps it so, and the point is then evaluated again with a separate exponent.
 */

export const PAIR: usize = 32;

/** The sizes between which neither a value nor its last digits are near the ends of the doubles. */
export const TINY: f64 = 1e-280;
const HUGE: f64 = 1e280;

export function storePair(to: usize, re: v128, im: v128): void {
  v128.store(to, re);
  v128.store(to, im, 16);
}

export function sizeOf(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.abs(re), f64x2.abs(im));
}

export function normOf(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}

/** All ones, which is a NaN, in the lanes where `size` is out of range; zero in the others. */
export function outOfRange(size: v128): v128 {
  return v128.not(v128.and(f64x2.gt(size, f64x2.splat(TINY)), f64x2.lt(size, f64x2.splat(HUGE))));
}

/** Stores a pair, spoiling a lane that may have underflowed. */
function storeProduct(to: usize, re: v128, im: v128): void {
  storePair(to, v128.or(re, f64x2.lt(sizeOf(re, im), f64x2.splat(TINY))), im);
}

export function fill(to: usize, re: f64, im: f64, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += PAIR) storePair(to + i, f64x2.splat(re), f64x2.splat(im));
}

/** a + sign·b. */
export function addSigned(to: usize, a: usize, b: usize, sign: f64, bytes: usize): void {
  const factor = f64x2.splat(sign);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(to + i, f64x2.add(v128.load(a + i), f64x2.mul(v128.load(b + i), factor)));
  }
}

export function plusReal(to: usize, a: usize, b: f64, bytes: usize): void {
  const term = f64x2.splat(b);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    storePair(to + i, f64x2.add(v128.load(a + i), term), v128.load(a + i, 16));
  }
}

export function timesReal(to: usize, a: usize, b: f64, bytes: usize): void {
  const factor = f64x2.splat(b);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    inline.always(
      storeProduct(to + i, f64x2.mul(v128.load(a + i), factor), f64x2.mul(v128.load(a + i, 16), factor)),
    );
  }
}

export function overReal(to: usize, a: usize, b: f64, bytes: usize): void {
  const divisor = f64x2.splat(b);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    inline.always(
      storeProduct(to + i, f64x2.div(v128.load(a + i), divisor), f64x2.div(v128.load(a + i, 16), divisor)),
    );
  }
}

export function quarterTurn(to: usize, a: usize, sign: f64, bytes: usize): void {
  const factor = f64x2.splat(sign);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    storePair(
      to + i,
      f64x2.neg(f64x2.mul(v128.load(a + i, 16), factor)),
      f64x2.mul(v128.load(a + i), factor),
    );
  }
}

export function multiply(to: usize, a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const y = v128.load(a + i, 16);
    const c = v128.load(b + i);
    const d = v128.load(b + i, 16);
    const re = f64x2.sub(f64x2.mul(x, c), f64x2.mul(y, d));
    inline.always(storeProduct(to + i, re, f64x2.add(f64x2.mul(x, d), f64x2.mul(y, c))));
  }
}

export function divide(to: usize, a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const y = v128.load(a + i, 16);
    const c = v128.load(b + i);
    const d = v128.load(b + i, 16);
    const norm = normOf(c, d);
    const re = f64x2.add(f64x2.mul(x, c), f64x2.mul(y, d));
    const im = f64x2.sub(f64x2.mul(y, c), f64x2.mul(x, d));
    const spoilt = v128.or(inline.always(outOfRange(norm)), f64x2.lt(sizeOf(re, im), f64x2.splat(TINY)));
    inline.always(storeProduct(to + i, v128.or(f64x2.div(re, norm), spoilt), f64x2.div(im, norm)));
  }
}

/** b/a. */
export function realOver(to: usize, a: usize, b: f64, bytes: usize): void {
  const numerator = f64x2.splat(b);
  for (let i: usize = 0; i < bytes; i += PAIR) {
    const x = v128.load(a + i);
    const y = v128.load(a + i, 16);
    const norm = normOf(x, y);
    const share = f64x2.div(numerator, norm);
    const spoilt = v128.or(inline.always(outOfRange(norm)), f64x2.lt(f64x2.abs(share), f64x2.splat(TINY)));
    inline.always(storeProduct(to + i, v128.or(f64x2.mul(x, share), spoilt), f64x2.neg(f64x2.mul(y, share))));
  }
}
