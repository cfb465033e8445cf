/**
 * Complex arithmetic with a separate exponent, on one accumulator.
 *
 * The files of this folder are compiled twice: to WebAssembly for the formula evaluator, and to
 * JavaScript for `Complex`. They keep to what both compilers read alike. Above all, a variable that
 * starts from a whole literal is an integer to AssemblyScript unless it is declared `number`.
 */

/** Where every function of this folder leaves its result, the number (re + i·im)·2^exponent. */
// biome-ignore lint/complexity/noStaticOnlyClass: static fields are wasm globals, and unboxed doubles in V8
export class Z {
  static re: number = 0.5;
  static im: number = 0.5;
  static exponent: number = 0.5;
}

/** 2²⁵⁶ and its reciprocal. A mantissa stays between them, so products and squares are safe. */
const LARGE: number = 1.157920892373162e77;
const SMALL: number = 8.636168555094445e-78;

/** Z ← (re + i·im)·2^exponent. A mantissa in range is left alone, as the exponent may be beyond 2⁵³. */
export function put(re: number, im: number, exponent: number): void {
  Z.re = re;
  Z.im = im;
  Z.exponent = exponent;
  const size = Math.abs(re) + Math.abs(im);
  if (size > LARGE || size < SMALL) normalise();
}

function normalise(): void {
  let size = Math.max(Math.abs(Z.re), Math.abs(Z.im));
  if (size === 0 || size === Infinity) {
    Z.exponent = 0;
    return;
  }
  while (size > LARGE || size < SMALL) {
    const factor = size > 1 ? SMALL : LARGE;
    Z.exponent += size > 1 ? 256 : -256;
    Z.re *= factor;
    Z.im *= factor;
    size *= factor;
  }
}

/** x·2^power for a whole power of any size. */
export function timesPowerOfTwo(x: number, power: number): number {
  if (power === 0) return x;
  let left = Math.min(Math.abs(power), 2304);
  let result = x;
  for (; left >= 256; left -= 256) result *= power > 0 ? LARGE : SMALL;
  let factor: number = 1;
  for (let square: number = power > 0 ? 2 : 0.5; left > 0; square *= square) {
    const half = Math.floor(0.5 * left);
    if (left > 2 * half) factor *= square;
    left = half;
  }
  return result * factor;
}

/** Rounds Z to plain doubles, which may overflow or underflow. */
export function narrow(): void {
  if (Z.exponent === 0) return;
  Z.re = timesPowerOfTwo(Z.re, Z.exponent);
  Z.im = timesPowerOfTwo(Z.im, Z.exponent);
  Z.exponent = 0;
}

/** Z ← Z + (re + i·im)·2^exponent. */
export function add(re: number, im: number, exponent: number): void {
  const x = Z.re;
  const y = Z.im;
  const own = Z.exponent;
  put(re, im, exponent);
  const gap = own - Z.exponent;
  if ((Z.re === 0 && Z.im === 0) || (gap > 0 && (x !== 0 || y !== 0))) {
    put(x + timesPowerOfTwo(Z.re, -gap), y + timesPowerOfTwo(Z.im, -gap), own);
  } else {
    put(timesPowerOfTwo(x, gap) + Z.re, timesPowerOfTwo(y, gap) + Z.im, Z.exponent);
  }
}

/** Z ← Z·(re + i·im)·2^exponent. */
export function multiply(re: number, im: number, exponent: number): void {
  const x = Z.re;
  const y = Z.im;
  const own = Z.exponent;
  put(re, im, exponent);
  put(x * Z.re - y * Z.im, x * Z.im + y * Z.re, own + Z.exponent);
}

/** Z ← Z/((re + i·im)·2^exponent). A non-zero number over 0 is infinite, and a finite one over ∞ is 0. */
export function divide(re: number, im: number, exponent: number): void {
  const x = Z.re;
  const y = Z.im;
  const own = Z.exponent;
  put(re, im, exponent);
  const c = Z.re;
  const d = Z.im;
  const norm = c * c + d * d;
  if (norm === 0) put(x === 0 && y !== 0 ? 0 : x / c, y === 0 ? y : y / c, 0);
  else if (Math.abs(c) === Infinity || Math.abs(d) === Infinity) put(0 * x, 0 * y, 0);
  else if (d === 0) put(x / c, y === 0 ? -x * d : y / c, own - Z.exponent);
  else put((x * c + y * d) / norm, (y * c - x * d) / norm, own - Z.exponent);
}

/** Z ← 1/(x + iy). */
export function reciprocal(x: number, y: number): void {
  put(1, 0, 0);
  divide(x, y, 0);
}

/** Z ← i·sign·Z, for a sign of ±1. */
export function quarterTurn(sign: number): void {
  const re = Z.re;
  Z.re = -sign * Z.im;
  Z.im = sign * re;
}

/** −1 or 1 by the sign bit, so that −0 counts as negative. */
export function signOf(x: number): number {
  return x < 0 || (x === 0 && 1 / x < 0) ? -1 : 1;
}

/**
 * The rounding error of a·b, exactly, for factors below 1e300.
 * @see Dekker, "A floating-point technique for extending the available precision" (1971).
 */
export function productError(a: number, b: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(x: number): number {
  const spread = 134217729 * x;
  return spread - (spread - x);
}
