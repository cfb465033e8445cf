/** Polynomials in two lanes, by Estrin's scheme. `c` is the address of the coefficients, constant first. */

function linear(c: usize, x: v128): v128 {
  return f64x2.add(v128.load64_splat(c), f64x2.mul(v128.load64_splat(c, 8), x));
}

function cubic(c: usize, x: v128, x2: v128): v128 {
  return f64x2.add(inline.always(linear(c, x)), f64x2.mul(inline.always(linear(c + 16, x)), x2));
}

export function degree5(c: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const high = f64x2.mul(inline.always(linear(c + 32, x)), f64x2.mul(x2, x2));
  return f64x2.add(inline.always(cubic(c, x, x2)), high);
}

export function degree7(c: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const high = f64x2.mul(inline.always(cubic(c + 32, x, x2)), f64x2.mul(x2, x2));
  return f64x2.add(inline.always(cubic(c, x, x2)), high);
}

export function degree11(c: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x);
  const high = f64x2.mul(inline.always(degree7(c + 32, x)), f64x2.mul(x2, x2));
  return f64x2.add(inline.always(cubic(c, x, x2)), high);
}
