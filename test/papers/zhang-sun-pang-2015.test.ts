// Zhang, Sun and Pang, "Fast numerical solution for fractional diffusion equations by exponential
// quadrature rule" (2015).
import { evolve } from "bromwich/pde";
import { expect, it } from "vitest";
import { denseSolution, vectorOf } from "../support/evolution.js";
import {
  type Example,
  fractionalProblem,
  gamma,
  uniform,
  vanishingCoefficients,
} from "../support/fractional.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const method = "exponential-quadrature";
const square: Example = {
  length: 1,
  power: 2,
  amplitude: 1,
  directions: [
    { order: 1.8, left: (x, y) => x ** 0.8 * y, right: (x, y) => (1 - x) ** 0.8 * y },
    { order: 1.6, left: (x, y) => x * y ** 0.6, right: (x, y) => x * (1 - y) ** 0.6 },
  ],
};

/** The second-order weights of linear splines. The fourth difference cancels, so the far ones come from its expansion. */
function splineWeights(order: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => {
    if (k >= 100)
      return (
        ((k - 1) ** (-1 - order) * (1 + ((order + 1) * (order + 2)) / (6 * (k - 1) ** 2))) / gamma(-order)
      );
    return (
      [1, -4, 6, -4, 1].reduce((sum, factor, j) => sum + factor * Math.max(0, k + 1 - j) ** (3 - order), 0) /
      gamma(4 - order)
    );
  });
}

type Row = [table: number, intervals: number, steps: number, error: number, share: number, example: Example];

// The rows with 32768 intervals are in bench/suites/large-rows.js.
it.each<Row>([
  [1, 64, 1, 1.1244e-4, 0.001, uniform(1)],
  [1, 512, 2, 1.4777e-5, 0.001, uniform(1)],
  [2, 64, 1, 2.4581e-2, 0.001, vanishingCoefficients(1.3)],
  [3, 32, 1, 1.3633e-2, 0.01, vanishingCoefficients(1.3, splineWeights)],
  [3, 256, 2, 2.2355e-4, 0.01, vanishingCoefficients(1.3, splineWeights)],
  [4, 64, 1, 7.8767e-6, 0.001, square],
])("gives the error of table %i with %i intervals", (_, intervals, steps, error, share, example) => {
  const { problem, exact } = fractionalProblem(example, intervals);
  const { values } = evolve(problem, 1, { method, form: "paper", steps, check: false });
  expectRelative(maxDifference(values, exact), error, share);
});

it("flags the paper's form where the matrix is small, and cures it by augmenting", () => {
  // Without factorShifted the entries are recovered, and the solves are direct.
  const matrix = { ...fractionalProblem(uniform(1e-5), 64).problem.matrix, factorShifted: undefined };
  const initial = vectorOf(63, (i) => Math.exp(-(((i - 31) / 4) ** 2)));
  const problem = { matrix, initial, forcing: [{ vector: initial, rate: -1 }] };
  const settings = { method, steps: 16, tolerance: 1e-6 } as const;
  const paper = evolve(problem, 1, { ...settings, form: "paper" });
  expect(paper).toMatchObject({ converged: false, warnings: [expect.stringContaining('form "augmented"')] });
  const cured = evolve(problem, 1, settings);
  expect(cured.converged).toBe(true);
  expectWithin(maxDifference(cured.values, denseSolution(problem, 1)), 0, 1e-7);
});

it.each([1, 2, 3, 4])("has at least order %i with so many samples", (order) => {
  const errorAt = (steps: number) => {
    const { values } = evolve({ matrix: [[-1]], initial: [1], forcing: "exp(2*t)" }, 1, {
      method,
      order,
      steps,
      check: false,
    });
    return Math.abs(values[0] - (Math.exp(2) + 2 / Math.E) / 3);
  };
  expect(Math.log2(errorAt(8) / errorAt(16))).toBeGreaterThan(order - 0.1);
});
