import { turnMask, twiddle } from "./butterfly";

/**
 * Writes `count` powers of an `order`-th root of unity ω, `gap` bytes apart. The exponent starts at 0 and
 * rises by `step`, which itself rises by `growth`. With e = a·2^shift + b, ωᵉ = c + c·f, where
 * c = `coarse`[a] and f = `fine`[b] = ωᵇ − 1. Since f is small, the product adds almost no rounding.
 */
export function fftRoots(
  to: usize,
  gap: usize,
  count: usize,
  step: u32,
  growth: u32,
  order: u32,
  shift: u32,
  coarse: usize,
  fine: usize,
): void {
  const turn = turnMask(true);
  for (let exponent: u32 = 0; count > 0; count--, to += gap, step += growth) {
    const near = v128.load(coarse + ((exponent >> shift) << 4));
    v128.store(to, f64x2.add(near, twiddle(near, fine + ((exponent & ((1 << shift) - 1)) << 4), turn)));
    exponent += step;
    while (exponent >= order) exponent -= order;
  }
}
