/** Arithmetic on vectors in wasm memory. `size` counts entries of `field`; `doubles` counts doubles. */
import type { ComplexLike } from "../core/complex.js";
import { heapDoubles } from "../wasm/heap.js";
import { kernels } from "../wasm/kernels.js";
import { copyDoubles, fillDoubles, type Pointer, withScratch } from "../wasm/scratch.js";
import { doublesIn, type Field } from "./operator.js";

/** The Euclidean norm, which overflows or underflows only if its value does. */
export function norm(x: Pointer, doubles: number): number {
  return kernels().vectorNorm(x, doubles);
}

/** The largest magnitude of a double, or NaN if one is. */
export function maxNorm(x: Pointer, doubles: number): number {
  return kernels().largestEntry(x, doubles);
}

/** The `maxNorm` of x − y. */
export function maxDistance(x: Pointer, y: Pointer, doubles: number): number {
  return withScratch((scratch) => {
    const difference = scratch.doubles(doubles);
    copyDoubles(x, difference, doubles);
    kernels().addMultiple(difference, y, doubles, -1, 0);
    return maxNorm(difference, doubles);
  });
}

/** xᴴy. */
export function dot(x: Pointer, y: Pointer, size: number, field: Field): ComplexLike {
  const { realDot, imaginaryDot } = kernels();
  const doubles = doublesIn(size, field);
  return { re: realDot(x, y, doubles), im: field === "complex" ? imaginaryDot(x, y, doubles) : 0 };
}

/** y += (re + i·im)·x. Real vectors ignore `im`. */
export function addMultiple(
  y: Pointer,
  x: Pointer,
  size: number,
  re: number,
  im: number,
  field: Field,
): void {
  kernels().addMultiple(y, x, doublesIn(size, field), re, field === "complex" ? im : 0);
}

/** y = (re + i·im)·x, where y may be x. Real vectors ignore `im`. */
export function setMultiple(
  y: Pointer,
  x: Pointer,
  size: number,
  re: number,
  im: number,
  field: Field,
): void {
  kernels().setMultiple(y, x, doublesIn(size, field), re, field === "complex" ? im : 0);
}

/** y = x / divisor, where y may be x, even if 1/divisor overflows. */
export function setQuotient(y: Pointer, x: Pointer, doubles: number, divisor: number): void {
  const lift = Math.abs(divisor) < 1e-300 ? 2 ** 100 : 1;
  kernels().setMultiple(y, x, doubles, 1 / (divisor * lift), 0);
  if (lift !== 1) kernels().setMultiple(y, y, doubles, lift, 0);
}

/** Copies x to a distinct y of another field, or the same: with zero imaginary parts, or without its own. */
export function convert(y: Pointer, to: Field, x: Pointer, from: Field, size: number): void {
  if (to === from) {
    copyDoubles(x, y, doublesIn(size, to));
    return;
  }
  if (to === "complex") fillDoubles(y, 2 * size, 0);
  kernels().copyStrided(y, doublesIn(1, to), x, doublesIn(1, from), size);
}

/** Writes basis[j]ᴴx to entry j of `out`, for the first `count` vectors. */
export function project(
  out: Pointer,
  basis: readonly Pointer[],
  count: number,
  x: Pointer,
  size: number,
  field: Field,
): void {
  const { fourDots } = kernels();
  const heap = heapDoubles();
  let j = 0;
  for (; field === "real" && j + 4 <= count; j += 4) {
    fourDots(out + 8 * j, x, basis[j], basis[j + 1], basis[j + 2], basis[j + 3], size);
  }
  for (; j < count; j++) {
    const { re, im } = dot(basis[j], x, size, field);
    heap[out / 8 + doublesIn(j, field)] = re;
    if (field === "complex") heap[out / 8 + 2 * j + 1] = im;
  }
}

/** y += factor·Σ weights[j]·basis[j], over the first `count` vectors. The weights are in `field` too. */
export function addCombination(
  y: Pointer,
  basis: readonly Pointer[],
  count: number,
  weights: Pointer,
  factor: number,
  size: number,
  field: Field,
): void {
  const { addFourMultiples } = kernels();
  const heap = heapDoubles();
  let j = 0;
  for (; field === "real" && j + 4 <= count; j += 4) {
    addFourMultiples(y, basis[j], basis[j + 1], basis[j + 2], basis[j + 3], size, weights + 8 * j, factor);
  }
  for (; j < count; j++) {
    const at = weights / 8 + doublesIn(j, field);
    addMultiple(y, basis[j], size, factor * heap[at], factor * heap[at + 1], field);
  }
}
