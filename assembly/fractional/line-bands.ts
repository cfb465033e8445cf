// Band matrices on the lines of a grid, one to a line, solved side by side and without pivoting. Each diagonal
// is laid out as the grid is, with a row's entry at that row's node. Diagonal k is `k·gap` bytes from the main
// one, for −reach ≤ k ≤ reach. `pointStep` and `lineStep` are in bytes.
import { magnitude, minusProduct, read, reciprocal, times, write } from "../linalg/entry";

/**
 * Replaces the bands by their factors L·U, where U has ones on its diagonal. The main diagonal gets the
 * reciprocals of L's, and 0 for a zero, so that a row of zeros has the solution 0.
 */
export function factorLineBands(
  main: usize,
  gap: isize,
  reach: isize,
  points: isize,
  pointStep: isize,
  lines: isize,
  lineStep: isize,
  complex: bool,
): void {
  for (let i: isize = 0; i < points; i++, main += pointStep) {
    const ahead = min(reach, points - 1 - i);
    for (let line: isize = 0, pivot = main; line < lines; line++, pivot += lineStep) {
      if (complex) eliminate<v128>(pivot, gap, ahead, pointStep);
      else eliminate<f64>(pivot, gap, ahead, pointStep);
    }
  }
}

function eliminate<T>(pivot: usize, gap: isize, ahead: isize, pointStep: isize): void {
  let inverse = read<T>(pivot);
  if (magnitude<T>(inverse) > 0) inverse = reciprocal<T>(inverse);
  write<T>(pivot, inverse);
  for (let column: isize = 1; column <= ahead; column++) {
    const upper = times<T>(read<T>(pivot + column * gap), inverse);
    write<T>(pivot + column * gap, upper);
    for (let row: isize = 1; row <= ahead; row++) {
      const lower = pivot + row * (pointStep - gap);
      write<T>(lower + column * gap, minusProduct<T>(read<T>(lower + column * gap), read<T>(lower), upper));
    }
  }
}

/**
 * Solves with L in place, or if `backward` with U. Then `x` and `main` are at the last point, and `gap` and
 * `pointStep` are negated.
 */
export function sweepLineBands(
  x: usize,
  main: usize,
  gap: isize,
  reach: isize,
  points: isize,
  pointStep: isize,
  lines: isize,
  lineStep: isize,
  complex: bool,
  backward: bool,
): void {
  const toMain = main - x;
  for (let i: isize = 0; i < points; i++, x += pointStep) {
    const behind = min(reach, i);
    if (behind === 1 && !complex) {
      substituteRow(x, x + lines * lineStep, lineStep, toMain, toMain - gap, -pointStep, backward);
      continue;
    }
    for (let line: isize = 0, at = x; line < lines; line++, at += lineStep) {
      if (complex) substitute<v128>(at, at + toMain, gap, behind, pointStep, backward);
      else substitute<f64>(at, at + toMain, gap, behind, pointStep, backward);
    }
  }
}

function substitute<T>(
  x: usize,
  pivot: usize,
  gap: isize,
  behind: isize,
  pointStep: isize,
  unit: bool,
): void {
  let rest = read<T>(x);
  for (let known = x, entry = pivot; behind > 0; behind--) {
    known -= pointStep;
    entry -= gap;
    rest = inline.always(minusProduct<T>(rest, read<T>(known), read<T>(entry)));
  }
  write<T>(x, unit ? rest : inline.always(times<T>(rest, read<T>(pivot))));
}

/** `substitute` for real tridiagonal matrices, the usual case, at a third of the cost. It takes offsets from x. */
function substituteRow(
  x: usize,
  end: usize,
  step: usize,
  pivot: usize,
  entry: usize,
  known: usize,
  unit: bool,
): void {
  for (; x < end; x += step) {
    const rest = load<f64>(x) - load<f64>(x + entry) * load<f64>(x + known);
    store<f64>(x, unit ? rest : rest * load<f64>(x + pivot));
  }
}
