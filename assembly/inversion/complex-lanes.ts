/** Complex arithmetic on two numbers at once, each given as a vector of real and one of imaginary parts. */

/** The real part of (a + ib)(c + id). */
export function productRe(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, c), f64x2.mul(b, d));
}

/** The imaginary part of (a + ib)(c + id). */
export function productIm(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, d), f64x2.mul(b, c));
}

/** The real part of (a + ib)/(c + id). */
export function quotientRe(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.div(productIm(a, b, d, c), productIm(c, d, d, c));
}

/** The imaginary part of (a + ib)/(c + id). */
export function quotientIm(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.div(productRe(b, a, c, d), productIm(c, d, d, c));
}
