import { expect, it } from "vitest";
import { gaussLegendre } from "../../src/core/gauss.js";
import { findRoot, minimize } from "../../src/core/search.js";
import { expectWithin } from "../support/numbers.js";

it("finds a smooth root to rounding in a few steps", () => {
  let calls = 0;
  const root = findRoot((x) => ++calls && x * x * x - 2, 0, 10);
  expectWithin(root, Math.cbrt(2), 1e-15);
  expect(calls).toBeLessThan(20);
});

it("finds a jump, and refuses an interval with no change of sign", () => {
  expectWithin(
    findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1),
    0.3,
    1e-15,
  );
  expect(findRoot((x) => x * x + 1, -1, 1)).toBeNaN();
});

it("finds a minimum inside the interval or beside its end", () => {
  expectWithin(minimize((x) => x * Math.log(x), 0, 5, 1e-9).x, 1 / Math.E, 1e-7);
  expectWithin(minimize((x) => -x, 0, 1, 1e-6).x, 1, 1e-5);
});

it.each([1, 2, 5, 16, 101])("integrates degree 2n − 1 exactly with %i Gauss points", (n) => {
  const { nodes, weights } = gaussLegendre(n, 0, 1);
  const integral = nodes.reduce((sum, x, k) => sum + weights[k] * x ** (2 * n - 1), 0);
  expectWithin(integral, 1 / (2 * n), 1e-15);
});
