import { CONSTANTS, rotate, turnMask, twiddle } from "./butterfly";

/**
 * Turns the transform of 2·`half` real numbers, read as `half` complex ones, into terms 0 to `half` of
 * their own transform; or, if `inverse`, back. `roots` holds exp(πik/half) for k ≤ half/2. `to` may be `from`.
 */
export function fftUntangle(from: usize, to: usize, roots: usize, half: usize, inverse: bool): void {
  const turn = turnMask(inverse);
  const conjugate = turnMask(false);
  const oneHalf = f64x2.splat(0.5);
  const last = half << 4;
  const first = load<f64>(from);
  if (inverse) {
    const nyquist = load<f64>(from + last);
    v128.store(to, f64x2(0.5 * first + 0.5 * nyquist, 0.5 * first - 0.5 * nyquist));
  } else {
    const second = load<f64>(from, 8);
    v128.store(to, f64x2(first + second, 0));
    v128.store(to + last, f64x2(first - second, 0));
  }
  for (let low: usize = 16, high = last - 16; low <= high; low += 16, high -= 16) {
    const a = f64x2.mul(v128.load(from + low), oneHalf);
    const b = f64x2.mul(v128.xor(v128.load(from + high), conjugate), oneHalf);
    const even = f64x2.add(a, b);
    const odd = inline.always(twiddle(rotate(f64x2.sub(a, b), turn), roots + low, turn));
    v128.store(to + low, f64x2.add(even, odd));
    v128.store(to + high, v128.xor(f64x2.sub(even, odd), conjugate));
  }
}

/** The inverse `turn`, then ¼; in memory for the same reason as `CONSTANTS`. */
const FILTER_CONSTANTS = memory.data<f64>([-0.0, 0, 0.25], 16);

/**
 * `fftUntangle`, a product with terms 0 to `half` of `weights` or with their conjugates, and the way back, in
 * one pass: the transform of a real convolution, ready for the inverse transform of `half` points.
 */
export function fftFilter(
  from: usize,
  to: usize,
  weights: usize,
  roots: usize,
  half: usize,
  conjugated: bool,
): void {
  const forward = v128.load(CONSTANTS);
  const turn = conjugated ? forward : v128.load(FILTER_CONSTANTS);
  const opposite = conjugated ? v128.load(FILTER_CONSTANTS) : forward;
  const quarter = v128.load64_splat(FILTER_CONSTANTS, 16);
  const last = half << 4;
  const mean = 0.5 * (load<f64>(from) + load<f64>(from, 8)) * load<f64>(weights);
  const nyquist = 0.5 * (load<f64>(from) - load<f64>(from, 8)) * load<f64>(weights + last);
  v128.store(to, f64x2(mean + nyquist, mean - nyquist));
  for (let low: usize = 16, high = last - 16; low <= high; low += 16, high -= 16) {
    const a = f64x2.mul(v128.load(from + low), quarter);
    const b = f64x2.mul(v128.xor(v128.load(from + high), forward), quarter);
    const cos = v128.xor(v128.load64_splat(roots + low), forward);
    const sin = v128.load64_splat(roots + low, 8);
    const even = f64x2.add(a, b);
    const gap = f64x2.sub(a, b);
    const odd = f64x2.sub(f64x2.mul(v128.shuffle<f64>(gap, gap, 1, 0), cos), f64x2.mul(gap, sin));
    const c = inline.always(twiddle(f64x2.add(even, odd), weights + low, turn));
    const d = inline.always(twiddle(f64x2.sub(even, odd), weights + high, opposite));
    const sum = f64x2.add(c, d);
    const rest = f64x2.sub(c, d);
    const turned = f64x2.add(f64x2.mul(v128.shuffle<f64>(rest, rest, 1, 0), cos), f64x2.mul(rest, sin));
    v128.store(to + low, f64x2.sub(sum, turned));
    v128.store(to + high, v128.xor(f64x2.add(sum, turned), forward));
  }
}
