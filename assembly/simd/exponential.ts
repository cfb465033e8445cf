/** The real exponential and logarithm in two lanes, to about one ulp. The polynomials are Chebyshev fits. */
import { degree7, degree11 } from "./polynomial";

/** ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

/** 1.5·2⁵². Adding it rounds to a whole number, which then stands in the low bits. */
export const ROUNDER: f64 = 6755399441055744.0;

/** (exp(r) − 1 − r)/r² for |r| ≤ (ln 2)/2. */
const EXP = memory.data<f64>([
  0.5, 0.16666666666666666, 0.04166666666666668, 0.008333333333333335, 0.0013888888888878973,
  0.0001984126984126218, 2.480158733671041e-5, 2.7557319249647353e-6, 2.7557262992454084e-7,
  2.505206882770343e-8, 2.091824364158773e-9, 1.6087387841537253e-10,
]);

/** (2·atanh(s)/s − 2)/s² as a polynomial in s², for |s| ≤ 3 − 2√2. */
const LOG = memory.data<f64>([
  0.6666666666666666, 0.4000000000000088, 0.28571428570803253, 0.22222222391794727, 0.18181795631498243,
  0.15386240172447838, 0.13268760562036724, 0.1308675766695207,
]);

/** 2ᵏ for whole k from −1022 to 1023. */
export function powerOfTwo(k: v128): v128 {
  return i64x2.shl(f64x2.add(k, f64x2.splat(ROUNDER + 1023)), 52);
}

/** exp(x − k·ln 2) − 1, where k is the whole number nearest to x/ln 2. */
function reducedExpm1(x: v128, k: v128): v128 {
  const r = f64x2.sub(f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH))), f64x2.mul(k, f64x2.splat(LN2_LOW)));
  return f64x2.add(r, f64x2.mul(f64x2.mul(r, r), inline.always(degree11(EXP, r))));
}

/** exp(x) for |x| ≤ 708; meaningless beyond. */
export function boundedExp(x: v128): v128 {
  const k = f64x2.nearest(f64x2.mul(x, f64x2.splat(Math.LOG2E)));
  return f64x2.mul(f64x2.add(inline.always(reducedExpm1(x, k)), f64x2.splat(1)), powerOfTwo(k));
}

/** exp(x) − 1 for |x| ≤ 708; meaningless beyond. */
export function boundedExpm1(x: v128): v128 {
  const k = f64x2.nearest(f64x2.mul(x, f64x2.splat(Math.LOG2E)));
  const scale = powerOfTwo(k);
  return f64x2.add(f64x2.mul(inline.always(reducedExpm1(x, k)), scale), f64x2.sub(scale, f64x2.splat(1)));
}

/** exp(x) for any x: it underflows gradually, overflows to ∞ and passes NaN on. */
export function exp(x: v128): v128 {
  const held = f64x2.pmin(f64x2.pmax(x, f64x2.splat(-750)), f64x2.splat(750));
  const k = f64x2.nearest(f64x2.mul(held, f64x2.splat(Math.LOG2E)));
  const half = f64x2.floor(f64x2.mul(k, f64x2.splat(0.5)));
  const mantissa = f64x2.add(inline.always(reducedExpm1(held, k)), f64x2.splat(1));
  return f64x2.mul(f64x2.mul(mantissa, powerOfTwo(half)), powerOfTwo(f64x2.sub(k, half)));
}

/** The whole number k that brings x·2⁻ᵏ into [√½, √2), for a positive normal x. */
export function nearestExponent(x: v128): v128 {
  const lift = i64x2.splat(reinterpret<i64>(1.0) - reinterpret<i64>(Math.SQRT1_2));
  const biased = i64x2.shr_u(i64x2.add(x, lift), 52);
  return f64x2.sub(v128.or(biased, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER + 1023));
}

/** log(x) for x from 1e-307 to 1e307; meaningless for anything else, NaN included. */
export function log(x: v128): v128 {
  const k = nearestExponent(x);
  const f = f64x2.sub(f64x2.mul(x, powerOfTwo(f64x2.neg(k))), f64x2.splat(1));
  const s = f64x2.div(f, f64x2.add(f, f64x2.splat(2)));
  const s2 = f64x2.mul(s, s);
  // log(1 + f) = 2·atanh(s), and 2s = f − s·f.
  const rest = f64x2.mul(s, f64x2.sub(f, f64x2.mul(s2, inline.always(degree7(LOG, s2)))));
  const low = f64x2.sub(f, f64x2.sub(rest, f64x2.mul(k, f64x2.splat(LN2_LOW))));
  return f64x2.add(f64x2.mul(k, f64x2.splat(LN2_HIGH)), low);
}
