/**
 * Kν(z) for ν ≥ 0: first at the order μ within ½ of zero, then up by the recurrence.
 * @see Temme, "On the numerical evaluation of the modified Bessel function of the third kind" (1975).
 */
import { exp, log, modulus, sqrt, timesExp } from "./exponential";
import { RECIPROCAL_GAMMA } from "./gamma";
import { sinh } from "./hyperbolic";
import { divide, multiply, narrow, put, Z } from "./wide";

/** From this |z| on, Hankel's expansion reaches full precision, in the left half-plane too. */
export const HANKEL_SIZE: number = 20;

/** z·Kν₊₁(z)/Kν(z), a second result of `rightBesselK`. */
export let ratioRe: number = 0;
export let ratioIm: number = 0;

/** Z ← Kν(x + iy), for x ≥ 0 or |z| ≥ HANKEL_SIZE. */
export function rightBesselK(order: number, x: number, y: number): void {
  const steps = Math.round(order);
  const mu = order - steps;
  const size = modulus(x, y);
  if (size < 1.5) {
    temmeSeries(mu, x, y);
  } else {
    if (size < HANKEL_SIZE) millerSum(mu, x, y, Math.ceil(12 + 380 / (size + x)));
    else hankelPair(mu, x, y);
    const re = Z.re;
    const im = Z.im;
    sqrt(x, y, 0);
    narrow();
    const rootRe = Z.re;
    const rootIm = Z.im;
    put(Math.sqrt(0.5 * Math.PI) * re, Math.sqrt(0.5 * Math.PI) * im, 0);
    divide(rootRe, rootIm, 0);
    timesExp(-x, -y);
  }
  for (let n: number = 1; n <= steps; n++) raiseOrder(mu + n, x, y);
}

/** Takes Z and the ratio from `order` − 1 to `order`. */
function raiseOrder(order: number, x: number, y: number): void {
  const re = Z.re;
  const im = Z.im;
  const exponent = Z.exponent;
  put(x, y, 0);
  divide(ratioRe, ratioIm, 0);
  const fallRe = Z.re;
  const fallIm = Z.im;
  const fallExponent = Z.exponent;
  multiply(x, y, 0);
  narrow();
  ratioRe = Z.re + 2 * order;
  ratioIm = Z.im;
  put(re, im, exponent);
  divide(fallRe, fallIm, fallExponent);
}

/** Sets the ratio to Z/(re + i·im), and then Z to re + i·im. */
function finish(re: number, im: number): void {
  divide(re, im, 0);
  narrow();
  ratioRe = Z.re;
  ratioIm = Z.im;
  put(re, im, 0);
}

