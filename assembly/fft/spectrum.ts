import { sumOfLanes } from "../simd/lanes";

// The eigenvalues of a circulant, as `count` complex numbers. `unit` is a factor that brings the largest
// near 1, so that their squares stay in range.

export function squaredModulus(z: v128): f64 {
  const squares = f64x2.mul(z, z);
  return sumOfLanes(squares);
}

/** The least |λ·unit| that is above `floor`, or infinity. */
export function leastModulus(at: usize, count: usize, unit: f64, floor: f64): f64 {
  let least: f64 = Infinity;
  for (const end = at + (count << 4); at < end; at += 16) {
    const square = squaredModulus(f64x2.mul(v128.load(at), f64x2.splat(unit)));
    if (square < least && square > floor * floor) least = square;
  }
  return Math.sqrt(least);
}

/** The least component of an eigenvalue along (re, im). */
export function leastComponent(at: usize, count: usize, re: f64, im: f64): f64 {
  let least: f64 = Infinity;
  for (const end = at + (count << 4); at < end; at += 16) {
    const component = load<f64>(at) * re + load<f64>(at, 8) * im;
    if (component < least) least = component;
  }
  return least;
}

/** Replaces λ by 1/λ, or by `substitute` if |λ·unit| ≤ `floor`. Returns the number of substitutions. */
export function invertSpectrum(at: usize, count: usize, unit: f64, floor: f64, substitute: f64): i32 {
  let substituted = 0;
  for (const end = at + (count << 4); at < end; at += 16) {
    const z = f64x2.mul(v128.load(at), f64x2.splat(unit));
    const square = squaredModulus(z);
    if (square > floor * floor) {
      v128.store(at, f64x2.mul(f64x2.div(z, f64x2.splat(square)), f64x2(unit, -unit)));
    } else {
      v128.store(at, f64x2(substitute, 0));
      substituted++;
    }
  }
  return substituted;
}
