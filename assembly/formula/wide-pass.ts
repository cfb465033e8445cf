/** Runs a program at one point, on numbers with a separate exponent. A register is re, im, exponent. */
import { besseli, besselj, besselk, bessely } from "../scalar/bessel";
import { erf, erfc, erfcx } from "../scalar/error-function";
import { exp, expm1, log, log1p, pow, sqrt } from "../scalar/exponential";
import { expint } from "../scalar/exponential-integral";
import { digamma, gamma, loggamma } from "../scalar/gamma";
import { acos, acosh, asin, atanh, cosh, sinh, tanh } from "../scalar/hyperbolic";
import { DOUBLES_PER_INSTRUCTION, Op } from "../scalar/operations";
import { add, divide, multiply, narrow, put, quarterTurn, timesPowerOfTwo, Z } from "../scalar/wide";

export const INSTRUCTION: usize = 8 * DOUBLES_PER_INSTRUCTION;
const REGISTER: usize = 24;

/** The address of the real (part 0) or imaginary (part 1) array of a variable. */
export function variableArray(variables: usize, index: f64, part: usize): usize {
  return usize(load<f64>(variables + 16 * usize(index) + 8 * part));
}

/** Leaves in `Z` the value at the point that lies `offset` bytes into the variables' arrays. */
export function runWide(program: usize, variables: usize, registers: usize, offset: usize): void {
  for (let at = program; at < variables; at += INSTRUCTION) {
    const op = i32(load<f64>(at));
    const a = load<f64>(at, 16);
    const b = load<f64>(at, 24);
    if (op === Op.Constant) {
      put(a, b, 0);
    } else if (op === Op.Variable) {
      put(
        load<f64>(variableArray(variables, a, 0) + offset),
        load<f64>(variableArray(variables, a, 1) + offset),
        0,
      );
    } else {
      const from = registers + REGISTER * usize(a);
      Z.re = load<f64>(from);
      Z.im = load<f64>(from, 8);
      Z.exponent = load<f64>(from, 16);
      if (op <= Op.Power) combine(op, registers + REGISTER * usize(b));
      else if (op <= Op.Log) applyWide(op, b);
      else applyFunction(op, b);
    }
    const to = registers + REGISTER * usize(load<f64>(at, 8));
    store<f64>(to, Z.re);
    store<f64>(to, Z.im, 8);
    store<f64>(to, Z.exponent, 16);
  }
}

function combine(op: i32, other: usize): void {
  const re = load<f64>(other);
  const im = load<f64>(other, 8);
  const exponent = load<f64>(other, 16);
  if (op === Op.Add) add(re, im, exponent);
  else if (op === Op.Subtract) add(-re, -im, exponent);
  else if (op === Op.Multiply) multiply(re, im, exponent);
  else if (op === Op.Divide) divide(re, im, exponent);
  else pow(Z.re, Z.im, Z.exponent, timesPowerOfTwo(re, exponent), timesPowerOfTwo(im, exponent));
}

/** The operations that take an operand of any size. */
function applyWide(op: i32, b: f64): void {
  const x = Z.re;
  const y = Z.im;
  const exponent = Z.exponent;
  if (op === Op.PlusReal) add(b, -0.0, 0);
  else if (op === Op.RealPower) pow(x, y, exponent, b, 0);
  else if (op === Op.QuarterTurn) quarterTurn(b);
  else if (op === Op.Abs) put(Math.sqrt(x * x + y * y), 0, exponent);
  else if (op === Op.Sqrt) sqrt(x, y, exponent);
  else if (op === Op.Log) log(x, y, exponent);
  else if (op === Op.Exp) exp(timesPowerOfTwo(x, exponent), timesPowerOfTwo(y, exponent));
  else {
    put(b, 0, 0);
    if (op === Op.TimesReal) put(x * Z.re, y * Z.re, exponent + Z.exponent);
    else if (op === Op.OverReal) put(x / Z.re, y / Z.re, exponent - Z.exponent);
    else divide(x, y, exponent);
  }
}

/** Z ← f(Z), for a function whose argument is rounded to plain doubles unless an asymptote serves. */
function applyFunction(op: i32, order: f64): void {
  const re = Z.re;
  const im = Z.im;
  const exponent = Z.exponent;
  narrow();
  const size = Math.abs(Z.re) + Math.abs(Z.im);
  if (size < 1e-100 && op >= Op.Expm1 && op <= Op.Erf) {
    const slope = op === Op.Erf ? 2 / Math.sqrt(Math.PI) : 1.0;
    put(slope * re, slope * im, exponent);
  } else if (size > 1e100 && op === Op.Log1p) {
    log(re, im, exponent);
  } else {
    scalarFunction(op, Z.re, Z.im, order);
    put(Z.re, Z.im, Z.exponent);
  }
}

/** Z ← f(x + iy), for the operations from Cosh on. */
export function scalarFunction(op: i32, x: f64, y: f64, order: f64): void {
  if (op === Op.Cosh) cosh(x, y);
  else if (op === Op.Expm1) expm1(x, y);
  else if (op === Op.Log1p) log1p(x, y);
  else if (op === Op.Sinh) sinh(x, y);
  else if (op === Op.Tanh) tanh(x, y);
  else if (op === Op.Atanh) atanh(x, y);
  else if (op === Op.Asin) asin(x, y);
  else if (op === Op.Erf) erf(x, y);
  else if (op === Op.Acos) acos(x, y);
  else if (op === Op.Acosh) acosh(x, y);
  else if (op === Op.Erfc) erfc(x, y);
  else if (op === Op.Erfcx) erfcx(x, y);
  else if (op === Op.Gamma) gamma(x, y);
  else if (op === Op.Loggamma) loggamma(x, y);
  else if (op === Op.Digamma) digamma(x, y);
  else if (op === Op.Expint) expint(x, y);
  else if (op === Op.BesselI) besseli(order, x, y);
  else if (op === Op.BesselJ) besselj(order, x, y);
  else if (op === Op.BesselK) besselk(order, x, y);
  else bessely(order, x, y);
}
