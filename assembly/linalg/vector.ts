/** Vector arithmetic. Lengths and steps are in doubles; a complex vector is interleaved. */
import { largerLane, sumOfLanes } from "../simd/lanes";
import { inverseScale, swapLanes, times } from "./entry";

/** The largest |x[k]|, or NaN if an entry is. */
export function largestEntry(x: usize, count: usize): f64 {
  const end = x + ((count & ~1) << 3);
  let largest = count & 1 ? f64x2.abs(v128.load64_zero(end)) : f64x2.splat(0);
  // With the sign cleared, doubles order as integers do, and NaN comes last.
  for (; x < end; x += 16) {
    const size = f64x2.abs(v128.load(x));
    largest = v128.bitselect(size, largest, i64x2.gt_s(size, largest));
  }
  return largerLane(largest);
}

/** The Euclidean norm. Only where the plain sum of squares leaves the range are the entries scaled. */
export function vectorNorm(x: usize, count: usize): f64 {
  const squares = realDot(x, x, count);
  if (squares > 1e-280 && squares < Infinity) return sqrt(squares);
  const largest = largestEntry(x, count);
  if (!(largest < Infinity)) return largest;
  const scale = inverseScale(largest);
  let sum: f64 = 0;
  for (const end = x + (count << 3); x < end; x += 8) {
    const entry = load<f64>(x) * scale;
    sum += entry * entry;
  }
  return sqrt(sum) / scale;
}

export function realDot(x: usize, y: usize, count: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  const whole = (count & ~3) << 3;
  let k: usize = 0;
  for (; k < whole; k += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(x + k), v128.load(y + k)));
    second = f64x2.add(second, f64x2.mul(v128.load(x + k, 16), v128.load(y + k, 16)));
  }
  let sum = sumOfLanes(f64x2.add(first, second));
  for (; k < count << 3; k += 8) sum += load<f64>(x + k) * load<f64>(y + k);
  return sum;
}

/** The imaginary part of xᴴy. Its real part is `realDot`. */
export function imaginaryDot(x: usize, y: usize, count: usize): f64 {
  let sum = f64x2.splat(0);
  for (let k: usize = 0; k < count << 3; k += 16) {
    sum = f64x2.add(sum, f64x2.mul(v128.load(x + k), swapLanes(v128.load(y + k))));
  }
  return f64x2.extract_lane(sum, 0) - f64x2.extract_lane(sum, 1);
}

/** y += (re + i·im)·x. For real vectors `im` is 0. */
export function addMultiple(y: usize, x: usize, count: usize, re: f64, im: f64): void {
  const whole = (count & ~1) << 3;
  if (im !== 0) {
    const factor = f64x2(re, im);
    for (let k: usize = 0; k < whole; k += 16) {
      v128.store(y + k, f64x2.add(v128.load(y + k), inline.always(times<v128>(v128.load(x + k), factor))));
    }
    return;
  }
  const factor = f64x2.splat(re);
  for (let k: usize = 0; k < whole; k += 16) {
    v128.store(y + k, f64x2.add(v128.load(y + k), f64x2.mul(v128.load(x + k), factor)));
  }
  if (count & 1) store<f64>(y + whole, load<f64>(y + whole) + re * load<f64>(x + whole));
}

/** y = (re + i·im)·x, where y may be x. For real vectors `im` is 0. */
export function setMultiple(y: usize, x: usize, count: usize, re: f64, im: f64): void {
  const whole = (count & ~1) << 3;
  const factor = f64x2(re, im !== 0 ? im : re);
  for (let k: usize = 0; k < whole; k += 16) {
    const entry = v128.load(x + k);
    v128.store(y + k, im !== 0 ? inline.always(times<v128>(entry, factor)) : f64x2.mul(entry, factor));
  }
  if (count & 1) store<f64>(y + whole, re * load<f64>(x + whole));
}

/** y = factor·x − y, for a real factor. */
export function subtractFromMultiple(y: usize, x: usize, count: usize, factor: f64): void {
  const whole = (count & ~1) << 3;
  const factors = f64x2.splat(factor);
  for (let k: usize = 0; k < whole; k += 16)
    v128.store(y + k, f64x2.sub(f64x2.mul(v128.load(x + k), factors), v128.load(y + k)));
  if (count & 1) store<f64>(y + whole, factor * load<f64>(x + whole) - load<f64>(y + whole));
}

/** Writes the products of the real vector x with four others to `out`, in one pass over x. */
export function fourDots(out: usize, x: usize, a: usize, b: usize, c: usize, d: usize, count: usize): void {
  let sumA = f64x2.splat(0);
  let sumB = sumA;
  let sumC = sumA;
  let sumD = sumA;
  const whole = (count & ~1) << 3;
  for (let k: usize = 0; k < whole; k += 16) {
    const entry = v128.load(x + k);
    sumA = f64x2.add(sumA, f64x2.mul(entry, v128.load(a + k)));
    sumB = f64x2.add(sumB, f64x2.mul(entry, v128.load(b + k)));
    sumC = f64x2.add(sumC, f64x2.mul(entry, v128.load(c + k)));
    sumD = f64x2.add(sumD, f64x2.mul(entry, v128.load(d + k)));
  }
  let front = f64x2(sumOfLanes(sumA), sumOfLanes(sumB));
  let back = f64x2(sumOfLanes(sumC), sumOfLanes(sumD));
  if (count & 1) {
    const entry = v128.load64_splat(x + whole);
    front = f64x2.add(front, f64x2.mul(entry, f64x2(load<f64>(a + whole), load<f64>(b + whole))));
    back = f64x2.add(back, f64x2.mul(entry, f64x2(load<f64>(c + whole), load<f64>(d + whole))));
  }
  v128.store(out, front);
  v128.store(out, back, 16);
}

/** y += factor·(w₀·a + w₁·b + w₂·c + w₃·d) with the four real `weights`, in one pass over y. */
export function addFourMultiples(
  y: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  count: usize,
  weights: usize,
  factor: f64,
): void {
  const ofA = f64x2.splat(factor * load<f64>(weights));
  const ofB = f64x2.splat(factor * load<f64>(weights, 8));
  const ofC = f64x2.splat(factor * load<f64>(weights, 16));
  const ofD = f64x2.splat(factor * load<f64>(weights, 24));
  const bytes = count << 3;
  for (let k: usize = 0; k < bytes; k += 16) {
    const front = f64x2.add(f64x2.mul(v128.load(a + k), ofA), f64x2.mul(v128.load(b + k), ofB));
    const back = f64x2.add(f64x2.mul(v128.load(c + k), ofC), f64x2.mul(v128.load(d + k), ofD));
    const sum = f64x2.add(v128.load(y + k), f64x2.add(front, back));
    if (k + 8 < bytes) v128.store(y + k, sum);
    else v128.store64_lane(y + k, sum, 0);
  }
}

/** Copies `count` doubles that lie `fromStep` apart to places `toStep` apart. */
export function copyStrided(to: usize, toStep: usize, from: usize, fromStep: usize, count: i32): void {
  for (; count > 0; count--) {
    store<f64>(to, load<f64>(from));
    to += toStep << 3;
    from += fromStep << 3;
  }
}
