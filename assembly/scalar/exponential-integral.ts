import { log, modulus, timesExp } from "./exponential";
import { add, put, reciprocal, Z } from "./wide";

const EULER: number = 0.5772156649015329;

/**
 * Z ← E₁(x + iy), cut along the negative axis. The power series cancels by about exp(|z| + x), and the
 * continued fraction needs about 170/(|z| + x) terms, so that one number chooses between them.
 */
export function expint(x: number, y: number): void {
  const size = modulus(x, y);
  if (size < 50 && size + x < 1.5) powerSeries(x, y, Math.ceil(20 + 2.5 * size));
  else continuedFraction(x, y, size < 50 ? Math.ceil(8 + 200 / (size + x)) : 11);
}

/** −γ − log z − Σ (−z)ⁿ/(n·n!). */
function powerSeries(x: number, y: number, terms: number): void {
  let re: number = 0;
  let im: number = 0;
  for (let n = terms; n > 0; n--) {
    const sum = re + 1 / n;
    re = (im * y - sum * x) / n;
    im = -(sum * y + im * x) / n;
  }
  log(x, y, 0);
  put(-Z.re, -Z.im, 0);
  add(-EULER - re, -im, 0);
}

/** exp(−z)/(z + 1 − 1²/(z + 3 − 2²/(z + 5 − …))). */
function continuedFraction(x: number, y: number, terms: number): void {
  let re = x + 2 * terms + 1;
  let im = y;
  for (let n = terms; n > 0; n--) {
    const share = (n * n) / (re * re + im * im);
    re = x + (2 * n - 1) - share * re;
    im = y + share * im;
  }
  reciprocal(re, im);
  timesExp(-x, -y);
}
