/**
 * The elimination of twisted.ts, carried out on one stretch of rows from each end at a time.
 *
 * A window is four arrays of 2·count doubles: the three diagonals and the right-hand side, each with the rows
 * from the top and then those from the bottom. The state is three vectors. The first two are the c and z of
 * x = z − c·(the next x inwards), and the third is the relative error of the last pivot, in units of ε.
 */
import { sumOfLanes } from "../simd/lanes";
import { isOrdinary } from "./tridiagonal";
import { areSafe, pair } from "./twisted";

/** Advances the state and writes each row's c and z to `trail`. Returns false if the rows need pivoting. */
export function eliminateWindow(window: usize, count: i32, state: usize, trail: usize): bool {
  const span = sizeof<v128>() * count;
  let c = v128.load(state);
  let z = v128.load(state, 16);
  let error = v128.load(state, 32);
  for (let top = window, bottom = window + span - 8; top < bottom; top += 8, bottom -= 8, trail += 32) {
    const behind = pair(top, bottom + 2 * span);
    const middle = pair(top + span, bottom + span);
    const update = f64x2.mul(behind, c);
    const pivot = f64x2.sub(middle, update);
    const inverse = f64x2.div(f64x2.splat(1), pivot);
    c = f64x2.div(pair(top + 2 * span, bottom), pivot);
    z = f64x2.mul(f64x2.sub(pair(top + 3 * span, bottom + 3 * span), f64x2.mul(behind, z)), inverse);
    error = f64x2.add(f64x2.mul(f64x2.abs(update), f64x2.add(error, f64x2.splat(2))), f64x2.abs(middle));
    error = f64x2.mul(error, f64x2.abs(inverse));
    if (!inline.always(areSafe(pivot, error, update, middle))) return false;
    v128.store(trail, c);
    v128.store(trail, z, 16);
  }
  v128.store(state, c);
  v128.store(state, z, 16);
  v128.store(state, error, 32);
  return true;
}

/** The unknown of the row in which the two ends meet; NaN if its pivot is doubtful. */
export function solveMiddleRow(state: usize, lower: f64, middle: f64, upper: f64, b: f64): f64 {
  const sides = f64x2(lower, upper);
  const updates = f64x2.mul(sides, v128.load(state));
  const sizes = f64x2.abs(updates);
  const pivot = middle - sumOfLanes(updates);
  const error = sumOfLanes(f64x2.mul(sizes, f64x2.add(v128.load(state, 32), f64x2.splat(2)))) + abs(middle);
  if (!(sumOfLanes(sizes) <= 4 * abs(middle) && isOrdinary(abs(pivot), error / abs(pivot)))) return NaN;
  return (b - sumOfLanes(f64x2.mul(sides, v128.load(state, 16)))) / pivot;
}

/** Writes the 2·count unknowns of a window to `x`, from the two that lie next to it on the inside. */
export function substituteWindow(trail: usize, count: i32, x: usize, above: f64, below: f64): void {
  let top = x + sizeof<f64>() * count;
  let bottom = top;
  let value = f64x2(above, below);
  for (let row = trail + 32 * count; top > x; bottom += 8) {
    row -= 32;
    top -= 8;
    value = f64x2.sub(v128.load(row, 16), f64x2.mul(v128.load(row), value));
    v128.store64_lane(top, value, 0);
    v128.store64_lane(bottom, value, 1);
  }
}
