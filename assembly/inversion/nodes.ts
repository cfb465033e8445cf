/** Writes out[k] = (re + i·im + stretch·shape[k])·scale. */
export function shiftAndScale(
  shapeRe: usize,
  shapeIm: usize,
  count: usize,
  re: f64,
  im: f64,
  stretch: f64,
  scale: f64,
  outRe: usize,
  outIm: usize,
): void {
  const stretches = f64x2.splat(stretch);
  const scales = f64x2.splat(scale);
  for (let at: usize = 0; at < count << 3; at += 16) {
    const x = f64x2.add(f64x2.splat(re), f64x2.mul(stretches, v128.load(shapeRe + at)));
    const y = f64x2.add(f64x2.splat(im), f64x2.mul(stretches, v128.load(shapeIm + at)));
    v128.store(outRe + at, f64x2.mul(x, scales));
    v128.store(outIm + at, f64x2.mul(y, scales));
  }
}

/** Writes out[k] = re + i·(first + k)·step: equal steps up a vertical line. */
export function lineNodes(re: f64, first: f64, step: f64, count: usize, outRe: usize, outIm: usize): void {
  let index = f64x2(first, first + 1);
  for (let at: usize = 0; at < count << 3; at += 16) {
    v128.store(outRe + at, f64x2.splat(re));
    v128.store(outIm + at, f64x2.mul(index, f64x2.splat(step)));
    index = f64x2.add(index, f64x2.splat(2));
  }
}

/**
 * Writes the modulus of each of `count` numbers whose parts are at most about 1, and returns how many are not
 * finite. Those get the modulus NaN.
 */
export function moduli(re: usize, im: usize, count: usize, out: usize): i32 {
  let bad = 0;
  for (let at: usize = 0; at < count << 3; at += 16) {
    const x = v128.load(re + at);
    const y = v128.load(im + at);
    const zeroOrNan = f64x2.add(f64x2.sub(x, x), f64x2.sub(y, y));
    v128.store(out + at, f64x2.add(inline.always(modulus(x, y)), zeroOrNan));
    bad += popcnt(i64x2.bitmask(f64x2.ne(zeroOrNan, zeroOrNan)));
  }
  return bad;
}

/** |x + iy|. The parts are scaled up first, so that moduli down to 1e-290 keep their digits. */
export function modulus(x: v128, y: v128): v128 {
  const u = f64x2.mul(x, f64x2.splat(UP));
  const v = f64x2.mul(y, f64x2.splat(UP));
  return f64x2.mul(f64x2.sqrt(f64x2.add(f64x2.mul(u, u), f64x2.mul(v, v))), f64x2.splat(1 / UP));
}

const UP: f64 = 1e135;
