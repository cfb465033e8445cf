// Sheen, Sloan and Thomée, "A parallel method for time discretization of parabolic equations based on
// Laplace transformation and quadrature" (2003): the scalar examples, the fits and the iterations.
import { Complex } from "bromwich";
import { evolve, type ForcingFit } from "bromwich/pde";
import { expect, it } from "vitest";
import { fitterOf } from "../../src/pde/forcing/fits.js";
import { type Exponential, misfitOf } from "../../src/pde/forcing/fitters.js";
import { plainFactor } from "../../src/pde/methods/richardson.js";
import { withScratch } from "../../src/wasm/scratch.js";
import { constantBands, heatMatrix, vectorOf } from "../support/evolution.js";
import { expectWithin, maxDifference } from "../support/numbers.js";
import published from "./sheen-sloan-thomee-2003.json";

const method = "sheen-sloan-thomee";
const { times } = published;
const f0 = (t: number) => ((1 - t) / (1 + t * t)) ** 2;
const inversePowers = [1, 2, 3].map((power) => (t: number) => (1 + t) ** -power);
const lorentzian = (t: number) => 1 / (1 + t * t);
/** The paper cuts the normal equations off at 1e-15. */
const cutoff = Math.sqrt(1e-15);

function fitOf(f: (t: number) => number, fit: ForcingFit) {
  const sample = (at: Float64Array) => at.map(f);
  const terms = withScratch((scratch) => fitterOf(fit, 4, undefined, scratch)(sample));
  return { terms, misfit: misfitOf(terms, sample, 4) };
}

/** The supremum on the contour of the k-th derivative of the transform of a sum of exponentials. */
function boundOf(terms: Exponential[], k: number) {
  const sizes = vectorOf(200, (j) => {
    const z = new Complex(1 - Math.hypot(j / 100, 0.5), j / 100);
    return terms
      .reduce(
        (sum, { coefficient, rate }) => sum.add(coefficient.div(z.sub(rate).pow(k + 1))),
        new Complex(0),
      )
      .abs();
  });
  return [1, 1, 2, 6, 24][k] * Math.max(...sizes);
}

it.each([
  ...[10, 20, 40, 80].map((nodes, k) => [nodes, 0.5, published.table5[k]] as const),
  ...[40, 80, 40, 80].map((nodes, k) => [nodes, k < 2 ? 0.25 : 1, published.table6[k]] as const),
])("gives the errors of example 1 with %i nodes and tau %f", (nodes, tau, errors) => {
  const problem = { matrix: [[-1]], initial: [0], forcing: { vector: [1], transform: "1/(s+2)" } };
  const { snapshots } = evolve(problem, times, { method, gamma: 0.5, nodes, tau, check: false });
  for (const [k, t] of times.entries()) {
    expectWithin(
      Math.abs(snapshots[k][0] - Math.exp(-t) + Math.exp(-2 * t)),
      errors[k],
      Math.max(0.01 * errors[k], 1e-14),
    );
  }
});

it("fits as well as tables 1 to 4", () => {
  for (const [k, f] of [f0, ...inversePowers, lorentzian].entries()) {
    expectWithin(fitOf(f, { name: "least-squares" }).misfit, 0, published.leastSquares[k]);
    expectWithin(fitOf(f, { name: "least-squares", cutoff }).misfit, 0, 1.5 * published.leastSquares[k]);
  }
  for (const [k, f] of inversePowers.entries()) {
    const { terms, misfit } = fitOf(f, { name: "laguerre" });
    expectWithin(misfit, 0, 1.5 * published.laguerre[k]);
    for (const [order, bound] of published.laguerreBounds[k].entries())
      expectWithin(boundOf(terms, order), bound, 0.02);
    expectWithin(fitOf(f, { name: "prony" }).misfit, 0, 1.5 * published.prony[k]);
  }
  for (const [k, terms] of [8, 12, 16].entries()) {
    expectWithin(fitOf(lorentzian, { name: "prony", terms }).misfit, 0, 1.5 * published.pronyByTerms[k]);
  }
});

it("gives the errors of example 2, and reports them", () => {
  const problem = { matrix: [[-1]], initial: [1], forcing: f0 };
  for (const [row, nodes] of [10, 20, 40, 80].entries()) {
    const { snapshots, errors } = evolve(problem, times, {
      method,
      nodes,
      fit: { name: "least-squares", cutoff },
    });
    for (const [k, t] of times.entries()) {
      const error = Math.abs(snapshots[k][0] - lorentzian(t));
      expectWithin(error, published.table7[row][k], 0.15 * published.table7[row][k]);
      expectWithin(errors[k], error, 1e-9);
    }
  }
  const late = times.filter((t) => t >= 1);
  const result = evolve(problem, late, { method, nodes: 40, absoluteTolerance: 1e-5 });
  expect(result.converged).toBe(true);
  expectWithin(
    maxDifference(
      result.snapshots.map(([u]) => u),
      late.map(lorentzian),
    ),
    0,
    1e-5,
  );
});

it("takes the best factor for the plain iteration", () => {
  for (const z of [new Complex(0.5), new Complex(-3, 4), new Complex(-20, 21), new Complex(-3, -4)]) {
    const radius = (alpha: Complex) =>
      Math.max(...[1, 50].map((value) => alpha.mul(z.add(value)).sub(1).abs()));
    const best = plainFactor(z, [1, 50]);
    expect(radius(best)).toBeLessThan(1);
    for (let k = 0; k < 8; k++)
      expect(radius(best.mul(new Complex(0, k).exp().div(1000).add(1)))).toBeGreaterThan(radius(best));
  }
});

it("solves by either iteration as it does by factoring", () => {
  const problem = {
    matrix: heatMatrix(7),
    mass: constantBands(7, 1, 4, 1),
    initial: vectorOf(7, (i) => i),
    forcing: 1,
  };
  const direct = evolve(problem, 2, { method, check: false });
  const preconditioner = constantBands(7, -64, 128, -64);
  for (const richardson of [{ spectrum: [1.6, 128] }, { preconditioner, norm: 0.7 }]) {
    const result = evolve(problem, 2, { method, richardson, check: false });
    expect(result.factorizations).toBe(0);
    expectWithin(maxDifference(result.values, direct.values), 0, 1e-8);
  }
  expect(
    evolve(problem, 2, { method, nodes: 20, tolerance: 1e-3, richardson: { spectrum: [1, 2] } }).converged,
  ).toBe(false);
});
