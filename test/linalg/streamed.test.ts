// Tridiagonal systems large enough to be solved through a window. Whole numbers make A·x exact.
import { tridiagonal } from "bromwich/linalg";
import { expect, it } from "vitest";
import { constantBands, vectorOf } from "../support/evolution.js";
import { expectError, maxDifference } from "../support/numbers.js";

const wholeNumbers = (size: number, period: number) => vectorOf(size, (i) => ((i * i) % period) - 3);

it.each([65536, 68000, 68001, 68002, 68003])("solves a system of %i", (size) => {
  const diagonal = wholeNumbers(size, 5).map((entry) => entry + 12);
  const matrix = tridiagonal(wholeNumbers(size - 1, 7), diagonal, wholeNumbers(size - 1, 6));
  const x = wholeNumbers(size, 101);
  expect(maxDifference(matrix.solve(matrix.multiply(x)), x)).toBeLessThan(1e-12);
});

const size = 70000;
const x = wholeNumbers(size, 101);

it("takes a plain array, and an out that overlaps b", () => {
  const matrix = constantBands(size, 1, 4, 2);
  expect(maxDifference(matrix.solve([...matrix.multiply(x)]), x)).toBeLessThan(1e-12);
  const shared = new Float64Array(size + 1);
  const b = matrix.multiply(x, shared.subarray(1));
  expect(maxDifference(matrix.solve(b, shared.subarray(0, size)), x)).toBeLessThan(1e-12);
});

it("pivots past a zero diagonal", () => {
  const matrix = constantBands(size, 1, 0, 1);
  expect(maxDifference(matrix.solve(matrix.multiply(x)), x)).toBeLessThan(1e-12);
});

it("refuses a singular matrix, a NaN and an overflow", () => {
  const sides = vectorOf(size - 1, (i) => 1 + (i % 7) / 10);
  const sums = vectorOf(size, (i) => -(sides[i - 1] ?? 0) - (sides[i] ?? 0));
  expectError(() => tridiagonal(sides, sums, sides).solve(x), "SINGULAR_MATRIX", /singular/);
  const flawed = x.slice().fill(Number.NaN, 7, 8);
  expectError(() => constantBands(size, 1, 4, 2).solve(flawed), "NOT_FINITE", /b\[7\]/);
  const huge = x.slice().fill(1e308, 0, 1);
  expectError(() => constantBands(size, 0, 1e-3, 0).solve(huge), "NOT_FINITE", /overflows/);
});
