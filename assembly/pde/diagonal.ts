/**
 * x[k] ← x[k]/(z − diagonal[k]) for `count` complex x and real diagonal entries, two at a time. The squares
 * of the divisors must be in range.
 */
export function solveShiftedDiagonal(x: usize, diagonal: usize, count: i32, zRe: f64, zIm: f64): void {
  const im = f64x2.splat(zIm);
  for (; count > 0; count -= 2) {
    const re = f64x2.sub(f64x2.splat(zRe), v128.load(diagonal));
    const scale = f64x2.div(f64x2.splat(1), f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im)));
    const cosine = f64x2.mul(re, scale);
    const sine = f64x2.mul(im, scale);
    const xRe = v128.shuffle<f64>(v128.load(x), v128.load(x, 16), 0, 2);
    const xIm = v128.shuffle<f64>(v128.load(x), v128.load(x, 16), 1, 3);
    const yRe = f64x2.add(f64x2.mul(xRe, cosine), f64x2.mul(xIm, sine));
    const yIm = f64x2.sub(f64x2.mul(xIm, cosine), f64x2.mul(xRe, sine));
    v128.store(x, v128.shuffle<f64>(yRe, yIm, 0, 2));
    v128.store(x, v128.shuffle<f64>(yRe, yIm, 1, 3), 16);
    x += 32;
    diagonal += 16;
  }
}