/** Kμ(z) as Σ fₖ(z²/4)ᵏ/k!. Here f, p and q carry the factor (z²/4)ᵏ/k! with them. */
function temmeSeries(mu: number, x: number, y: number): void {
  // 1/Γ(1 ± μ) = even ± μ·odd.
  let odd: number = 0;
  let even: number = 0;
  for (let k = RECIPROCAL_GAMMA.length - 2; k >= 0; k -= 2) {
    odd = odd * mu * mu + RECIPROCAL_GAMMA[k];
    even = even * mu * mu + RECIPROCAL_GAMMA[k + 1];
  }
  even = 1 + even * mu * mu;
  log(x, y, -1);
  let fRe = -Z.re;
  let fIm = -Z.im;
  exp(mu * fRe, mu * fIm);
  narrow();
  const upRe = Z.re;
  const upIm = Z.im;
  exp(-mu * fRe, -mu * fIm);
  narrow();
  const meanRe = 0.5 * (upRe + Z.re);
  const meanIm = 0.5 * (upIm + Z.im);
  let pRe = (0.5 * upRe) / (even + mu * odd);
  let pIm = (0.5 * upIm) / (even + mu * odd);
  let qRe = (0.5 * Z.re) / (even - mu * odd);
  let qIm = (0.5 * Z.im) / (even - mu * odd);
  if (mu !== 0) {
    sinh(mu * fRe, mu * fIm);
    narrow();
    fRe = Z.re / mu;
    fIm = Z.im / mu;
  }
  const reflection = 1 / ((even + mu * odd) * (even - mu * odd));
  fRe = reflection * (even * fRe - odd * meanRe);
  fIm = reflection * (even * fIm - odd * meanIm);

  let sumRe = fRe;
  let sumIm = fIm;
  let nextRe = pRe;
  let nextIm = pIm;
  for (let k: number = 1, bound: number = 1; bound > 1e-18; k++) {
    const stepRe = (0.25 * (x - y) * (x + y)) / k;
    const stepIm = (0.5 * x * y) / k;
    const share = 1 / (k * k - mu * mu);
    const re = (k * fRe + pRe + qRe) * share;
    const im = (k * fIm + pIm + qIm) * share;
    fRe = re * stepRe - im * stepIm;
    fIm = re * stepIm + im * stepRe;
    const p = (pRe * stepRe - pIm * stepIm) * share * (k + mu);
    pIm = (pRe * stepIm + pIm * stepRe) * share * (k + mu);
    pRe = p;
    const q = (qRe * stepRe - qIm * stepIm) * share * (k - mu);
    qIm = (qRe * stepIm + qIm * stepRe) * share * (k - mu);
    qRe = q;
    sumRe += fRe;
    sumIm += fIm;
    nextRe += pRe - k * fRe;
    nextIm += pIm - k * fIm;
    bound *= (Math.abs(stepRe) + Math.abs(stepIm)) / k;
  }
  put(2 * nextRe, 2 * nextIm, 0);
  finish(sumRe, sumIm);
}

/** Kμ(z)·exp(z)·√(2z/π), by Miller's backward recurrence on Tricomi's U(μ + ½ + n, 2μ + 1, 2z). */
function millerSum(mu: number, x: number, y: number, terms: number): void {
  let re: number = 1;
  let im: number = 0;
  let lastRe: number = 0;
  let lastIm: number = 0;
  let sumRe: number = 0;
  let sumIm: number = 0;
  for (let n = terms; n > 0; n--) {
    sumRe += re;
    sumIm += im;
    // The last divisor, ¼ − μ², may be zero, so it multiplies the other terms instead.
    const share = n === 1 ? 1 : n / ((n - 0.5) * (n - 0.5) - mu * mu);
    const nextRe = share * (2 * (n + x) * re - (2 * y * im + (n + 1) * lastRe));
    const nextIm = share * (2 * (n + x) * im + (2 * y * re - (n + 1) * lastIm));
    lastRe = re;
    lastIm = im;
    re = nextRe;
    im = nextIm;
  }
  const divisor = 0.25 - mu * mu;
  put(divisor * lastRe, divisor * lastIm, 0);
  divide(re, im, 0);
  narrow();
  ratioRe = mu + 0.5 + x - Z.re;
  ratioIm = y - Z.im;
  put(re, im, 0);
  divide(re + divisor * sumRe, im + divisor * sumIm, 0);
}

/** Kμ(z)·exp(z)·√(2z/π), for large z. */
function hankelPair(mu: number, x: number, y: number): void {
  hankelSeries(mu, x, y);
  const re = Z.re;
  const im = Z.im;
  hankelSeries(mu + 1, x, y);
  multiply(x, y, 0);
  finish(re, im);
}

function hankelSeries(order: number, x: number, y: number): void {
  const norm = x * x + y * y;
  const stepRe = (0.5 * x) / norm;
  const stepIm = (-0.5 * y) / norm;
  let re: number = 1;
  let im: number = 0;
  let sumRe: number = 0;
  let sumIm: number = 0;
  for (let k: number = 1; k <= 2 * HANKEL_SIZE && Math.abs(re) + Math.abs(im) > 1e-17; k++) {
    const factor = (order * order - (k - 0.5) * (k - 0.5)) / k;
    const next = factor * (re * stepRe - im * stepIm);
    im = factor * (re * stepIm + im * stepRe);
    re = next;
    sumRe += re;
    sumIm += im;
  }
  put(1 + sumRe, sumIm, 0);
}
