/**
 * Arithmetic that lets one kernel serve both fields. `T` is `f64` for real entries and `v128` for complex
 * ones. In a register an entry is always a vector: (re, im), or a real number in both lanes.
 */
import { sumOfLanes } from "../simd/lanes";

/** The address of entry `index` of `array`. */
export function at<T>(array: usize, index: i32): usize {
  return array + <usize>index * sizeof<T>();
}

export function integerAt(array: usize, index: i32): i32 {
  return load<i32>(at<i32>(array, index));
}

export function read<T>(address: usize): v128 {
  return isVector<T>() ? v128.load(address) : v128.load64_splat(address);
}

export function write<T>(address: usize, entry: v128): void {
  if (isVector<T>()) v128.store(address, entry);
  else store<f64>(address, f64x2.extract_lane(entry, 0));
}

export function swapLanes(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

export function timesI(z: v128): v128 {
  return v128.xor(swapLanes(z), f64x2(-0.0, 0));
}

export function conjugate<T>(z: v128): v128 {
  return isVector<T>() ? v128.xor(z, f64x2(0, -0.0)) : z;
}

/** x·factor, where x is one complex entry or two real ones. What depends on `factor` alone is kept apart. */
export function times<T>(x: v128, factor: v128): v128 {
  if (!isVector<T>()) return f64x2.mul(x, factor);
  const im = v128.xor(v128.shuffle<f64>(factor, factor, 1, 1), f64x2(-0.0, 0));
  return f64x2.add(f64x2.mul(x, v128.shuffle<f64>(factor, factor, 0, 0)), f64x2.mul(swapLanes(x), im));
}

/** y − x·factor. */
export function minusProduct<T>(y: v128, x: v128, factor: v128): v128 {
  return f64x2.sub(y, inline.always(times<T>(x, factor)));
}

/** |re| + |im|, which is within √2 of the modulus and needs no root. */
export function magnitude<T>(z: v128): f64 {
  return isVector<T>() ? sumOfLanes(f64x2.abs(z)) : abs(f64x2.extract_lane(z, 0));
}

/** 1/z, for a z whose square neither overflows nor underflows. */
export function unscaledReciprocal<T>(z: v128): v128 {
  if (!isVector<T>()) return f64x2.div(f64x2.splat(1), z);
  const squares = f64x2.mul(z, z);
  return f64x2.div(conjugate<T>(z), f64x2.add(squares, swapLanes(squares)));
}

export function reciprocal<T>(z: v128): v128 {
  if (!isVector<T>()) return unscaledReciprocal<T>(z);
  const scale = f64x2.splat(inverseScale(magnitude<T>(z)));
  return f64x2.mul(unscaledReciprocal<T>(f64x2.mul(z, scale)), scale);
}

/** The power of two that brings `size` into [1, 2), as far as a normal number can. */
export function inverseScale(size: f64): f64 {
  return reinterpret<f64>(max<i64>(2046 - (reinterpret<i64>(size) >>> 52), 1) << 52);
}

/** Sets `bytes` (a multiple of 8) to zero. On short runs this is several times faster than memory.fill. */
export function clear(start: usize, bytes: usize): void {
  const end = start + (bytes & ~15);
  for (let to = start; to < end; to += 16) v128.store(to, f64x2.splat(0));
  if (bytes & 8) store<f64>(end, 0);
}

/** Copies `bytes` (a multiple of 8) in ascending order, so `to` may overlap `from` from below. */
export function copy(to: usize, from: usize, bytes: usize): void {
  const whole = bytes & ~15;
  for (let k: usize = 0; k < whole; k += 16) v128.store(to + k, v128.load(from + k));
  if (bytes & 8) store<f64>(to + whole, load<f64>(from + whole));
}
