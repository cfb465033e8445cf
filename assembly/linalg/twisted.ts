/**
 * A real tridiagonal matrix that needs no pivoting, eliminated from both ends at once: lane 0 runs down from
 * the first row and lane 1 up from the last, and they meet at row m = ⌊n/2⌋. If n is even, lane 1 starts
 * on an imaginary row n of the identity.
 *
 * The factors are three arrays of m vectors (the multipliers of L, those of U, and the inverse pivots)
 * followed by the inverse of the middle pivot.
 *
 * @see van der Vorst, "Analysis of a parallel solution method for tridiagonal linear systems", 1987.
 */
import { sumOfLanes } from "../simd/lanes";
import { at } from "./entry";
import { DOUBTFUL, isOrdinary, LARGEST_PIVOT } from "./tridiagonal";

export function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** Whether two pivots with these relative errors are ordinary, and two updates not far above their diagonal entries. */
export function areSafe(pivot: v128, error: v128, update: v128, middle: v128): bool {
  const size = f64x2.abs(pivot);
  const inRange = v128.and(
    f64x2.gt(size, f64x2.splat(1 / LARGEST_PIVOT)),
    f64x2.lt(size, f64x2.splat(LARGEST_PIVOT)),
  );
  const mild = f64x2.le(f64x2.abs(update), f64x2.mul(f64x2.abs(middle), f64x2.splat(2)));
  return i64x2.all_true(v128.and(v128.and(inRange, mild), f64x2.lt(error, f64x2.splat(DOUBTFUL))));
}

/** As `factorTridiagonal`, for n ≥ 3. It also returns false if an update is much larger than its diagonal entry. */
export function factorTwisted(diagonals: usize, factors: usize, n: i32): bool {
  const span = sizeof<f64>() * n;
  const half = sizeof<v128>() * (n >> 1);
  let top = diagonals;
  let bottom = at<f64>(diagonals, n & ~1);
  const imaginary = (n & 1) === 0;
  let pivot = f64x2(load<f64>(top + span), imaginary ? 1 : load<f64>(bottom + span));
  let ahead = f64x2(load<f64>(top + 2 * span), imaginary ? 0 : load<f64>(bottom));
  let error = f64x2.splat(0);
  let update = error;
  for (let out = factors; out < factors + half; out += 16) {
    top += 8;
    bottom -= 8;
    const behind = pair(top, bottom + 2 * span);
    const middle = pair(top + span, bottom + span);
    const inverse = f64x2.div(f64x2.splat(1), pivot);
    update = f64x2.div(f64x2.mul(behind, ahead), pivot);
    const scaled = f64x2.mul(error, f64x2.abs(inverse));
    if (!inline.always(areSafe(pivot, scaled, update, middle))) return false;
    v128.store(out, f64x2.mul(behind, inverse));
    v128.store(out + half, f64x2.mul(ahead, inverse));
    v128.store(out + 2 * half, inverse);
    // The absolute error of the next pivot, in units of ε.
    error = f64x2.add(f64x2.mul(f64x2.abs(update), f64x2.add(scaled, f64x2.splat(2))), f64x2.abs(middle));
    pivot = f64x2.sub(middle, update);
    ahead = pair(top + 2 * span, bottom);
  }
  const last = f64x2.extract_lane(pivot, 0) - f64x2.extract_lane(update, 1);
  store<f64>(factors + 3 * half, 1 / last);
  return isOrdinary(abs(last), sumOfLanes(error) / abs(last));
}

/** Replaces x by A⁻¹x, or by A⁻ᵀx. */
export function solveTwisted(factors: usize, x: usize, n: i32, adjoint: bool): void {
  const half = sizeof<v128>() * (n >> 1);
  const inward = factors + (adjoint ? half : 0);
  const outward = factors + (adjoint ? 0 : half);
  const inverses = factors + 2 * half;
  const first = f64x2(load<f64>(x), n & 1 ? load<f64>(at<f64>(x, n - 1)) : 0);
  let top = x + 8;
  let bottom = at<f64>(x, (n & ~1) - 1);
  let y = first;
  let k: usize = 0;
  for (; top < bottom; top += 8, bottom -= 8, k += 16) {
    y = f64x2.sub(pair(top, bottom), f64x2.mul(v128.load(inward + k), y));
    v128.store64_lane(top, y, 0);
    v128.store64_lane(bottom, y, 1);
  }
  y = f64x2.splat(
    (load<f64>(top) - sumOfLanes(f64x2.mul(v128.load(inward + k), y))) * load<f64>(inverses + half),
  );
  v128.store64_lane(top, y, 0);
  for (; k > 0; k -= 16) {
    top -= 8;
    bottom += 8;
    y = f64x2.sub(
      f64x2.mul(pair(top, bottom), v128.load(inverses + k)),
      f64x2.mul(v128.load(outward + k), y),
    );
    v128.store64_lane(top, y, 0);
    v128.store64_lane(bottom, y, 1);
  }
  y = f64x2.sub(f64x2.mul(first, v128.load(inverses)), f64x2.mul(v128.load(outward), y));
  v128.store64_lane(x, y, 0);
  if (n & 1) v128.store64_lane(bottom + 8, y, 1);
}
