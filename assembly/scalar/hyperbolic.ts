/**
 * Hyperbolic functions of x + iy and their inverses. Results go to `Z`. The circular functions are
 * these, turned by a right angle.
 * @see Kahan, "Branch cuts for complex elementary functions" (1987).
 */
import { exp, log, log1p, sqrt } from "./exponential";
import { narrow, put, signOf, Z } from "./wide";

/** Beyond this, exp(−|x|) is lost beside exp(|x|). */
const ONE_SIDED: number = 40;

export function sinh(x: number, y: number): void {
  if (Math.abs(x) > ONE_SIDED) halfExp(x, y, signOf(x));
  else put(realSinh(x) * Math.cos(y), realCosh(x) * Math.sin(y), 0);
}

export function cosh(x: number, y: number): void {
  if (Math.abs(x) > ONE_SIDED) halfExp(x, y, 1);
  else put(realCosh(x) * Math.cos(y), realSinh(x) * Math.sin(y), 0);
}

/** sign·exp(±(x + iy))/2, whichever is large. */
function halfExp(x: number, y: number, sign: number): void {
  exp(Math.abs(x), signOf(x) * y);
  put(0.5 * sign * Z.re, 0.5 * sign * Z.im, Z.exponent);
}

function realSinh(x: number): number {
  const rise = Math.expm1(Math.abs(x));
  return 0.5 * signOf(x) * (rise + rise / (rise + 1));
}

function realCosh(x: number): number {
  const rise = Math.exp(x);
  return 0.5 * (rise + 1 / rise);
}

export function tanh(x: number, y: number): void {
  const cosine = Math.cos(y);
  const product = Math.sin(y) * cosine;
  if (Math.abs(x) > ONE_SIDED) {
    put(signOf(x), Math.abs(y) < Infinity ? 4 * product * Math.exp(-2 * Math.abs(x)) : 0, 0);
    return;
  }
  const odd = realSinh(x);
  const norm = odd * odd + cosine * cosine;
  put((odd * realCosh(x)) / norm, product / norm, 0);
}

function realAsinh(x: number): number {
  const a = Math.abs(x);
  return (
    signOf(x) * (a > 1e9 ? Math.log(a) + Math.LN2 : Math.log1p(a + (a * a) / (1 + Math.sqrt(1 + a * a))))
  );
}

/** asin or acos, from the roots of 1 − z and 1 + z. */
function inverseSine(x: number, y: number, isCosine: boolean): void {
  sqrt(1 - x, -y, 0);
  narrow();
  const a = Z.re;
  const b = Z.im;
  sqrt(1 + x, y, 0);
  narrow();
  const height = realAsinh(a * Z.im - b * Z.re);
  if (isCosine) put(2 * Math.atan2(a, Z.re), -height, 0);
  else put(Math.atan2(x, a * Z.re - b * Z.im), height, 0);
}

export function asin(x: number, y: number): void {
  inverseSine(x, y, false);
}

export function acos(x: number, y: number): void {
  inverseSine(x, y, true);
}

export function acosh(x: number, y: number): void {
  acos(x, y);
  put(Math.abs(Z.im), signOf(y) * Z.re, Z.exponent);
}

export function atanh(x: number, y: number): void {
  const a = Math.abs(x);
  const gap = (1 - a) * (1 - a) + y * y;
  if (gap > 1e36) {
    put(signOf(x) / (a + y * (y / a)), 0.5 * Math.PI * signOf(y), 0);
    if (Number.isNaN(Z.re)) Z.re = 0;
    return;
  }
  let size: number;
  if (gap < 1e-200) {
    log(1 - a, y, 0);
    size = 0.5 * (Math.LN2 - Z.re);
  } else {
    log1p((4 * a) / gap, 0);
    size = 0.25 * Z.re;
  }
  put(signOf(x) * size, 0.5 * Math.atan2(2 * y, (1 - a) * (1 + a) - y * y), 0);
}
