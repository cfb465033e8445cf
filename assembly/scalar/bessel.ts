/**
 * Bessel functions of real order and argument x + iy, cut along the negative axis. Results go to `Z`.
 * Each is a·Iν(w) + b·Kν(w) at a point w of the right half-plane.
 * @see NIST Digital Library of Mathematical Functions, sections 10.27, 10.28 and 10.34.
 */
import { HANKEL_SIZE, ratioIm, ratioRe, rightBesselK } from "./bessel-k";
import { halfTurns } from "./exponential";
import { add, divide, multiply, narrow, put, signOf, Z } from "./wide";

/** The work grows with the order, so the order is bounded. */
export const LARGEST_ORDER: number = 10000;

export function besseli(order: number, x: number, y: number): void {
  halfTurns(x < 0 ? order : 0);
  combine(order, Math.abs(x), x < 0 ? -Math.abs(y) : Math.abs(y), Z.re, Z.im, 0, 0);
  reflect(x, y);
}

export function besselk(order: number, x: number, y: number): void {
  if (x < 0) {
    halfTurns(-Math.abs(order));
    combine(Math.abs(order), -x, -Math.abs(y), 0, -Math.PI, Z.re, Z.im);
  } else {
    combine(Math.abs(order), x, Math.abs(y), 0, 0, 1, 0);
  }
  reflect(x, y);
}

export function besselj(order: number, x: number, y: number): void {
  halfTurns(0.5 * order);
  combine(order, Math.abs(y), -x, Z.re, Z.im, 0, 0);
  if (y === 0 && order === Math.floor(order)) Z.im = 0;
  reflect(x, y);
}

export function bessely(order: number, x: number, y: number): void {
  if (order < 0 && order - Math.floor(order) === 0.5) {
    // Here the two multiples of K cancel exactly, and what is left is a multiple of J.
    halfTurns(-order);
    const sign = Z.im;
    besselj(-order, x, y);
    multiply(sign, 0, 0);
    return;
  }
  halfTurns(0.5 * order);
  combine(order, Math.abs(y), -x, -Z.im, Z.re, (-2 / Math.PI) * Z.re, (2 / Math.PI) * Z.im);
  reflect(x, y);
}

/** Takes a value at x + i|y| to the value at x + iy. */
function reflect(x: number, y: number): void {
  Z.im = y === 0 && x >= 0 ? y : signOf(y) * Z.im;
}

/** a·Iν(z) + b·Kν(z) for x ≥ 0, where I₋ν = Iν + (2/π)·sin(πν)·Kν and K₋ν = Kν. */
function combine(
  order: number,
  x: number,
  y: number,
  aRe: number,
  aIm: number,
  bRe: number,
  bIm: number,
): void {
  const nu = Math.abs(order);
  if (!(nu <= LARGEST_ORDER && x + Math.abs(y) < Infinity)) {
    put(NaN, NaN, 0);
    return;
  }
  halfTurns(Math.max(-order, 0));
  const weightRe = bRe + (2 / Math.PI) * Z.im * aRe;
  const weightIm = bIm + (2 / Math.PI) * Z.im * aIm;
  if (x === 0 && y === 0) {
    if (weightRe === 0 && weightIm === 0) put(nu === 0 ? 1 : 0, 0, 0);
    else put(signOf(weightRe) * Infinity, 0, 0);
    return;
  }
  rightBesselK(nu, x, y);
  const re = Z.re;
  const im = Z.im;
  const exponent = Z.exponent;
  if (aRe !== 0 || aIm !== 0) {
    besselIFromK(nu, x, y);
    multiply(aRe, aIm, 0);
  } else {
    put(0, 0, 0);
  }
  add(weightRe * re - weightIm * im, weightRe * im + weightIm * re, exponent);
}

/** Z ← Iν(z), straight after `rightBesselK` at the same order and point. */
function besselIFromK(order: number, x: number, y: number): void {
  const re = Z.re;
  const im = Z.im;
  const exponent = Z.exponent;
  const norm = x * x + y * y;
  if (norm > HANKEL_SIZE * HANKEL_SIZE && order * order * Math.max(x, 4) < norm) {
    // ±πi·Iν(z) = Kν(−z) − exp(±iπν)·Kν(z). The recurrence for K(−z) loses exp(ν²x/|z|²), which is small.
    const side = signOf(y);
    halfTurns(side * order);
    const turnedRe = Z.im * im - Z.re * re;
    const turnedIm = -Z.re * im - Z.im * re;
    rightBesselK(order, -x, -y);
    add(turnedRe, turnedIm, exponent);
    divide(0, side * Math.PI, 0);
    return;
  }
  // The Wronskian: z·(Iν·Kν₊₁ + Iν₊₁·Kν) = 1.
  besselIRatio(order, x, y);
  const sumRe = Z.re + ratioRe;
  const sumIm = Z.im + ratioIm;
  put(1, 0, 0);
  divide(sumRe, sumIm, 0);
  divide(re, im, exponent);
}

/** z·Iν₊₁(z)/Iν(z) = z²/(2(ν + 1) + z²/(2(ν + 2) + …)), as plain doubles. */
function besselIRatio(order: number, x: number, y: number): void {
  const squareRe = (x - y) * (x + y);
  const squareIm = 2 * x * y;
  let re: number = 0;
  let im: number = 0;
  for (let n = fractionLength(order, x, y); n > 0; n--) {
    // Exactly at a zero of I the divisor vanishes; one rounding error in its place does no harm.
    const sum = 2 * (order + n) + re;
    const divisor = sum === 0 && im === 0 ? 1e-16 * re : sum;
    const share = 1 / (divisor * divisor + im * im);
    re = (squareRe * divisor + squareIm * im) * share;
    im = (squareIm * divisor - squareRe * im) * share;
  }
  put(re, im, 0);
  narrow();
}

/** The error of the continued fraction is about 1/p², where p is the growing solution of the recurrence. */
function fractionLength(order: number, x: number, y: number): number {
  const stepRe = (2 * x) / (x * x + y * y);
  const stepIm = (-2 * y) / (x * x + y * y);
  let re: number = 1;
  let im: number = 0;
  let lastRe: number = 0;
  let lastIm: number = 0;
  let n: number = 1;
  for (; re * re + im * im < 1e20; n++) {
    const nextRe = (order + n) * (re * stepRe - im * stepIm) + lastRe;
    const nextIm = (order + n) * (re * stepIm + im * stepRe) + lastIm;
    lastRe = re;
    lastIm = im;
    re = nextRe;
    im = nextIm;
  }
  return n;
}
