/** Solutions by separation of variables, which share nothing with the contour. */
import { tridiagonal } from "bromwich/linalg";

/** The weights (alpha, beta) of an end condition. */
export type Condition = readonly [number, number];
export const DIRICHLET: Condition = [1, 0];
export const NEUMANN: Condition = [0, 1];

/** The u with u″ = rate²·u, the condition `left` = 0 at 0 and the condition `right` = 1 at `length`. */
export function profile(rate: number, x: number, left = DIRICHLET, right = DIRICHLET, length = 1): number {
  const sinh = (s: number) => -Math.expm1(-2 * rate * s);
  const cosh = (s: number) => 1 + Math.exp(-2 * rate * s);
  const value = (s: number) => left[0] * sinh(s) + left[1] * rate * cosh(s);
  const slope = rate * (left[0] * cosh(length) + left[1] * rate * sinh(length));
  return (Math.exp(-rate * (length - x)) * value(x)) / (right[0] * value(length) + right[1] * slope);
}

/** The unit square with u = 1 on the right. The half-strip is summed in closed form, so x may be near 1. */
export function square(x: number, y: number): number {
  let sum = (2 / Math.PI) * Math.atan2(Math.sin(Math.PI * y), Math.sinh(Math.PI * (1 - x)));
  for (let k = Math.PI; k < 60; k += 2 * Math.PI) {
    sum += (4 / k) * Math.sin(k * y) * (profile(k, x) - Math.exp(-k * (1 - x)));
  }
  return sum;
}

/** The coefficients `term(k)` of the odd sines of the constant 1 on [0, width], summed at y. */
export function oddSines(y: number, width: number, term: (rate: number) => number, terms = 60): number {
  let sum = 0;
  for (let j = 2 * terms - 1; j > 0; j -= 2) {
    const rate = (j * Math.PI) / width;
    sum += (4 / (j * Math.PI)) * Math.sin(rate * y) * term(rate);
  }
  return sum;
}

/** Second differences on n interior points of [0, width], plus `shift`, with their modes and rates. */
export function differences(n: number, width = 1, shift = 0) {
  const weight = ((n + 1) / width) ** 2;
  const beside = new Float64Array(n - 1).fill(weight);
  return {
    matrix: tridiagonal(beside, new Float64Array(n).fill(shift - 2 * weight), beside),
    mode: (j: number) =>
      Float64Array.from({ length: n }, (_, i) => Math.sin((Math.PI * j * (i + 1)) / (n + 1))),
    rate: (j: number) => Math.sqrt(4 * weight * Math.sin((Math.PI * j) / (2 * n + 2)) ** 2 - shift),
  };
}
