/** Sums of Laguerre series, eight times at once: one pair alone would wait on its own recurrence. */
import { exp, nearestExponent, powerOfTwo } from "../simd/exponential";

/** Each of four pairs of times has five vectors: x, the sums u and v, the weight 2⁻ᵉ, and e. */
const STATE = memory.data(320, 16);
const PAIR: usize = 80;

/** Below this x the sums cannot overflow, since |Lₖ(x)| ≤ exp(x/2). */
const SAFE: f64 = 600;

/** Beyond this x the damped sum is zero. Below it, 16 steps grow the sums by less than 2⁴⁸⁰. */
const FARTHEST: f64 = 1073741824;

/**
 * Takes in the coefficients from `high` − 1 down to `low`. This is Clenshaw's recurrence for the pair Lₖ
 * and k·(Lₖ − Lₖ₋₁), which unlike the three-term form loses no digits near x = 0. Exported, so that a
 * long first call leaves the baseline tier.
 */
export function laguerreSteps(coefficients: usize, low: i32, high: i32): void {
  let u0 = v128.load(STATE, 16);
  let v0 = v128.load(STATE, 32);
  let u1 = v128.load(STATE, 96);
  let v1 = v128.load(STATE, 112);
  let u2 = v128.load(STATE, 176);
  let v2 = v128.load(STATE, 192);
  let u3 = v128.load(STATE, 256);
  let v3 = v128.load(STATE, 272);
  let order = f64x2.splat(high);
  for (let k = high - 1; k >= low; k--) {
    const a = v128.load64_splat(coefficients + (k << 3));
    const share = f64x2.div(f64x2.splat(1), order);
    order = f64x2.sub(order, f64x2.splat(1));
    v0 = f64x2.add(v0, f64x2.mul(u0, share));
    v1 = f64x2.add(v1, f64x2.mul(u1, share));
    v2 = f64x2.add(v2, f64x2.mul(u2, share));
    v3 = f64x2.add(v3, f64x2.mul(u3, share));
    u0 = inline.always(advance(STATE, a, u0, v0));
    u1 = inline.always(advance(STATE + 80, a, u1, v1));
    u2 = inline.always(advance(STATE + 160, a, u2, v2));
    u3 = inline.always(advance(STATE + 240, a, u3, v3));
  }
  v128.store(STATE, u0, 16);
  v128.store(STATE, v0, 32);
  v128.store(STATE, u1, 96);
  v128.store(STATE, v1, 112);
  v128.store(STATE, u2, 176);
  v128.store(STATE, v2, 192);
  v128.store(STATE, u3, 256);
  v128.store(STATE, v3, 272);
}

function advance(pair: usize, a: v128, u: v128, v: v128): v128 {
  return f64x2.sub(f64x2.add(u, f64x2.mul(a, v128.load(pair, 48))), f64x2.mul(v128.load(pair), v));
}

/** Scales each lane whose sums have passed 2⁵⁰⁰ back to that size, exactly. */
function rescale(): void {
  for (let pair = STATE; pair < STATE + 4 * PAIR; pair += PAIR) {
    const size = f64x2.add(f64x2.abs(v128.load(pair, 16)), f64x2.abs(v128.load(pair, 32)));
    const excess = f64x2.pmax(f64x2.sub(nearestExponent(size), f64x2.splat(500)), f64x2.splat(0));
    const factor = powerOfTwo(f64x2.neg(excess));
    for (let at = pair + 16; at < pair + 64; at += 16) v128.store(at, f64x2.mul(v128.load(at), factor));
    v128.store(pair, f64x2.add(v128.load(pair, 64), excess), 64);
  }
}

/** exp(x), or up to 6% more, or 2⁻¹⁰²² where it is less: the chords between the powers of two. */
function expBound(x: v128): v128 {
  const y = f64x2.pmin(
    f64x2.pmax(f64x2.mul(x, f64x2.splat(Math.LOG2E)), f64x2.splat(-1022)),
    f64x2.splat(1024),
  );
  const whole = f64x2.floor(y);
  return f64x2.mul(powerOfTwo(whole), f64x2.add(f64x2.sub(y, whole), f64x2.splat(1)));
}

/**
 * Writes values = exp((σ − b/2)t)·Σ aₖ Lₖ(bt) and errors ≈ (error + drift·t)·exp(σt) for `count` times
 * t ≥ 0. `unit` is a power of two near the largest |aₖ|. The three arrays hold a multiple of 8 entries.
 */
export function sumLaguerre(
  coefficients: usize,
  terms: i32,
  unit: f64,
  sigma: f64,
  b: f64,
  error: f64,
  drift: f64,
  times: usize,
  count: usize,
  values: usize,
  errors: usize,
): void {
  for (let first: usize = 0; first < count << 3; first += 64) {
    let stride = terms;
    for (let at = first, pair = STATE; at < first + 64; at += 16, pair += PAIR) {
      const x = f64x2.mul(v128.load(times + at), f64x2.splat(b));
      if (v128.any_true(f64x2.gt(x, f64x2.splat(SAFE)))) stride = 16;
      v128.store(pair, f64x2.pmin(x, f64x2.splat(FARTHEST)));
      v128.store(pair, f64x2.splat(0), 16);
      v128.store(pair, f64x2.splat(0), 32);
      v128.store(pair, f64x2.splat(1 / unit), 48);
      v128.store(pair, f64x2.splat(0), 64);
    }
    for (let high = terms; high > 0; high -= stride) {
      laguerreSteps(coefficients, max(high - stride, 0), high);
      if (stride < terms) rescale();
    }
    for (let at = first, pair = STATE; at < first + 64; at += 16, pair += PAIR) {
      const t = v128.load(times + at);
      const growth = f64x2.mul(t, f64x2.splat(sigma));
      const damping = f64x2.sub(
        f64x2.mul(v128.load(pair, 64), f64x2.splat(Math.LN2)),
        f64x2.mul(t, f64x2.splat(b / 2)),
      );
      // The factor is applied in two halves, because the whole may be out of range when the value is not.
      const half = exp(f64x2.mul(f64x2.add(growth, damping), f64x2.splat(0.5)));
      const value = f64x2.mul(f64x2.mul(v128.load(pair, 16), half), f64x2.mul(half, f64x2.splat(unit)));
      const pseudoError = f64x2.add(f64x2.splat(error), f64x2.mul(t, f64x2.splat(drift)));
      v128.store(values + at, value);
      v128.store(errors + at, f64x2.mul(pseudoError, expBound(growth)));
    }
  }
}
