/**
 * Kernels for B + γ·I, where B is a five-point diffusion stencil on rows of `width` unknowns. Unknown k is
 * coupled to k + 1 by east[k], which is zero at the end of a row, and to k + width by north[k]; rest[k] is
 * its diagonal entry less the couplings along its row. Couplings and solutions have a row of zeros on each side.
 */
import { read, reciprocal, times } from "../linalg/entry";

/** Lines are eliminated this many at a time, so that none waits for the result of its own last step. */
const LINES: usize = 4;

/**
 * Writes the inverse pivots of the complex tridiagonal system of each row. What a pivot exceeds its coupling
 * by is carried along with no subtraction, so γ keeps its digits however fine the grid is.
 */
export function factorLines(inverses: usize, east: usize, rest: usize, count: usize, re: f64, im: f64): void {
  let carried = f64x2.splat(0);
  for (let k: usize = 0; k < count << 3; k += 8) {
    const excess = f64x2.add(f64x2(load<f64>(rest + k) + re, im), carried);
    const inverse = reciprocal<v128>(f64x2.add(excess, v128.load64_zero(east + k)));
    v128.store(inverses + 2 * k, inverse);
    carried = f64x2.mul(times<v128>(excess, inverse), read<f64>(east + k));
  }
}

/** Replaces the real x by the solution on a single row, for a real γ. */
export function solveLine(x: usize, inverses: usize, east: usize, count: usize): void {
  let last: f64 = 0;
  let k: usize = 0;
  for (; k < count << 3; k += 8) {
    const inverse = load<f64>(inverses + 2 * k);
    last = load<f64>(x + k) * inverse + load<f64>(east + k - 8) * inverse * last;
    store<f64>(x + k, last);
  }
  while (k > 0) {
    k -= 8;
    last = load<f64>(x + k) + load<f64>(east + k) * load<f64>(inverses + 2 * k) * last;
    store<f64>(x + k, last);
  }
}

/** Solves for the complex x on every second row from `first` on, with the rows between held fixed. */
export function relaxLines(
  x: usize,
  b: usize,
  inverses: usize,
  east: usize,
  north: usize,
  width: usize,
  height: usize,
  first: usize,
): void {
  const row = width << 3;
  for (let start = first * row; start < height * row; start += 2 * LINES * row) {
    const end = min(start + 2 * LINES * row, height * row);
    for (let column = start; column < start + row; column += 8) {
      for (let k = column; k < end; k += 2 * row) {
        const at = x + 2 * k;
        const known = f64x2.add(v128.load(b + 2 * k), inline.always(acrossRows(at, north + k, row)));
        const sum = f64x2.add(known, f64x2.mul(v128.load(at - 16), read<f64>(east + k - 8)));
        v128.store(at, inline.always(times<v128>(sum, v128.load(inverses + 2 * k))));
      }
    }
    for (let column = start + row - 8; column > start; column -= 8) {
      for (let k = column - 8; k < end; k += 2 * row) {
        const at = x + 2 * k;
        const factor = f64x2.mul(v128.load(inverses + 2 * k), read<f64>(east + k));
        v128.store(at, f64x2.add(v128.load(at), inline.always(times<v128>(v128.load(at, 16), factor))));
      }
    }
  }
}

/** Writes the complex b − (B + γ·I)·x on the rows 1, 3, 5, …, counted from 0. */
export function lineResidual(
  out: usize,
  x: usize,
  b: usize,
  east: usize,
  north: usize,
  rest: usize,
  width: usize,
  height: usize,
  re: f64,
  im: f64,
): void {
  const row = width << 3;
  const shift = f64x2(re, im);
  for (let start = row; start < height * row; start += 2 * row) {
    for (let k = start; k < start + row; k += 8) {
      const at = x + 2 * k;
      const own = v128.load(at);
      const along = f64x2.add(
        f64x2.mul(f64x2.sub(v128.load(at - 16), own), read<f64>(east + k - 8)),
        f64x2.mul(f64x2.sub(v128.load(at, 16), own), read<f64>(east + k)),
      );
      const lost = f64x2.add(f64x2.mul(own, read<f64>(rest + k)), inline.always(times<v128>(own, shift)));
      const gained = f64x2.add(along, inline.always(acrossRows(at, north + k, row)));
      v128.store(out + 2 * k, f64x2.add(v128.load(b + 2 * k), f64x2.sub(gained, lost)));
    }
  }
}

/** The neighbours below and above the entry `at`, times their couplings. `row` is the bytes of a real row. */
function acrossRows(at: usize, north: usize, row: usize): v128 {
  return f64x2.add(
    f64x2.mul(v128.load(at - 2 * row), read<f64>(north - row)),
    f64x2.mul(v128.load(at + 2 * row), read<f64>(north)),
  );
}

/** Moves couplings[k]·(x[k] − x[k + stride]) from out[k] to out[k + stride], for `count` real entries. */
export function moveFluxes(out: usize, x: usize, couplings: usize, stride: usize, count: usize): void {
  const gap = stride << 3;
  for (let k: usize = 0; k < count << 3; k += 8) {
    const flux = load<f64>(couplings + k) * (load<f64>(x + k) - load<f64>(x + k + gap));
    store<f64>(out + k, load<f64>(out + k) - flux);
    store<f64>(out + k + gap, load<f64>(out + k + gap) + flux);
  }
}
