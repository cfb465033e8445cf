/**
 * LU with partial pivoting of a band too narrow for a front to pay, one row at a time.
 *
 * The factors are the n row scales, the n column scales, a `Step` for each row, and the rows. Row i has the
 * columns from i − below to i + below + above: the multipliers that it met, its inverse pivot, and U.
 * Each kernel does the steps `from` ≤ k < `to`, so that the runtime can optimise it during a long first use.
 * Real entries go one by one, since a pair would straddle two stores of the step before, which stalls.
 */
import { at, clear, magnitude, minusProduct, read, reciprocal, times, write } from "./entry";
import { DIAGONAL_PREFERENCE, swapEntries } from "./front";
import { Stored } from "./stored";

class Step {
  /** How many rows further down the pivot was found. */
  exchange: i32 = 0;
  /** The entries of U right of the pivot. */
  length: i32 = 0;
}

function stepOf(factors: usize, n: i32, k: i32): Step {
  return changetype<Step>(at<f64>(factors, 2 * n + k));
}

/** The address of entry (k, k), in rows of `width` entries. */
function pivotOf<T>(factors: usize, n: i32, below: i32, width: i32, k: i32): usize {
  return at<T>(at<f64>(factors, 3 * n), k * width + below);
}

/** Returns false at a column of zeros. The scales must be in place. `width` is 2·below + above + 1. */
export function factorNarrow(
  matrix: usize,
  factors: usize,
  below: i32,
  width: i32,
  from: i32,
  to: i32,
): bool {
  const a = changetype<Stored>(matrix);
  return a.complex
    ? factor<v128>(a, factors, below, width, from, to)
    : factor<f64>(a, factors, below, width, from, to);
}

function factor<T>(a: Stored, factors: usize, below: i32, width: i32, from: i32, to: i32): bool {
  const n = a.size;
  const above = width - 2 * below - 1;
  const down = sizeof<T>() * (width - 1);
  const top = from ? min(n, from + below) : 0;
  for (let i = top; i < min(n, to + below); i++) {
    const diagonal = pivotOf<T>(factors, n, below, width, i);
    clear(at<T>(diagonal, -below), sizeof<T>() * width);
    a.copyRow<T>(i, at<T>(diagonal, -i), 1, factors, at<f64>(factors, n));
  }
  let length = from ? stepOf(factors, n, from - 1).length : 0;
  for (let k = from; k < to; k++) {
    const pivot = pivotOf<T>(factors, n, below, width, k);
    const count = min(below, n - 1 - k);
    const exchange = choosePivot<T>(pivot, down, count);
    if (exchange < 0) return false;
    length = max(length - 1, min(exchange + above, n - 1 - k));
    stepOf(factors, n, k).exchange = exchange;
    stepOf(factors, n, k).length = length;
    if (exchange) swapEntries<T>(pivot, pivot + down * exchange, length + 1, 1);
    eliminate<T>(pivot, down, count, sizeof<T>() * length);
  }
  return true;
}

/** How far below the diagonal the pivot lies, among `count` rows that are `down` bytes apart; −1 if all are 0. */
function choosePivot<T>(pivot: usize, down: usize, count: i32): i32 {
  const diagonal = magnitude<T>(read<T>(pivot));
  let largest = diagonal;
  let best = 0;
  for (let r = 1; r <= count; r++) {
    const size = magnitude<T>(read<T>(pivot + down * r));
    if (size > largest) {
      largest = size;
      best = r;
    }
  }
  return diagonal > DIAGONAL_PREFERENCE * largest ? 0 : largest > 0 ? best : -1;
}

function eliminate<T>(pivot: usize, down: usize, count: i32, bytes: usize): void {
  const inverse = inline.always(reciprocal<T>(read<T>(pivot)));
  write<T>(pivot, inverse);
  for (let row = pivot + down; count > 0; count--, row += down) {
    const multiplier = inline.always(times<T>(read<T>(row), inverse));
    write<T>(row, multiplier);
    for (let j: usize = sizeof<T>(); j <= bytes; j += sizeof<T>()) {
      write<T>(row + j, inline.always(minusProduct<T>(read<T>(row + j), read<T>(pivot + j), multiplier)));
    }
  }
}

/** The first half of a solve in place, in ascending stretches: x ← L⁻¹Px, or U⁻ᵀx if `transposed`. */
export function forwardNarrow(
  factors: usize,
  x: usize,
  n: i32,
  below: i32,
  width: i32,
  from: i32,
  to: i32,
  complex: bool,
  transposed: bool,
): void {
  if (complex) forward<v128>(factors, x, n, below, width, from, to, transposed);
  else forward<f64>(factors, x, n, below, width, from, to, transposed);
}

function forward<T>(
  factors: usize,
  x: usize,
  n: i32,
  below: i32,
  width: i32,
  from: i32,
  to: i32,
  transposed: bool,
): void {
  const gap = at<T>(0, transposed ? 1 : width - 1);
  for (let k = from; k < to; k++) {
    const step = stepOf(factors, n, k);
    let entry = pivotOf<T>(factors, n, below, width, k);
    const own = at<T>(x, k);
    let known = read<T>(own);
    if (transposed) known = inline.always(times<T>(known, read<T>(entry)));
    else if (step.exchange) known = exchanged<T>(at<T>(own, step.exchange), known);
    write<T>(own, known);
    const last = at<T>(own, transposed ? step.length : min(below, n - 1 - k));
    for (let other = at<T>(own, 1); other <= last; other += sizeof<T>()) {
      entry += gap;
      write<T>(other, inline.always(minusProduct<T>(read<T>(other), read<T>(entry), known)));
    }
  }
}

/** The second half, in descending stretches: x ← U⁻¹x, or PᵀL⁻ᵀx if `transposed`. */
export function backwardNarrow(
  factors: usize,
  x: usize,
  n: i32,
  below: i32,
  width: i32,
  from: i32,
  to: i32,
  complex: bool,
  transposed: bool,
): void {
  if (complex) backward<v128>(factors, x, n, below, width, from, to, transposed);
  else backward<f64>(factors, x, n, below, width, from, to, transposed);
}

function backward<T>(
  factors: usize,
  x: usize,
  n: i32,
  below: i32,
  width: i32,
  from: i32,
  to: i32,
  transposed: bool,
): void {
  const gap = at<T>(0, transposed ? width - 1 : 1);
  for (let k = to - 1; k >= from; k--) {
    const step = stepOf(factors, n, k);
    const pivot = pivotOf<T>(factors, n, below, width, k);
    const own = at<T>(x, k);
    const count = transposed ? min(below, n - 1 - k) : step.length;
    let rest = read<T>(own);
    // From the far end, so that the newest unknown is needed last.
    for (let other = at<T>(own, count), entry = pivot + gap * count; other > own; other -= sizeof<T>()) {
      rest = inline.always(minusProduct<T>(rest, read<T>(other), read<T>(entry)));
      entry -= gap;
    }
    if (!transposed) rest = inline.always(times<T>(rest, read<T>(pivot)));
    else if (step.exchange) rest = exchanged<T>(at<T>(own, step.exchange), rest);
    write<T>(own, rest);
  }
}

/** Puts `entry` at `address`, and returns what was there. */
function exchanged<T>(address: usize, entry: v128): v128 {
  const old = read<T>(address);
  write<T>(address, entry);
  return old;
}
