// in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations" (2011):
// the contour itself, on the Black-Scholes matrix.
import { evolve } from "bromwich/pde";
import { expect, it } from "vitest";
import { tuneParabola } from "../../src/contour/parabola.js";
import { entriesOf } from "../../src/linalg/bridge.js";
import { rangeRegion } from "../../src/pde/methods/parabola.js";
import { blackScholesCall, denseSolution } from "../support/evolution.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

/** Theorem 3.1. */
const regionOf = (rate: number, volatility: number) => ({
  vertex: (3 * volatility ** 2) / 8 - 1.5 * rate,
  curvature: volatility ** 2 / (2 * (rate - volatility ** 2) ** 2),
});

it("has the parameters of proposition 2.1", () => {
  const { alpha, mu, step } = tuneParabola({ vertex: 0, curvature: 50 }, 1, 12);
  expectWithin(maxDifference([alpha, mu, step], [-0.005, 3.290293602431, 0.243470655466]), 0, 1e-11);
  expectRelative(tuneParabola({ vertex: 0, curvature: Infinity }, 1, 12).step, 3 / 12, 1e-15);
});

it.each([
  [0.2, 2.06, 1e-8],
  [0.05, 1.87, 1e-7],
])("converges for volatility %f at the rate %f", (volatility, rate, bound) => {
  const problem = blackScholesCall(0.06, volatility);
  const exact = denseSolution(problem, 1);
  const settings = { method: "parabola", ...regionOf(0.06, volatility), check: false } as const;
  const errors = Array.from({ length: 15 }, (_, k) =>
    maxDifference(evolve(problem, 1, { ...settings, nodes: k + 1 }).values, exact),
  );
  expectWithin(errors.reduce((sum, error, k) => sum - (k - 7) * Math.log(error), 0) / 280, rate, 0.03);
  expectWithin(errors[11], 0, bound);

  const krylov = evolve(problem, 1, { ...settings, nodes: 12, implementation: "krylov" });
  expect(krylov.factorizations).toBe(3);
  expectWithin(maxDifference(krylov.values, exact), 0, 3 * bound);
});

// The regions are from dense Hermitian eigenvalues by NumPy.
it.each([
  [0.2, -0.077, 51],
  [0.05, -0.053, 0.4],
])("estimates the numerical range for volatility %f", (volatility, vertex, curvature) => {
  const entries = entriesOf("matrix", blackScholesCall(0.06, volatility).matrix);
  const region = rangeRegion({ entries: [entries, undefined], times: [1] });
  expectWithin(region?.vertex ?? Number.NaN, vertex, 0.001);
  expectRelative(region?.curvature ?? Number.NaN, curvature, 0.02);
});

it("says so where advection defeats twelve nodes, and the default does not fail", () => {
  const problem = blackScholesCall(0.2, 0.01);
  const exact = denseSolution(problem, 1);
  const result = evolve(problem, 1, { method: "parabola", ...regionOf(0.2, 0.01), nodes: 12 });
  expect(result.converged).toBe(false);
  expect(result.error).toBeGreaterThan(1);
  expectRelative(result.error, maxDifference(result.values, exact), 1e-6);
  expectWithin(maxDifference(evolve(problem, 1).values, exact), 0, 1e-6);
});
