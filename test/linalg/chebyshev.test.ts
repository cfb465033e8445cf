import { expect, it } from "vitest";
import {
  chebyshevDerivatives,
  chebyshevPoints,
  chebyshevValue,
  clenshawCurtisWeights,
} from "../../src/linalg/chebyshev.js";
import { expectRelative, expectWithin } from "../support/numbers.js";

const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, x, j) => sum + x * b[j], 0);

it.each([1, 2, 3, 8, 17])("is exact for a polynomial of degree %i", (n) => {
  const points = chebyshevPoints(n, 0.25, 1);
  expect([points[0], points[n]]).toEqual([0.25, 1]);
  const values = points.map((x) => x ** n);
  const { first, second } = chebyshevDerivatives(n, 0.25, 1);
  for (const [i, x] of points.entries()) {
    const row = (matrix: Float64Array) => matrix.subarray(i * (n + 1), (i + 1) * (n + 1));
    expectWithin(dot(row(first), values), n * x ** (n - 1), 1e-12);
    expectWithin(dot(row(second), values), n * (n - 1) * x ** (n - 2), 1e-10);
    expect(chebyshevValue(points, values, x)).toBe(values[i]);
  }
  expectWithin(chebyshevValue(points, values, 0.9), 0.9 ** n, 1e-15);
  expectRelative(dot(clenshawCurtisWeights(n, 0.25, 1), values), (1 - 0.25 ** (n + 1)) / (n + 1), 1e-14);
});
