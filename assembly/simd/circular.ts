/** The real sine, cosine and arctangent in two lanes, to about two ulps. The polynomials are Chebyshev fits. */
import { ROUNDER } from "./exponential";
import { degree5, degree11 } from "./polynomial";

/** π/2 in three parts. The first two have 33 bits, so their products with k < 2²⁰ are exact. */
const HALF_PI = memory.data<f64>([1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21]);
const LARGEST_REDUCED: f64 = 1.6e6;

/** (sin(r)/r − 1)/r² and (cos(r) − 1 + r²/2)/r⁴ as polynomials in r², for |r| ≤ π/4. */
const SINE = memory.data<f64>([
  -0.16666666666666666, 0.008333333333330941, -0.00019841269836748352, 2.755731609725143e-6,
  -2.5051130740503045e-8, 1.5918049742485297e-10,
]);
const COSINE = memory.data<f64>([
  0.041666666666666664, -0.0013888888888887393, 2.4801587298759292e-5, -2.755731726841358e-7,
  2.087614557744195e-9, -1.1382582658233892e-11,
]);

/** (atan(t)/t − 1)/t² as a polynomial in t², for |t| ≤ tan(π/8). */
const ARCTANGENT = memory.data<f64>([
  -0.3333333333333333, 0.19999999999999804, -0.14285714285659748, 0.11111111105147764, -0.09090908753118594,
  0.07692296363979952, -0.066664246872465, 0.05878926715756726, -0.052304374642516874, 0.045515165635903104,
  -0.0345685906686069, 0.01628357235648259,
]);

/** The second result of `sincos`. */
export let cosine: v128 = f64x2(0, 0);

/** Returns sin(x) and leaves cos(x) in `cosine`, for any x. A lane does not depend on its neighbour. */
export function sincos(x: v128): v128 {
  const k = f64x2.nearest(f64x2.mul(x, f64x2.splat(2 / Math.PI)));
  let r = f64x2.sub(x, f64x2.mul(k, v128.load64_splat(HALF_PI)));
  r = f64x2.sub(r, f64x2.mul(k, v128.load64_splat(HALF_PI, 8)));
  r = f64x2.sub(r, f64x2.mul(k, v128.load64_splat(HALF_PI, 16)));
  const r2 = f64x2.mul(r, r);
  const odd = f64x2.mul(r, f64x2.add(f64x2.splat(1), f64x2.mul(r2, inline.always(degree5(SINE, r2)))));
  const bend = f64x2.sub(f64x2.splat(0.5), f64x2.mul(r2, inline.always(degree5(COSINE, r2))));
  const even = f64x2.sub(f64x2.splat(1), f64x2.mul(r2, bend));

  // Bit 0 of k swaps the two; bit 1 negates the sine, and the two bits together the cosine.
  const bits = f64x2.add(k, f64x2.splat(ROUNDER));
  const bit0 = i64x2.shl(bits, 63);
  const bit1 = i64x2.shl(i64x2.shr_u(bits, 1), 63);
  const swap = v128.and(v128.xor(odd, even), i64x2.sub(v128.xor(bits, bits), i64x2.shr_u(bit0, 63)));
  const sine = v128.xor(v128.xor(odd, swap), bit1);
  cosine = v128.xor(v128.xor(even, swap), v128.xor(bit0, bit1));
  const isLarge = f64x2.gt(f64x2.abs(x), f64x2.splat(LARGEST_REDUCED));
  return v128.any_true(isLarge) ? largeSincos(x, sine, isLarge) : sine;
}

/** Replaces the lanes that need a longer reduction. */
function largeSincos(x: v128, sine: v128, isLarge: v128): v128 {
  const first = f64x2.extract_lane(x, 0);
  const second = f64x2.extract_lane(x, 1);
  cosine = v128.bitselect(f64x2(Math.cos(first), Math.cos(second)), cosine, isLarge);
  return v128.bitselect(f64x2(Math.sin(first), Math.sin(second)), sine, isLarge);
}

/** `size`, which must not be negative, with the sign bit of `sign`. */
export function withSign(size: v128, sign: v128): v128 {
  return v128.or(size, i64x2.shl(i64x2.shr_u(sign, 63), 63));
}

/** The angle of x + iy in [−π, π], for x and y below 1e307 and not both zero. */
export function atan2(y: v128, x: v128): v128 {
  const a = f64x2.abs(x);
  const b = f64x2.abs(y);
  const isSteep = f64x2.gt(b, a);
  const large = v128.bitselect(b, a, isSteep);
  const small = v128.bitselect(a, b, isSteep);
  const isTurned = f64x2.gt(small, f64x2.mul(large, f64x2.splat(Math.SQRT2 - 1)));
  const t = f64x2.div(
    f64x2.sub(small, v128.and(large, isTurned)),
    f64x2.add(large, v128.and(small, isTurned)),
  );
  const t2 = f64x2.mul(t, t);
  let angle = f64x2.add(t, f64x2.mul(f64x2.mul(t, t2), inline.always(degree11(ARCTANGENT, t2))));
  angle = f64x2.add(angle, v128.and(f64x2.splat(Math.PI / 4), isTurned));
  angle = v128.bitselect(f64x2.sub(f64x2.splat(Math.PI / 2), angle), angle, isSteep);
  angle = v128.bitselect(f64x2.sub(f64x2.splat(Math.PI), angle), angle, f64x2.lt(x, f64x2.splat(0)));
  return withSign(angle, y);
}
