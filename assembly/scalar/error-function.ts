/** The error functions of x + iy. Results go to `Z`. */
import { exp, timesExp } from "./exponential";
import { add, divide, multiply, narrow, productError, put, signOf, Z } from "./wide";

const TWO_OVER_ROOT_PI: number = 1.1283791670955126;

/** exp(−t²) at t = 0, ¼, ½, … */
const GAUSSIAN: number[] = [
  1.0, 0.9394130628134758, 0.7788007830714049, 0.569782824730923, 0.36787944117144233, 0.2096113871510978,
  0.10539922456186433, 0.04677062238395898, 0.01831563888873418, 0.006329715427485747, 0.0019304541362277093,
  0.0005195746821548384, 0.00012340980408667956, 2.586810022265412e-5, 4.785117392129009e-6,
  7.811489408304491e-7, 1.1253517471925912e-7, 1.4307241918567688e-8, 1.6052280551856116e-9,
  1.5893910094516368e-10, 1.3887943864964021e-11, 1.0709232382508077e-12, 7.287724095819692e-14,
  4.37661850287085e-15, 2.3195228302435696e-16, 1.0848552640429378e-17,
];

/**
 * erfcx for x ≥ 0: the trapezoidal rule with step ½ on (z/π)∫exp(−t²)/(z² + t²) dt, plus the residue of
 * the poles t = ±iz. Of two interleaved grids it takes the one further from the poles.
 * @see Al Azah and Chandler-Wilde, "Computation of the complex error function using modified
 * trapezoidal rules" (2021).
 */
function rightErfcx(x: number, y: number): void {
  if (x + Math.abs(y) > 1e9) {
    put(0.5 * TWO_OVER_ROOT_PI, 0, 0);
    divide(x, y, 0);
    return;
  }
  const offset = 2 * y - Math.round(2 * y);
  const hasZero = Math.abs(offset) > 0.25;
  const squareIm = 2 * x * y;
  let sumRe: number = 0;
  let sumIm: number = 0;
  let t: number = hasZero ? 6 : 6.25;
  for (let j = hasZero ? 24 : 25; j >= 0; j -= 2) {
    const re = x * x + (t - y) * (t + y);
    const weight = (j === 0 ? 0.5 : GAUSSIAN[j]) / (re * re + squareIm * squareIm);
    sumRe += weight * re;
    sumIm -= weight * squareIm;
    t -= 0.5;
  }
  put(0, 0, 0);
  if (x < 2 * Math.PI && Math.abs(y) < 27) {
    exp(4 * Math.PI * x, 2 * Math.PI * offset);
    const sign: number = hasZero ? -1 : 1;
    const re = 0.5 + 0.5 * sign * Z.re;
    const im = 0.5 * sign * Z.im;
    exp((x - y) * (x + y), squareIm);
    divide(re, im, 0);
  }
  add((x * sumRe - y * sumIm) / Math.PI, (x * sumIm + y * sumRe) / Math.PI, 0);
}

/** Z ← Z·exp(sign·z²), with z² taken to twice the precision. */
function timesGaussian(x: number, y: number, sign: number): void {
  const large = Math.max(x * x, y * y);
  if (!(large < 1e15)) {
    timesExp(sign * (x - y) * (x + y), y === 0 ? 0 : sign * 2 * x * y);
    return;
  }
  const re = x * x - y * y;
  const lost = signOf(re) * (large - Math.abs(re) - Math.min(x * x, y * y));
  const restRe = sign * (lost + productError(x, x) - productError(y, y));
  const restIm = sign * 2 * productError(x, y);
  timesExp(sign * re, sign * 2 * x * y);
  if (large < 1e7) multiply(1 + restRe, restIm, 0);
  else timesExp(restRe, restIm);
}

/** exp(z²)·erfc(z). */
export function erfcx(x: number, y: number): void {
  if (!(x < 0)) {
    rightErfcx(x, y);
    return;
  }
  rightErfcx(-x, -y);
  narrow();
  const re = Z.re;
  const im = Z.im;
  put(2, 0, 0);
  timesGaussian(x, y, 1);
  add(-re, -im, 0);
}

export function erfc(x: number, y: number): void {
  const sign: number = x < 0 ? -1 : 1;
  rightErfcx(sign * x, sign * y);
  timesGaussian(x, y, -1);
  if (x < 0) subtractFrom(2);
}

export function erf(x: number, y: number): void {
  if (x * x + y * y < 1) {
    erfSeries(x, y);
    return;
  }
  const sign = signOf(x);
  erfc(sign * x, sign * y);
  subtractFrom(1);
  put(x === 0 ? x : sign * Z.re, sign * Z.im, Z.exponent);
}

function subtractFrom(value: number): void {
  put(-Z.re, -Z.im, Z.exponent);
  add(value, 0, 0);
}

/** (2z/√π)·Σ (−z²)ⁿ/(n!(2n + 1)), for |z| < 1. */
function erfSeries(x: number, y: number): void {
  const squareRe = (y - x) * (y + x);
  const squareIm = -2 * x * y;
  let re: number = 0;
  let im: number = 0;
  for (let n: number = 18; n >= 0; n--) {
    const next = 1 / (2 * n + 1) + (re * squareRe - im * squareIm) / (n + 1);
    im = (re * squareIm + im * squareRe) / (n + 1);
    re = next;
  }
  put(TWO_OVER_ROOT_PI * re, TWO_OVER_ROOT_PI * im, 0);
  multiply(x, y, 0);
}
