import { timesPowerOfTwo } from "../scalar/wide";
import { largerLane } from "../simd/lanes";

/**
 * Divides `count` complex values by the power 2ᵉ that brings the largest finite component into [1, 2), and
 * returns e. If `exponents` is not 0, value k comes with the factor 2^exponents[k].
 */
export function rescaleValues(re: usize, im: usize, exponents: usize, count: usize): f64 {
  return exponents ? rescaleWide(re, im, exponents, 8 * count) : rescalePlain(re, im, 8 * count);
}

/** ⌊log₂ x⌋ for a positive finite x. */
function exponentOf(x: f64): f64 {
  const bits = reinterpret<u64>(x);
  const biased = f64(bits >> 52);
  return biased > 0 ? biased - 1023 : -1011 - f64(clz(bits));
}

/** |x| where it is finite, and 0 elsewhere. */
function finiteSize(x: v128): v128 {
  const size = f64x2.abs(x);
  return v128.and(size, f64x2.lt(size, f64x2.splat(Infinity)));
}

function sizeAt(re: usize, im: usize): f64 {
  return largerLane(finiteSize(f64x2(load<f64>(re), load<f64>(im))));
}

function rescalePlain(re: usize, im: usize, bytes: usize): f64 {
  let sizes = f64x2.splat(bytes & 8 ? sizeAt(re + bytes - 8, im + bytes - 8) : 0);
  for (let i: usize = 0; i + 8 < bytes; i += 16) {
    sizes = f64x2.pmax(sizes, f64x2.pmax(finiteSize(v128.load(re + i)), finiteSize(v128.load(im + i))));
  }
  const largest = largerLane(sizes);
  if (largest === 0) return 0;
  const exponent = exponentOf(largest);
  // Two factors, since 2⁻ᵉ itself may be out of range.
  const half = Math.floor(0.5 * exponent);
  const first = f64x2.splat(timesPowerOfTwo(1, -half));
  const second = f64x2.splat(timesPowerOfTwo(1, half - exponent));
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(re + i, f64x2.mul(f64x2.mul(v128.load(re + i), first), second));
    v128.store(im + i, f64x2.mul(f64x2.mul(v128.load(im + i), first), second));
  }
  return exponent;
}

function rescaleWide(re: usize, im: usize, exponents: usize, bytes: usize): f64 {
  // The two parts of the largest exponent stay apart, since their sum is rounded beyond 2⁵³.
  let outer = -Infinity;
  let inner: f64 = 0;
  for (let i: usize = 0; i < bytes; i += 8) {
    const size = sizeAt(re + i, im + i);
    if (size > 0 && load<f64>(exponents + i) - outer > inner - exponentOf(size)) {
      outer = load<f64>(exponents + i);
      inner = exponentOf(size);
    }
  }
  if (outer === -Infinity) return 0;
  for (let i: usize = 0; i < bytes; i += 8) {
    const power = load<f64>(exponents + i) - outer - inner;
    store<f64>(re + i, timesPowerOfTwo(load<f64>(re + i), power));
    store<f64>(im + i, timesPowerOfTwo(load<f64>(im + i), power));
  }
  return outer + inner;
}
