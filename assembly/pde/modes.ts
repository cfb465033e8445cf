// The kernel finishes on a whole vector, so it may write one double past `count`.

/**
 * gains[k] += Re w/(centre + z − eigenvalues[k]). The centre is taken off first, so that a z far smaller
 * than it keeps its digits.
 */
export function addResolvent(
  gains: usize,
  eigenvalues: usize,
  count: i32,
  centre: f64,
  zRe: f64,
  zIm: f64,
  wRe: f64,
  wIm: f64,
): void {
  const cross = f64x2.splat(wIm * zIm);
  const square = f64x2.splat(zIm * zIm);
  for (; count > 0; count -= 2, gains += 16, eigenvalues += 16) {
    const gap = f64x2.add(f64x2.sub(f64x2.splat(centre), v128.load(eigenvalues)), f64x2.splat(zRe));
    const above = f64x2.add(f64x2.mul(f64x2.splat(wRe), gap), cross);
    const below = f64x2.add(f64x2.mul(gap, gap), square);
    v128.store(gains, f64x2.add(v128.load(gains), f64x2.div(above, below)));
  }
}
