/**
 * Tridiagonal LU with scaled partial pivoting. The factors are four arrays of n entries (multipliers,
 * inverse pivots, and the two upper diagonals divided by the pivots) and n bytes that mark the exchanges.
 */
import { at, conjugate, magnitude, minusProduct, read, times, unscaledReciprocal, write } from "./entry";

/** A pivot that rounding may have changed by this many ε could be a zero in disguise. */
export const DOUBTFUL: f64 = 3e13;
export const LARGEST_PIVOT: f64 = 1e100;

/**
 * Factors the matrix whose three diagonals of `n` entries, indexed by row, follow one another at `diagonals`.
 * Returns false, for the general solver to decide, if the matrix is nearly singular or wildly scaled.
 */
export function factorTridiagonal(diagonals: usize, factors: usize, n: i32, complex: bool): bool {
  return complex ? factor<v128>(diagonals, factors, n) : factor<f64>(diagonals, factors, n);
}

function factor<T>(diagonals: usize, factors: usize, n: i32): bool {
  const span = sizeof<T>() * n;
  const exchanges = factors + 4 * span;
  let pivot = read<T>(diagonals + span);
  let right = read<T>(diagonals + 2 * span);
  // A running bound, in units of ε, on the relative error of the pivot.
  let error: f64 = 0;
  for (let k = 0; k < n - 1; k++) {
    const row = at<T>(diagonals, k + 1);
    const out = at<T>(factors, k);
    const lower = read<T>(row);
    const middle = read<T>(row + span);
    const upper = read<T>(row + 2 * span);
    const coupling = inline.always(times<T>(lower, right));
    const size = magnitude<T>(pivot);

    const reach = magnitude<T>(coupling);
    const exchange = reach > size * (magnitude<T>(middle) + magnitude<T>(upper));
    if (!isOrdinary(exchange ? magnitude<T>(lower) : size, error)) return false;
    const inverse = inline.always(unscaledReciprocal<T>(exchange ? lower : pivot));
    const multiplier = inline.always(times<T>(exchange ? pivot : lower, inverse));
    store<bool>(exchanges + k, exchange);
    write<T>(out, multiplier);
    write<T>(out + span, inverse);
    write<T>(out + 2 * span, inline.always(times<T>(exchange ? middle : right, inverse)));
    let inherited: v128;
    let fresh: v128;
    if (exchange) {
      write<T>(out + 3 * span, inline.always(times<T>(upper, inverse)));
      inherited = right;
      fresh = inline.always(times<T>(middle, multiplier));
      pivot = f64x2.sub(inherited, fresh);
      right = f64x2.neg(inline.always(times<T>(upper, multiplier)));
    } else {
      // Only the size of `upper` has spared this pivot an exchange, and that may be its column's scale.
      if (reach > 100 * size * magnitude<T>(middle) && magnitude<T>(upper) > 1e4 * magnitude<T>(lower))
        return false;
      inherited = isVector<T>() ? inline.always(times<T>(coupling, inverse)) : f64x2.div(coupling, pivot);
      fresh = middle;
      pivot = f64x2.sub(fresh, inherited);
      right = upper;
    }
    error =
      (magnitude<T>(inherited) * (error + 2) + magnitude<T>(fresh)) *
      (1 / (magnitude<T>(pivot) + f64.MIN_NORMAL_VALUE));
  }
  store<bool>(exchanges + n - 1, false);
  write<T>(at<T>(factors + span, n - 1), unscaledReciprocal<T>(pivot));
  return isOrdinary(magnitude<T>(pivot), error);
}

/** Whether a pivot can be trusted, and is of a size whose products neither overflow nor underflow. */
export function isOrdinary(size: f64, error: f64): bool {
  return size > 1 / LARGEST_PIVOT && size < LARGEST_PIVOT && error < DOUBTFUL;
}

/** Replaces x by A⁻¹x, or by A⁻ᴴx. */
export function solveTridiagonal(factors: usize, x: usize, n: i32, complex: bool, adjoint: bool): void {
  if (adjoint) {
    if (complex) solveAdjoint<v128>(factors, x, n);
    else solveAdjoint<f64>(factors, x, n);
  } else if (complex) solve<v128>(factors, x, n);
  else solve<f64>(factors, x, n);
}

function solve<T>(factors: usize, x: usize, n: i32): void {
  const span = sizeof<T>() * n;
  const exchanges = factors + 4 * span;
  let carried = read<T>(x);
  for (let k = 0; k < n - 1; k++) {
    let settled = carried;
    carried = read<T>(at<T>(x, k + 1));
    if (load<bool>(exchanges + k)) {
      const other = settled;
      settled = carried;
      carried = other;
    }
    carried = inline.always(minusProduct<T>(carried, settled, read<T>(at<T>(factors, k))));
    write<T>(at<T>(x, k), inline.always(times<T>(settled, read<T>(at<T>(factors + span, k)))));
  }
  let next = times<T>(carried, read<T>(at<T>(factors + span, n - 1)));
  write<T>(at<T>(x, n - 1), next);
  for (let k = n - 2; k >= 0; k--) {
    let value = read<T>(at<T>(x, k));
    if (k < n - 2 && load<bool>(exchanges + k)) {
      value = minusProduct<T>(value, read<T>(at<T>(x, k + 2)), read<T>(at<T>(factors + 3 * span, k)));
    }
    next = inline.always(minusProduct<T>(value, next, read<T>(at<T>(factors + 2 * span, k))));
    write<T>(at<T>(x, k), next);
  }
}

/** The steps of `solve`, transposed and in reverse, on the conjugate of x. */
function solveAdjoint<T>(factors: usize, x: usize, n: i32): void {
  const span = sizeof<T>() * n;
  const exchanges = factors + 4 * span;
  let last = conjugate<T>(read<T>(x));
  write<T>(x, last);
  for (let k = 1; k < n; k++) {
    let value = conjugate<T>(read<T>(at<T>(x, k)));
    if (k > 1 && load<bool>(exchanges + k - 2)) {
      value = minusProduct<T>(value, read<T>(at<T>(x, k - 2)), read<T>(at<T>(factors + 3 * span, k - 2)));
    }
    last = minusProduct<T>(value, last, read<T>(at<T>(factors + 2 * span, k - 1)));
    write<T>(at<T>(x, k), last);
  }
  let carried = times<T>(last, read<T>(at<T>(factors + span, n - 1)));
  for (let k = n - 2; k >= 0; k--) {
    const scaled = times<T>(read<T>(at<T>(x, k)), read<T>(at<T>(factors + span, k)));
    const value = minusProduct<T>(scaled, carried, read<T>(at<T>(factors, k)));
    const exchange = load<bool>(exchanges + k);
    write<T>(at<T>(x, k + 1), conjugate<T>(exchange ? value : carried));
    if (!exchange) carried = value;
  }
  write<T>(x, conjugate<T>(carried));
}
