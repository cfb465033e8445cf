/**
 * LU without pivoting of A = z·I − diag(left)·V − diag(right)·Vᵀ, where V is a Toeplitz matrix with one diagonal
 * above the main one and sums of exponentials below it: with Λ = diag(λ),
 *
 *     V[i][j] = cᵀ·Λ^(i−j−1)·1 for i > j,   V[j][i] = eᵀ·Λ^(i−j−1)·1,   V[i][i] = `centre`.
 *
 * Then L[i][j] = −pᵢᵀ·Λ^(i−j−1)·qⱼ with pᵢ = leftᵢ·c + rightᵢ·e, and U[j][i] = −gⱼᵀ·Λ^(i−j−1)·1.
 *
 * A vector over the exponentials takes `width` bytes, a multiple of 16. `modes` holds λ, c and e so, each number
 * twice over if A is complex. For each row, `lower` holds q and (left, right), and `upper` holds g and 1/pivot.
 */
import { clear, magnitude, read, reciprocal, swapLanes, times, write } from "../linalg/entry";

/** The sum of the entries in a register: two real ones, or one complex one. */
function total<T>(x: v128): v128 {
  return isVector<T>() ? x : f64x2.add(x, swapLanes(x));
}

/** a·c + b·e, for the register of c at `at`. */
function blend(at: usize, width: usize, a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(a, v128.load(at)), f64x2.mul(b, v128.load(at + width)));
}

/**
 * Factors `count` more rows. The records before `lower` and `upper` are those of the row before, or zero.
 * `work` holds two vectors, and then the matrix F = Σ Λᵐ·q·gᵀ·Λᵐ over the earlier rows, which starts as zero.
 */
export function factorSemiseparable(
  modes: usize,
  width: usize,
  left: usize,
  right: usize,
  lower: usize,
  upper: usize,
  count: usize,
  work: usize,
  centre: f64,
  re: f64,
  im: f64,
): void {
  for (let k: usize = 0; k < count << 3; k += 8, lower += width + 16, upper += width + 16) {
    const sides = f64x2(load<f64>(left + k), load<f64>(right + k));
    const diagonal = re - centre * (load<f64>(left + k) + load<f64>(right + k));
    v128.store(lower + width, sides);
    if (im !== 0) factorRow<v128>(modes, width, lower, upper, work, f64x2(diagonal, im));
    else factorRow<f64>(modes, width, lower, upper, work, f64x2.splat(diagonal));
  }
}

function factorRow<T>(
  modes: usize,
  width: usize,
  lower: usize,
  upper: usize,
  work: usize,
  pivot: v128,
): void {
  const left = v128.load64_splat(lower + width);
  const right = v128.load64_splat(lower + width, 8);
  const before = upper - width - 16;
  const rowSums = work + width;
  clear(work, width);
  // One pass brings F up to date, and forms F·1 in `rowSums` and pᵀ·F in `work`.
  for (let r: usize = 0, row = rowSums + width; r < width; r += sizeof<T>(), row += width) {
    const decay = v128.load64_splat(modes + r);
    const q = read<T>(lower - width - 16 + r);
    const p = f64x2.add(
      f64x2.mul(left, v128.load64_splat(modes + width + r)),
      f64x2.mul(right, v128.load64_splat(modes + 2 * width + r)),
    );
    let sum = f64x2.splat(0);
    for (let k: usize = 0; k < width; k += 16) {
      const kept = f64x2.mul(f64x2.mul(decay, v128.load(modes + k)), v128.load(row + k));
      const entry = f64x2.add(kept, inline.always(times<T>(v128.load(before + k), q)));
      v128.store(row + k, entry);
      v128.store(work + k, f64x2.add(v128.load(work + k), f64x2.mul(p, entry)));
      sum = f64x2.add(sum, entry);
    }
    sum = total<T>(sum);
    write<T>(rowSums + r, sum);
    pivot = f64x2.sub(pivot, f64x2.mul(p, sum));
  }
  const one = isVector<T>() ? f64x2(1, 0) : f64x2.splat(1);
  const inverse = magnitude<T>(pivot) > 0 ? reciprocal<T>(pivot) : one;
  v128.store(upper + width, inverse);
  for (let k: usize = 0; k < width; k += 16) {
    const decay = v128.load(modes + k);
    const q = f64x2.add(one, f64x2.mul(decay, v128.load(rowSums + k)));
    v128.store(lower + k, inline.always(times<T>(q, inverse)));
    const g = f64x2.mul(one, blend(modes + width + k, width, right, left));
    v128.store(upper + k, f64x2.add(g, f64x2.mul(decay, v128.load(work + k))));
  }
}

/** Replaces x by A⁻¹x. `state` is room for one vector over the exponentials. */
export function solveSemiseparable(
  modes: usize,
  width: usize,
  lower: usize,
  upper: usize,
  count: usize,
  state: usize,
  x: usize,
  complex: bool,
): void {
  if (complex) solve<v128>(modes, width, lower, upper, count, state, x);
  else solve<f64>(modes, width, lower, upper, count, state, x);
}

function solve<T>(
  modes: usize,
  width: usize,
  lower: usize,
  upper: usize,
  count: usize,
  state: usize,
  x: usize,
): void {
  const stride = width + 16;
  const end = x + count * sizeof<T>();
  let value = f64x2.splat(0);
  clear(state, width);
  for (let at = x; at < end; at += sizeof<T>(), lower += stride) {
    const left = v128.load64_splat(lower + width);
    const right = v128.load64_splat(lower + width, 8);
    let sum = f64x2.splat(0);
    for (let k: usize = 0; k < width; k += 16) {
      const fresh = inline.always(times<T>(v128.load(lower - stride + k), value));
      const next = f64x2.add(f64x2.mul(v128.load(modes + k), v128.load(state + k)), fresh);
      v128.store(state + k, next);
      sum = f64x2.add(sum, f64x2.mul(next, blend(modes + width + k, width, left, right)));
    }
    value = f64x2.add(read<T>(at), total<T>(sum));
    write<T>(at, value);
  }
  value = f64x2.splat(0);
  clear(state, width);
  upper += count * stride;
  for (let at = end; at > x; ) {
    at -= sizeof<T>();
    upper -= stride;
    let sum = f64x2.splat(0);
    for (let k: usize = 0; k < width; k += 16) {
      const next = f64x2.add(f64x2.mul(v128.load(modes + k), v128.load(state + k)), value);
      v128.store(state + k, next);
      sum = f64x2.add(sum, inline.always(times<T>(next, v128.load(upper + k))));
    }
    value = inline.always(times<T>(f64x2.add(read<T>(at), total<T>(sum)), v128.load(upper + width)));
    write<T>(at, value);
  }
}
