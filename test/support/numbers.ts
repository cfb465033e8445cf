import { expect } from "vitest";

/** The largest |a[k] − b[k]|; NaN if any entry is. */
export function maxDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  let largest = 0;
  for (let k = 0; k < a.length; k++) largest = Math.max(largest, Math.abs(a[k] - b[k]));
  return largest;
}

export function maxAbs(a: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < a.length; k++) largest = Math.max(largest, Math.abs(a[k]));
  return largest;
}

/** Asserts |actual − expected| ≤ tolerance. */
export function expectWithin(actual: number, expected: number, tolerance: number): void {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** Asserts |actual − expected| ≤ share·|expected|. */
export function expectRelative(actual: number, expected: number, share: number): void {
  expectWithin(actual, expected, share * Math.abs(expected));
}

/** Asserts that `call` throws one of the library's errors, with this code and a matching message. */
export function expectError(call: () => unknown, code: string, message: RegExp): void {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
}

/** `count` numbers spread evenly over [−1, 1), the same for the same seed. */
export function randomVector(count: number, seed: number): Float64Array {
  let state = seed >>> 0;
  return Float64Array.from({ length: count }, () => {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return (bits ^ (bits >>> 15)) / 2 ** 31;
  });
}

/** J₀ by the trapezoidal rule on Bessel's integral, which is exact to rounding with this many points. */
export function besselJ0(x: number) {
  const n = 30 + Math.ceil(x);
  let sum = 0;
  for (let k = 0; k < n; k++) sum += Math.cos(x * Math.sin((Math.PI * (k + 0.5)) / n));
  return sum / n;
}
