/** Exponentials, logarithms, roots and powers of x + iy, on their principal branches. Results go to `Z`. */
import { divide, multiply, narrow, productError, put, signOf, timesPowerOfTwo, Z } from "./wide";

/** ln 2 less its nearest double. */
const LN2_REST: number = 2.3190468138462996e-17;

/** Whole powers up to this size are products. */
export const LARGEST_PRODUCT_POWER: number = 1024;

export function exp(x: number, y: number): void {
  if (x === -Infinity) {
    put(0, 0, 0);
    return;
  }
  let power: number = 0;
  let rest = x;
  if (Math.abs(x) > 700 && x < Infinity) {
    power = Math.floor(Math.max(-1e300, Math.min(x, 1e300)) * Math.LOG2E);
    // Beyond 6e15 the last digit of x is worth a factor near 2, and the power of two says it all.
    rest = Math.abs(x) > 6e15 ? 0 : x - power * Math.LN2 - productError(power, Math.LN2) - power * LN2_REST;
  }
  const size = Math.exp(rest);
  if (y === 0) put(size, y, power);
  else put(size * Math.cos(y), size * Math.sin(y), power);
}

export function expm1(x: number, y: number): void {
  if (x > 40 || x === -Infinity) {
    exp(x, y);
    if (x < 0) Z.re = -1;
    return;
  }
  const halfSine = Math.sin(0.5 * y);
  put(Math.expm1(x) * Math.cos(y) - 2 * halfSine * halfSine, Math.exp(x) * Math.sin(y), 0);
}

/** exp(iπx), exact where 2x is whole. */
export function halfTurns(x: number): void {
  const quarters = Math.round(2 * x);
  const angle = Math.PI * (x - 0.5 * quarters);
  const quadrant = quarters - 4 * Math.floor(0.25 * quarters);
  const sign: number = quadrant < 2 ? 1 : -1;
  const cosine = sign * Math.cos(angle);
  const sine = sign * Math.sin(angle);
  if (quadrant === 0 || quadrant === 2) put(cosine, sine, 0);
  else put(-sine, cosine, 0);
}

/** The logarithm of (x + iy)·2^exponent. */
export function log(x: number, y: number, exponent: number): void {
  put(x, y, exponent);
  const large = Math.max(Math.abs(Z.re), Math.abs(Z.im));
  const small = Math.min(Math.abs(Z.re), Math.abs(Z.im));
  const norm = large * large + small * small;
  const logNorm =
    norm > 0.5 && norm < 2 ? Math.log1p((large - 1) * (large + 1) + small * small) : Math.log(norm);
  Z.re = 0.5 * logNorm + Z.exponent * Math.LN2;
  Z.im = Math.atan2(y, x);
  Z.exponent = 0;
}

export function log1p(x: number, y: number): void {
  if (Math.abs(x) + Math.abs(y) < 0.5) {
    Z.re = 0.5 * Math.log1p(x * (2 + x) + y * y);
    Z.im = Math.atan2(y, 1 + x);
    Z.exponent = 0;
  } else {
    log(1 + x, y, 0);
  }
}

/** The square root of (x + iy)·2^exponent. */
export function sqrt(x: number, y: number, exponent: number): void {
  put(x, y, exponent);
  const half = Math.floor(0.5 * Z.exponent);
  const odd = 1 + (Z.exponent - 2 * half);
  const a = Math.abs(odd * Z.re);
  const b = Math.abs(odd * Z.im);
  const large = Math.sqrt(0.5 * (a + Math.sqrt(a * a + b * b)));
  const small = b === 0 || b === Infinity ? b : (0.5 * b) / large;
  if (x >= 0) put(large, signOf(y) * small, half);
  else put(small, signOf(y) * large, half);
}

/** ((x + iy)·2^exponent)^(p + iq). */
export function pow(x: number, y: number, exponent: number, p: number, q: number): void {
  if (q === 0 && p === Math.floor(p) && Math.abs(p) <= LARGEST_PRODUCT_POWER) {
    wholePower(x, y, exponent, p);
    return;
  }
  log(x, y, exponent);
  if (!(Math.abs(Z.re) < 1e15 && Math.abs(p) < 1e15)) {
    exp(p * Z.re - q * Z.im, Math.abs(Z.re) === Infinity && q === 0 ? p * Z.im : p * Z.im + q * Z.re);
    return;
  }
  // The base is m·2ᵏ with |m| near 1. Taking p·k exactly keeps the error from growing with log |base|.
  const k = Math.round(Z.re * Math.LOG2E);
  const phase = q * Z.re;
  log(timesPowerOfTwo(x, exponent - k), timesPowerOfTwo(y, exponent - k), 0);
  const whole = Math.round(p * k);
  const size = (p * k - whole + productError(p, k)) * Math.LN2 + p * Z.re - q * Z.im;
  const angle = p * Z.im + phase;
  if (y === 0 && x < 0 && q === 0) {
    halfTurns(p * signOf(y));
    timesExp(size, 0);
  } else {
    exp(size, angle);
  }
  Z.exponent += whole;
}

/** Z ← Z·exp(x + iy). */
export function timesExp(x: number, y: number): void {
  const re = Z.re;
  const im = Z.im;
  const exponent = Z.exponent;
  exp(x, y);
  multiply(re, im, exponent);
}

function wholePower(x: number, y: number, exponent: number, power: number): void {
  let left = Math.abs(power);
  let bit: number = 1;
  while (2 * bit <= left) bit *= 2;
  if (left === 0) put(1, 0, 0);
  else put(x, y, exponent);
  for (left -= bit; bit > 1; ) {
    bit *= 0.5;
    multiply(Z.re, Z.im, Z.exponent);
    if (left < bit) continue;
    multiply(x, y, exponent);
    left -= bit;
  }
  if (power >= 0) return;
  const re = Z.re;
  const im = Z.im;
  put(1, 0, -Z.exponent);
  divide(re, im, 0);
}

/** |x + iy|, with no overflow or underflow on the way. It overwrites `Z`. */
export function modulus(x: number, y: number): number {
  if (Math.abs(x) === Infinity || Math.abs(y) === Infinity) return Infinity;
  put(x, y, 0);
  Z.re = Math.sqrt(Z.re * Z.re + Z.im * Z.im);
  narrow();
  return Z.re;
}
