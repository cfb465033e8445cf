import { butterfly2, butterfly4, butterfly8, CONSTANTS } from "./butterfly";

/**
 * The first pass, and the only one that moves data: `count` transforms of 1, 2, 4 or 8 points that need
 * no twiddles. Transform j reads from `from + j·step`, its points `count·step` bytes apart, and writes
 * them side by side at `to + order[j]`. For an inverse it reads point −j mod n in place of point j, so
 * that every pass can be a forward one.
 */
export function fftGather(
  from: usize,
  step: usize,
  to: usize,
  order: usize,
  count: usize,
  radix: usize,
  scale: f64,
  inverse: bool,
): void {
  if (scale === 1) gather<bool>(from, step, to, order, count, radix, scale, inverse);
  else gather<f64>(from, step, to, order, count, radix, scale, inverse);
}

/** The point at `at`, times `factor` if T is a floating-point type. */
function point<T>(at: usize, factor: v128): v128 {
  return isFloat<T>() ? f64x2.mul(v128.load(at), factor) : v128.load(at);
}

function gather<T>(
  from: usize,
  step: usize,
  to: usize,
  order: usize,
  count: usize,
  radix: usize,
  scale: f64,
  inverse: bool,
): void {
  const turn = v128.load(CONSTANTS);
  const factor = f64x2.splat(scale);
  const diagonal = v128.load64_splat(CONSTANTS, 16);
  let head = from;
  if (inverse) {
    from += step * count * radix;
    step = 0 - step;
  }
  const gap = count * step;
  for (const end = order + (count << 2); order < end; from += step, head = from, order += 4) {
    const at = to + load<u32>(order);
    const x0 = point<T>(head, factor);
    if (radix === 8) {
      const x1 = point<T>(from + gap, factor);
      const x2 = point<T>(from + gap * 2, factor);
      const x3 = point<T>(from + gap * 3, factor);
      const x4 = point<T>(from + gap * 4, factor);
      const x5 = point<T>(from + gap * 5, factor);
      const x6 = point<T>(from + gap * 6, factor);
      const x7 = point<T>(from + gap * 7, factor);
      inline.always(butterfly8(x0, x1, x2, x3, x4, x5, x6, x7, at, 16, turn, diagonal));
    } else if (radix === 4) {
      const x1 = point<T>(from + gap, factor);
      const x2 = point<T>(from + gap * 2, factor);
      const x3 = point<T>(from + gap * 3, factor);
      inline.always(butterfly4(x0, x1, x2, x3, at, 16, turn));
    } else if (radix === 2) {
      butterfly2(x0, point<T>(from + gap, factor), at, at + 16);
    } else {
      v128.store(at, x0);
    }
  }
}
