import { sumOfLanes } from "../simd/lanes";
import { butterfly2, CONSTANTS, rotate, turnMask, twiddle } from "./butterfly";

/**
 * to[k] = x[k]·weights[k] for `count` complex numbers, with the weights conjugated if asked.
 * The entries of x are `step` bytes apart. `to` may be `x` or `weights`.
 */
export function fftWeigh(
  x: usize,
  step: usize,
  weights: usize,
  to: usize,
  count: usize,
  conjugate: bool,
): void {
  const turn = turnMask(!conjugate);
  for (const end = to + (count << 4); to < end; to += 16, x += step, weights += 16) {
    v128.store(to, inline.always(twiddle(v128.load(x), weights, turn)));
  }
}

/** Copies `count` doubles, times `scale`. The steps are in bytes, and may be negative. */
export function fftCopy(
  from: usize,
  fromStep: isize,
  to: usize,
  toStep: isize,
  count: usize,
  scale: f64,
): void {
  for (; count > 0; count--, from += fromStep, to += toStep) store<f64>(to, scale * load<f64>(from));
}

/** The sum of `count` doubles, which is not finite if one of them is not. */
export function fftTotal(x: usize, count: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  const end = x + (count << 3);
  for (; end - x >= 64; x += 64) {
    even = f64x2.add(even, f64x2.add(v128.load(x), v128.load(x, 16)));
    odd = f64x2.add(odd, f64x2.add(v128.load(x, 32), v128.load(x, 48)));
  }
  const both = f64x2.add(even, odd);
  let total = sumOfLanes(both);
  for (; x < end; x += 8) total += load<f64>(x);
  return total;
}

/** x[k] ← x[k]·conj(weights[k]) + y[k]·weights[k], for `count` complex numbers. */
export function fftWeighPair(x: usize, y: usize, weights: usize, count: usize): void {
  const turn = v128.load(CONSTANTS);
  for (let k: usize = 0; k < count << 4; k += 16) {
    const a = v128.load(x + k);
    const b = v128.load(y + k);
    const even = f64x2.mul(f64x2.add(a, b), v128.load64_splat(weights + k));
    const odd = f64x2.mul(rotate(f64x2.sub(a, b), turn), v128.load64_splat(weights + k, 8));
    v128.store(x + k, f64x2.add(even, odd));
  }
}

/** y[k] = x[k]·conj(weights[k]) and x[k] ← x[k]·weights[k], for `count` complex numbers. */
export function fftWeighBothWays(x: usize, y: usize, weights: usize, count: usize): void {
  const turn = v128.load(CONSTANTS);
  for (let k: usize = 0; k < count << 4; k += 16) {
    const z = v128.load(x + k);
    const even = f64x2.mul(z, v128.load64_splat(weights + k));
    butterfly2(even, f64x2.mul(rotate(z, turn), v128.load64_splat(weights + k, 8)), y + k, x + k);
  }
}
