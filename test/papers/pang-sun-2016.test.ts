// Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations" (2016).
import { evolve } from "bromwich/pde";
import { expect, it } from "vitest";
import { tuneHyperbola } from "../../src/contour/hyperbola.js";
import { denseSolution } from "../support/evolution.js";
import { type Example, fractionalProblem, gamma, vanishingCoefficients } from "../support/fractional.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const lopsided = (order: number): Example => {
  const left = (x: number) => ((1 + x) * (2 - x)) ** order;
  return { length: 1, power: 3, amplitude: 32, directions: [{ order, left, right: (x) => 10 * left(x) }] };
};
const sectorOf = (order: number) => Math.atan(Math.abs((9 / 11) * Math.tan((order * Math.PI) / 2)));
const square = (directions: Example["directions"]): Example => ({
  length: 2,
  power: 2,
  amplitude: 16,
  directions,
});
const constant = square([
  { order: 1.8, left: () => 3, right: () => 5 },
  { order: 1.6, left: () => 2, right: () => 7 },
]);
const variable = square([
  {
    order: 1.8,
    left: (x, y) => gamma(1.2) * (1 + x) ** 1.8 * (1 + y) ** 2,
    right: (x, y) => gamma(1.2) * (3 - x) ** 1.8 * (3 - y) ** 2,
  },
  {
    order: 1.6,
    left: (x, y) => gamma(1.4) * (1 + x) ** 2 * (1 + y) ** 1.6,
    right: (x, y) => gamma(1.4) * (3 - x) ** 2 * (3 - y) ** 1.6,
  },
]);

// The paper prints the first rate; the rest are its formulas, maximised with SciPy.
it.each([
  [0, 1, 1.172104, 1.081792, 2.315654],
  [0.2598336, 1, 0.942465, 1.333919, 1.735743],
  [0.6857295, 1, 0.595455, 1.916216, 0.949625],
  [1.1927717, 1, 0.235378, 3.078325, 0.291156],
  [0, 10, 1.023598, 3.374431, 1.018881],
  [0, 50, 0.9381, 5.558248, 0.715216],
])("tunes the hyperbola for the sector %f and the window %f", (sector, ratio, ...expected) => {
  const { angle, reach, rate } = tuneHyperbola(sector, ratio);
  expectWithin(maxDifference([angle, reach, rate], expected), 0, 1e-5);
});

it.each([
  [1, 64, 8, 2.67e-3, sectorOf(1.5), lopsided(1.5)],
  [1, 1024, 6, 5.42e-5, sectorOf(1.8), lopsided(1.8)],
  [2, 256, 4, 2.85e-3, 0, vanishingCoefficients(1.8)],
  [3, 64, 4, 3.77e-2, 0.3836, constant],
  [4, 64, 3, 2.5e-2, 0, variable],
])("gives the error of table %i with %i intervals", (_, intervals, nodes, error, sector, example) => {
  const { problem, exact } = fractionalProblem(example, intervals);
  const { values } = evolve(problem, 1, { method: "hyperbola", sector, nodes, check: false });
  expectRelative(maxDifference(values, exact), error, 0.01);
});

it("converges at the rate of figure 1, and over a window", () => {
  const { problem } = fractionalProblem(lopsided(1.8), 64);
  const sector = sectorOf(1.8);
  const exact = denseSolution(problem, 1);
  for (const nodes of [2, 4, 8, 12]) {
    const { values } = evolve(problem, 1, { method: "hyperbola", sector, nodes, check: false });
    expectWithin(maxDifference(values, exact), 0, Math.exp(-tuneHyperbola(sector, 1).rate * nodes));
  }
  const times = [0.1, 0.4, 1];
  const window = evolve(problem, times, { method: "hyperbola", sector, nodes: 20, absoluteTolerance: 1e-8 });
  expect(window).toMatchObject({ converged: true, factorizations: 20 });
  for (const [k, t] of times.entries())
    expectWithin(maxDifference(window.snapshots[k], denseSolution(problem, t)), 0, 1e-8);
});
