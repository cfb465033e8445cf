/** The gamma function of x + iy, its logarithm and its logarithmic derivative. Results go to `Z`. */
import { exp, expm1, log, log1p } from "./exponential";
import { tanh } from "./hyperbolic";
import { add, divide, multiply, narrow, put, reciprocal, signOf, Z } from "./wide";

const LOG_TWO_PI: number = 1.8378770664093456;

/** Stirling's series reaches full precision from this |z|² on. */
const STIRLING_NORM: number = 49;

/** B₂ₖ/(2k(2k − 1)) for k = 1, 2, … */
const STIRLING: number[] = [
  0.08333333333333333, -0.002777777777777778, 0.0007936507936507937, -0.0005952380952380953,
  0.0008417508417508417, -0.0019175269175269176, 0.00641025641025641, -0.029550653594771242,
  0.17964437236883057, -1.3924322169059011, 13.402864044168393,
];

/** The Taylor coefficients of (1/Γ(1 + z) − 1)/z. */
export const RECIPROCAL_GAMMA: number[] = [
  0.5772156649015329, -0.6558780715202539, -0.04200263503409524, 0.16653861138229148, -0.04219773455554433,
  -0.009621971527876973, 0.0072189432466631, -0.0011651675918590652, -0.00021524167411495098,
  0.0001280502823881162, -2.013485478078824e-5, -1.2504934821426706e-6, 1.133027231981696e-6,
  -2.056338416977607e-7, 6.116095104481416e-9, 5.002007644469223e-9, -1.18127457048702e-9,
  1.0434267116911005e-10, 7.782263439905071e-12, -3.696805618642206e-12, 5.100370287454476e-13,
  -2.0583260535665066e-14, -5.348122539423018e-15, 1.2267786282382608e-15,
];

/** 1/Γ(1 + z) − 1, for |x| and |y| up to ½. */
function reciprocalGammaLessOne(x: number, y: number): void {
  let re: number = 0;
  let im: number = 0;
  for (let k = RECIPROCAL_GAMMA.length - 1; k >= 0; k--) {
    const sum = re + RECIPROCAL_GAMMA[k];
    re = sum * x - im * y;
    im = sum * y + im * x;
  }
  Z.re = re;
  Z.im = im;
}

export function gamma(x: number, y: number): void {
  if (Math.abs(y) <= 0.5 && Math.abs(x) < (y === 0 ? 1000 : 200)) {
    // Near the real axis the recurrence loses less than the exponential would, and factorials are exact.
    const whole = Math.round(x);
    const rest = x - whole;
    reciprocalGammaLessOne(rest, y);
    reciprocal(1 + Z.re, Z.im);
    for (let k: number = 1; k < whole; k++) multiply(rest + k, y, 0);
    for (let k: number = 0; k >= whole; k--) divide(rest + k, y, 0);
    return;
  }
  loggamma(x, y);
  exp(Z.re, Z.im);
  if (y === 0) Z.im = 0;
}

/** The branch that is real for z > 0 and is cut only along the negative axis. */
export function loggamma(x: number, y: number): void {
  const height = Math.abs(y);
  if (x < 0) reflectedLoggamma(x, height);
  else rightLoggamma(x, height);
  Z.im *= signOf(y);
}

/** For y ≥ 0: log Γ(z) = log 2π + iπ(z − ½) − log(1 − exp(2πiz)) − log Γ(1 − z). */
function reflectedLoggamma(x: number, y: number): void {
  expm1(-2 * Math.PI * y, 2 * Math.PI * (x - Math.round(x)));
  log(-Z.re, -Z.im, Z.exponent);
  const re = LOG_TWO_PI - Math.PI * y - Z.re;
  const im = Math.PI * (x - 0.5) - Z.im;
  rightLoggamma(1 - x, y);
  Z.re = re - Z.re;
  Z.im += im;
}

/** For x ≥ 0 and y ≥ 0. */
function rightLoggamma(x: number, y: number): void {
  if (y <= 0.5 && x < 7) {
    loggammaNearZeros(x, y);
    return;
  }
  // Γ(z) = Γ(z + n)/(z(z + 1)…), counting the times that the product crosses the cut of the logarithm.
  let shifted = x;
  let turns: number = 0;
  put(1, 0, 0);
  for (; shifted * shifted + y * y < STIRLING_NORM; shifted++) {
    const wasAbove = Z.im >= 0;
    multiply(shifted, y, 0);
    if (wasAbove && Z.im < 0) turns++;
  }
  log(Z.re, Z.im, 0);
  const productRe = Z.re;
  const productIm = Z.im + 2 * Math.PI * turns;
  stirlingSeries(shifted, y, false);
  const re = Z.re + 0.5 * (LOG_TWO_PI - 1);
  const im = Z.im;
  log(shifted, y, 0);
  const size = Z.re - 1;
  Z.re = (shifted - 0.5) * size - y * Z.im - productRe + re;
  Z.im = y === 0 ? 0 : (shifted - 0.5) * Z.im + y * size - productIm + im;
}

/** Keeps the relative accuracy at the zeros z = 1 and z = 2. */
function loggammaNearZeros(x: number, y: number): void {
  const whole = Math.round(x);
  reciprocalGammaLessOne(x - whole, y);
  log1p(Z.re, Z.im);
  const re = Z.re;
  const im = Z.im;
  put(1, 0, 0);
  for (let k: number = 1; k < whole; k++) multiply(x - k, y, 0);
  if (whole === 0) log(x, y, 0);
  else log(Z.re, Z.im, 0);
  const sign: number = whole === 0 ? -1 : 1;
  Z.re = sign * Z.re - re;
  Z.im = sign * Z.im - im;
}

/** Σ cₖ/z²ᵏ⁻¹ with Stirling's coefficients, or its derivative, as plain doubles. */
function stirlingSeries(x: number, y: number, isDerivative: boolean): void {
  reciprocal(x, y);
  narrow();
  const squareRe = Z.re * Z.re - Z.im * Z.im;
  const squareIm = 2 * Z.re * Z.im;
  let re: number = 0;
  let im: number = 0;
  let power: number = -21;
  for (let k = 10; k >= 0; k--) {
    const next = re * squareRe - im * squareIm + (isDerivative ? power * STIRLING[k] : STIRLING[k]);
    im = re * squareIm + im * squareRe;
    re = next;
    power += 2;
  }
  if (isDerivative) multiply(Z.re, Z.im, 0);
  multiply(re, im, 0);
  narrow();
}

export function digamma(x: number, y: number): void {
  let re: number = 0;
  let im: number = 0;
  let shifted = x;
  if (x < 0) {
    // ψ(z) = ψ(1 − z) − π·cot πz, and ψ(1 − z) is the conjugate of ψ(1 − x + iy).
    tanh(Math.PI * y, Math.PI * (x - Math.round(x)));
    narrow();
    reciprocal(Z.im, Z.re);
    narrow();
    re = -Math.PI * Z.re;
    im = Math.PI * Z.im;
    shifted = 1 - x;
  }
  for (; shifted * shifted + y * y < 2 * STIRLING_NORM; shifted++) {
    reciprocal(shifted, y);
    narrow();
    re -= Z.re;
    im -= Z.im;
  }
  stirlingSeries(shifted, y, true);
  re += Z.re;
  im += Z.im;
  log(shifted, y, 0);
  re += Z.re;
  im += Z.im;
  reciprocal(-2 * shifted, -2 * y);
  add(re, im, 0);
  if (x < 0) Z.im = -Z.im;
}
