// Ngounda, Patidar and Pindza, "Contour integral method for European options with jumps" (2013). Errors are
// the largest over the nodes, against Merton's series. Single values are from that series at 30 digits.
import { type ChebyshevSettings, type PricingProblem, price } from "bromwich/finance";
import { expect, it } from "vitest";
import { chebyshevPoints } from "../../src/linalg/chebyshev.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import { atTheMoney, evenly, merton, onNodes } from "../support/schemes.js";

const call = atTheMoney("call", 10, 0.25, merton(0.2, 0.1, 0, 0.3), 0.02);
const put = atTheMoney("put", 10, 0.25, call.model, 0.02);
const PAPER = { method: "chebyshev", breaks: [], jumpRule: "clenshaw-curtis" } as const;

function errorsOf(
  problem: PricingProblem,
  domain: number[],
  degree: number,
  more: Partial<ChebyshevSettings>,
) {
  const nodes = [...chebyshevPoints(degree, domain[0], 0), ...chebyshevPoints(degree, 0, domain[1])];
  const { surface } = onNodes(problem, { ...PAPER, domain, degree, ...more }, nodes);
  const exact = onNodes(problem, {}, nodes).surface;
  return {
    price: surface.error,
    delta: maxDifference(surface.deltas, exact.deltas),
    gamma: maxDifference(surface.gammas, exact.gammas),
  };
}

it("beats table 2, down to the error of its boundary value", () => {
  const errorAt = (degree: number) => errorsOf(call, [-2, 1.5], degree, { nodes: 20 }).price;
  expectWithin(errorAt(20), 0, 1.3e-3);
  expectWithin(errorAt(35), 0, 1.31e-5);
  expectRelative(errorAt(50), 1.12e-7, 0.05);
});

it("reaches the published accuracy on a wider domain", () => {
  for (const problem of [call, put])
    expectWithin(errorsOf(problem, [-2.5, 2.5], 50, { nodes: 14 }).price, 0, 1e-9);
  const errors = errorsOf(call, [-2.5, 2.5], 70, { nodes: 14 });
  expectWithin(errors.price, 0, 3.19e-10);
  expectWithin(errors.delta, 0, 1e-9);
  expectWithin(errors.gamma, 0, 1e-7);
});

it("gives the price and the Greeks at the money", () => {
  const settings = { ...PAPER, domain: [-2.5, 2.5], degree: 70, nodes: 14, tolerance: 1e-8 };
  const result = price(call, settings);
  const found = [result.price, price(put, settings).price, result.delta, result.gamma];
  expectWithin(
    maxDifference(found, [0.445140437991, 0.395265229918, 0.537529899113, 0.390214753995]),
    0,
    1e-8,
  );
  expect(result.converged).toBe(true);
});

it("reproduces the figures", () => {
  const errors = errorsOf({ ...call, model: merton(0.2, 0.5, 0, 0.2) }, [-3, 1.5], 50, { nodes: 20 });
  expectWithin(errors.price, 0, 1e-8);
  expectWithin(errors.delta, 0, 5e-8);
  expectWithin(errors.gamma, 0, 1e-4);
});

it("gains a digit with each node of the hyperbola", () => {
  for (const nodes of [4, 6, 8, 10]) {
    expectWithin(Math.log10(errorsOf(call, [-2.5, 2.5], 50, { nodes }).price / 2), 2 - nodes, 0.3);
  }
});

it.each([
  [180, 2e-3],
  [900, 5e-5],
])("has the baseline of table 1 with %i intervals", (intervals, bound) => {
  const settings = {
    method: "central-differences",
    domain: [-2, 1.5],
    intervals,
    nodes: 20,
    smoothing: false,
  } as const;
  expectWithin(onNodes(call, settings, evenly(-2, 1.5, intervals)).surface.error, 0, bound);
});

it("has the baseline of table 2, which Crank-Nicolson limits", () => {
  expectWithin(errorsOf(call, [-2, 1.5], 35, { integrator: "crank-nicolson", steps: 380 }).price, 0, 1.31e-4);
});

it("says that narrow jumps defeat the paper's rule, and Gauss's rule cures it", () => {
  const narrow = { ...call, model: merton(0.2, 1, 0, 0.01) };
  const settings = { ...PAPER, domain: [-2, 2], degree: 50, tolerance: 1e-8 };
  expect(price(narrow, settings)).toMatchObject({
    converged: false,
    warnings: [expect.stringContaining("narrower")],
  });
  expect(price(narrow, { ...settings, jumpRule: "gauss" }).converged).toBe(true);
});

it("needs more subdomains at a short expiry, and has them by default", () => {
  const short = { ...call, option: { ...call.option, expiry: 0.001 } };
  expect(price(short, { ...PAPER, domain: [-2.5, 2.5], degree: 50, tolerance: 1e-8 }).converged).toBe(false);
  expect(price(short, { method: "chebyshev", degree: 24, tolerance: 1e-8 }).converged).toBe(true);
});
