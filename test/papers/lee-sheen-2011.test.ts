// Lee and Sheen, "Numerical approximation of option pricing model under jump diffusion using the Laplace
// transformation method" (2011). The L2 error is that of the piecewise linear solution.
import { type FiniteElementSettings, price } from "bromwich/finance";
import { expect, it } from "vitest";
import { gradedHyperbolaRule } from "../../src/contour/hyperbola.js";
import { gaussLegendre } from "../../src/core/gauss.js";
import type { Contract } from "../../src/finance/schemes/contract.js";
import { elementSystem } from "../../src/finance/schemes/jump/elements.js";
import { equationOf } from "../../src/finance/schemes/jump/equation.js";
import { gradedRule } from "../../src/finance/schemes/jump/hyperbola.js";
import { solveMesh } from "../../src/finance/schemes/jump/solve.js";
import { expectRelative, expectWithin, maxAbs, maxDifference } from "../support/numbers.js";
import { atTheMoney, evenly, merton, onNodes } from "../support/schemes.js";

const put = atTheMoney("put", 100, 1, merton(0.3, 0.5, 0, 0.35), 0.03);
const PAPER = {
  method: "finite-elements",
  domain: [-5, 5],
  integrator: "graded-hyperbola",
  nodes: 15,
} as const;

function equationAt(nodes: number[]) {
  const points = nodes.map((x) => ({ spot: Math.exp(x * (1 - 1e-15)), strike: 1, expiry: 1, variance: 0 }));
  const terms = { payoff: "put", barrier: undefined, model: put.model, rate: 0.03, dividend: 0 } as const;
  const contract: Contract = { ...terms, points, scale: 1, expiry: 1, unit: 100, allowed: 1e-7, bump: 1 };
  return equationOf(contract);
}

const gauss = gaussLegendre(4, 0, 1);
const seriesByMesh = new Map<number, Float64Array>();

/** It goes below `price`, which would move the nodal values into their bounds of no arbitrage. */
function l2Error(intervals: number, more: Partial<FiniteElementSettings>): number {
  const [nodes, gap] = [evenly(-5, 5, intervals), 10 / intervals];
  const [equation, settings] = [equationAt(nodes), { ...PAPER, intervals, ...more }];
  const { quotes } = solveMesh(equation, elementSystem(equation, settings, 1), settings, () => {});
  const inside = nodes.slice(0, -1).flatMap((x) => [...gauss.nodes].map((share) => x + gap * share));
  const series = seriesByMesh.get(intervals) ?? onNodes(put, {}, inside).surface.prices;
  seriesByMesh.set(intervals, series);
  const squares = series.map((exact, k) => {
    const [cell, share] = [k >> 2, gauss.nodes[k % 4]];
    const linear = 100 * (quotes[cell].price * (1 - share) + quotes[cell + 1].price * share);
    return gap * gauss.weights[k % 4] * (linear - exact) ** 2;
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square));
}

it("has the series value", () => expectWithin(price(put).price, 13.3615616798972, 1e-12));

it.each([
  [
    "interpolated",
    [1.491, 0.4115, 0.1052, 0.02645, 0.006622, 0.001656, 0.0004141, 0.0001036],
    [0.6955, 0.1797, 0.05755, 0.0146, 0.00368, 0.0009215, 0.0002305, 5.76e-5],
  ],
  [
    "midpoint",
    [2.149, 0.4314, 0.1068, 0.02665, 0.006661, 0.001665, 0.0004161, 0.000104],
    [3.602, 0.7427, 0.1857, 0.04648, 0.01167, 0.002918, 0.0007295, 0.0001823],
  ],
] as const)("reproduces the table for the %s rule", (jumpRule, l2, largest) => {
  for (let k = 0; k < l2.length; k++) {
    const [intervals, share] = [16 << k, k < 2 ? 0.03 : 0.01];
    expectRelative(l2Error(intervals, { jumpRule }), l2[k], share);
    const { surface } = onNodes(put, { ...PAPER, intervals, jumpRule }, evenly(-5, 5, intervals));
    expectRelative(surface.error, largest[k], share);
  }
});

it.each([
  [3, 13.47594, 12.41899, 0.16501, 0.653],
  [6, 26.95187, 24.83798, 0.09385, 1.561e-2],
  [9, 40.42781, 37.25697, 0.06809, 3.636e-4],
  [12, 53.90374, 49.67596, 0.0543, 1.2e-4],
  [15, 67.37968, 62.09495, 0.04556, 1.04e-4],
])("reproduces table 3 for %i nodes", (nodes, gamma, nu, tau, error) => {
  const published = gradedHyperbolaRule({ gamma, nu, sigma: 0.42126, tau }, nodes).nodes;
  const found = gradedRule(equationAt([0]), nodes).nodes;
  expectRelative(found[0], gamma - nu, 1e-4);
  expectWithin(maxDifference(found, published), 0, 2e-4 * maxAbs(published));
  expectRelative(l2Error(2048, { jumpRule: "midpoint", nodes }), error, 0.01);
});

it("needs no more than the 13 iterations of table 4", () => {
  // The paper stops at a change of 1e-5 in a transform whose norm is at most 400.
  const { iterations } = price(put, { ...PAPER, intervals: 1024, iterationTolerance: 1e-5 / 400 });
  expect(iterations).toBeGreaterThan(4);
  expect(iterations).toBeLessThanOrEqual(13);
});

it("prices the knock-in put of example 5.2", () => {
  const gap = Math.log(1.25) / 23;
  const option = { ...put.option, barrier: { type: "down-in", level: 80 } } as const;
  const mesh = { domain: [-515 * gap, 515 * gap], intervals: 1030, check: false };
  const { surface } = price({ ...put, option }, { ...PAPER, ...mesh, surface: { spots: [90, 100, 120] } });
  // From an independent spectral solve.
  expectWithin(maxDifference(surface?.prices ?? [], [17.546248, 12.688318, 6.466282]), 0, 5e-4);
});

it("applies the jumps the right way round", () => {
  const skewed = { ...put, model: merton(0.3, 0.5, -0.4, 0.35) };
  expectWithin(onNodes(skewed, { ...PAPER, intervals: 512 }, evenly(-5, 5, 512)).surface.error, 0, 1.5e-3);
});

it("is more accurate by extrapolation from 256 and 512 intervals than with 2048", () => {
  const { surface } = onNodes(put, { ...PAPER, intervals: 256, extrapolate: true }, evenly(-5, 5, 256));
  expectWithin(surface.error, 0, 5e-6);
});

it.each([
  [50, 0],
  [20, -0.3],
])("falls back on GMRES where the splitting diverges: %i jumps a year of mean %f", (rate, mean) => {
  const result = price({ ...put, model: merton(0.3, rate, mean, 0.35) }, { method: "finite-elements" });
  expect(result.converged).toBe(true);
  expect(result.iterations).toBeLessThan(100);
});
