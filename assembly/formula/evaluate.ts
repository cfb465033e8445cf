/**
 * Runs a compiled formula over a batch, an instruction at a time over blocks of points. The plain pass
 * works in f64x2; a point that it spoils is run again by the wide pass. Which pass yields a value depends
 * on that point alone, so the value is the same in any batch.
 */
import { BLOCK_POINTS, Op } from "../scalar/operations";
import { narrow, Z } from "../scalar/wide";
import {
  addSigned,
  divide,
  fill,
  multiply,
  overReal,
  PAIR,
  plusReal,
  quarterTurn,
  realOver,
  sizeOf,
  storePair,
  TINY,
  timesReal,
} from "./arithmetic";
import {
  exponential,
  exponentialLessOne,
  hyperbolic,
  logarithm,
  modulus,
  realPower,
  squareRoot,
} from "./elementary";
import { INSTRUCTION, runWide, scalarFunction, variableArray } from "./wide-pass";

const REGISTER: usize = 16 * BLOCK_POINTS;

/**
 * Evaluates at `count` points. The instructions run from `program` up to `variables`, where each variable
 * has the addresses of its real and imaginary parts, as two doubles. `registers` is room to work in.
 *
 * If `exponents` is 0, values are rounded to doubles. Otherwise value k is (re[k] + i·im[k])·2^exponents[k].
 * Returns whether any point needed the wide pass; if none did, every exponent is 0.
 */
export function evaluateFormula(
  program: usize,
  variables: usize,
  registers: usize,
  count: usize,
  re: usize,
  im: usize,
  exponents: usize,
): bool {
  const result = registers + REGISTER * usize(load<f64>(variables - INSTRUCTION, 8));
  let isWide = false;
  for (let start: usize = 0; start < 8 * count; start += 8 * BLOCK_POINTS) {
    const end = min<usize>(start + 8 * BLOCK_POINTS, 8 * count);
    for (let at = program; at < variables; at += INSTRUCTION) {
      runInstruction(at, variables, registers, start, (end - start) >> 3);
    }
    let total = f64x2.splat(0);
    for (let offset = start; offset < end; offset += 16) {
      const x = v128.load(result + 2 * (offset - start));
      const y = v128.load(result + 2 * (offset - start), 16);
      v128.store(re + offset, x);
      v128.store(im + offset, y);
      if (exponents) v128.store(exponents + offset, f64x2.splat(0));
      total = f64x2.add(total, sizeOf(x, y));
    }
    if (i64x2.all_true(f64x2.lt(total, f64x2.splat(Infinity)))) continue;
    for (let offset = start; offset < end; offset += 8) {
      if (Number.isFinite(load<f64>(re + offset)) && Number.isFinite(load<f64>(im + offset))) continue;
      runWide(program, variables, registers, offset);
      if (exponents) store<f64>(exponents + offset, Z.exponent);
      else narrow();
      store<f64>(re + offset, Z.re);
      store<f64>(im + offset, Z.im);
      isWide = true;
    }
  }
  return isWide;
}

/** One instruction of the plain pass, on the `count` points that begin `start` bytes into the arrays. */
function runInstruction(at: usize, variables: usize, registers: usize, start: usize, count: usize): void {
  const op = i32(load<f64>(at));
  const to = registers + REGISTER * usize(load<f64>(at, 8));
  const bytes = PAIR * ((count + 1) >> 1);
  const first = load<f64>(at, 16);
  const b = load<f64>(at, 24);
  if (op === Op.Constant) fill(to, first, b, bytes);
  else if (op === Op.Variable)
    gather(to, variableArray(variables, first, 0) + start, variableArray(variables, first, 1) + start, count);
  else if (op <= Op.Power)
    binary(op, to, registers + REGISTER * usize(first), registers + REGISTER * usize(b), bytes);
  else if (op <= Op.Tanh) unary(op, to, registers + REGISTER * usize(first), b, bytes);
  else laneByLane(op, to, registers + REGISTER * usize(first), b, count);
}

function gather(to: usize, re: usize, im: usize, count: usize): void {
  const whole = (count >> 1) << 4;
  for (let i: usize = 0; i < whole; i += 16) storePair(to + 2 * i, v128.load(re + i), v128.load(im + i));
  // A leftover in the spare lane could be slow to work on, so an odd last point fills both.
  if (count & 1) storePair(to + 2 * whole, v128.load64_splat(re + whole), v128.load64_splat(im + whole));
}

function binary(op: i32, to: usize, a: usize, b: usize, bytes: usize): void {
  if (op <= Op.Subtract) {
    addSigned(to, a, b, op === Op.Add ? 1 : -1, bytes);
  } else if (op === Op.Divide) {
    divide(to, a, b, bytes);
  } else {
    if (op === Op.Power) logarithm(to, a, 0, bytes);
    multiply(to, op === Op.Power ? to : a, b, bytes);
    if (op === Op.Power) exponential(to, to, bytes);
  }
}

function unary(op: i32, to: usize, a: usize, b: f64, bytes: usize): void {
  if (op === Op.PlusReal) plusReal(to, a, b, bytes);
  else if (op === Op.TimesReal) timesReal(to, a, b, bytes);
  else if (op === Op.OverReal) overReal(to, a, b, bytes);
  else if (op === Op.RealOver) realOver(to, a, b, bytes);
  else if (op === Op.Sqrt) squareRoot(to, a, bytes);
  else if (op === Op.Exp) exponential(to, a, bytes);
  else if (op === Op.RealPower) realPower(to, a, b, bytes);
  else if (op === Op.QuarterTurn) quarterTurn(to, a, b, bytes);
  else if (op === Op.Abs) modulus(to, a, bytes);
  else if (op === Op.Expm1) exponentialLessOne(to, a, bytes);
  else if (op === Op.Log || op === Op.Log1p) logarithm(to, a, op === Op.Log ? 0 : 1, bytes);
  else hyperbolic(op, to, a, bytes);
}

/** A function whose method varies from point to point. */
function laneByLane(op: i32, to: usize, a: usize, order: f64, count: usize): void {
  for (let k: usize = 0; k < count; k++) {
    const lane = PAIR * (k >> 1) + 8 * (k & 1);
    const x = load<f64>(a + lane);
    const y = load<f64>(a + lane, 16);
    let isSound = Math.abs(x) + Math.abs(y) < Infinity;
    if (isSound) {
      scalarFunction(op, x, y, order);
      narrow();
      isSound = Math.abs(Z.re) + Math.abs(Z.im) > TINY;
    }
    store<f64>(to + lane, isSound ? Z.re : NaN);
    store<f64>(to + lane, Z.im, 16);
  }
  const last = to + PAIR * (count >> 1);
  if (count & 1) storePair(last, v128.load64_splat(last), v128.load64_splat(last, 16));
}
