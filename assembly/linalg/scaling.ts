/** The scaling of a stored matrix, and the test for the symmetry that halves its factors. */
import { sumOfLanes } from "../simd/lanes";
import { at, integerAt, inverseScale, read } from "./entry";
import { columnOf, Stored } from "./stored";
import { sweep } from "./sweep";

/** The parts of an entry, of which a real one has its only part twice. */
function partsOf(a: Stored, entry: usize): v128 {
  return a.complex ? read<v128>(entry) : read<f64>(entry);
}

/**
 * Sets each row's scale to the power of two that brings the sum of its magnitudes near 1, once the columns
 * are scaled. By the sum, a dense row weighs little in any one column. `spare` has room for n doubles.
 */
export function scaleRows(matrix: usize, columnScales: usize, rowScales: usize, spare: usize): void {
  const a = changetype<Stored>(matrix);
  const swept = !a.complex && !a.columns;
  if (swept) sweep(a, columnScales, spare, rowScales);
  for (let i = 0; i < a.size; i++) {
    const scale = at<f64>(rowScales, i);
    store<f64>(scale, inverseScale(swept ? load<f64>(scale) : rowSum(a, i, columnScales)));
  }
}

function rowSum(a: Stored, i: i32, columnScales: usize): f64 {
  const end = a.end(i);
  let sum = f64x2.splat(0);
  for (let k = a.first(i); k < end; k++) {
    const scale = read<f64>(at<f64>(columnScales, columnOf(a.columns, k)));
    sum = f64x2.add(sum, f64x2.mul(f64x2.abs(partsOf(a, a.address(i, k))), scale));
  }
  return sumOfLanes(sum);
}

/** Shares each row's scale equally between that row and the column of the same number. */
export function shareScales(rowScales: usize, columnScales: usize, n: i32): void {
  for (let i = 0; i < n; i++) {
    const root = (((load<i64>(at<f64>(rowScales, i)) >> 52) + 1023) >> 1) << 52;
    store<i64>(at<f64>(rowScales, i), root);
    store<i64>(at<f64>(columnScales, i), root);
  }
}

/** Whether a matrix in compressed rows equals its transpose, up to rounding. `cursors` has room for n integers. */
export function isSymmetric(matrix: usize, cursors: usize): bool {
  const a = changetype<Stored>(matrix);
  memory.copy(cursors, a.rowStarts, 4 * a.size);
  for (let i = 0; i < a.size; i++) {
    const end = a.end(i);
    for (let k = a.first(i); k < end; k++) {
      const j = integerAt(a.columns, k);
      const mirror = integerAt(cursors, j);
      if (mirror === a.end(j) || integerAt(a.columns, mirror) !== i) return false;
      store<i32>(at<i32>(cursors, j), mirror + 1);
      const entry = partsOf(a, a.address(i, k));
      const gap = f64x2.abs(f64x2.sub(entry, partsOf(a, a.address(j, mirror))));
      if (v128.any_true(f64x2.gt(gap, f64x2.mul(f64x2.abs(entry), f64x2.splat(2e-15))))) return false;
    }
  }
  return true;
}
