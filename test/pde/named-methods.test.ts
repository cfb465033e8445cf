import { dense } from "bromwich/linalg";
import { type EvolveSettings, evolve } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import {
  blackScholesCall,
  constantBands,
  denseSolution,
  heatMatrix,
  vectorOf,
} from "../support/evolution.js";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";

const call = blackScholesCall(0.06, 0.2);
const prices = [0.25, 1].map((t) => denseSolution(call, t));

describe.each<EvolveSettings>([
  { method: "parabola" },
  { method: "parabola", implementation: "krylov" },
  { method: "hyperbola" },
  { method: "sheen-sloan-thomee" },
  { method: "ellipse" },
  { method: "exponential-quadrature" },
  { method: "exponential-quadrature", form: "paper" },
])("%o", (settings) => {
  it("chooses its own parameters for Black-Scholes", () => {
    const result = evolve(call, [0.25, 1], settings);
    expect(result).toMatchObject({ converged: true, method: settings.method });
    for (const k of [0, 1])
      expectWithin(maxDifference(result.snapshots[k], prices[k]), 0, result.errors[k] + 1e-10);
  });

  it("takes a mass matrix, and forcing with a power and a complex rate", () => {
    const [matrix, mass, shape] = [heatMatrix(9), constantBands(9, 1, 4, 1), vectorOf(9, (i) => 1 + i)];
    const [stiff, weighted] = [matrix.multiply(shape), mass.multiply(shape)];
    const rate = { re: -1, im: 2 };
    const slope = [...weighted].flatMap((entry, i) => [-entry - stiff[i], 2 * entry]);
    const forcing = [
      { vector: weighted, rate },
      { vector: slope, rate, power: 1 },
    ];
    const result = evolve({ matrix, mass, initial: new Float64Array(9), forcing }, 1, {
      ...settings,
      tolerance: 1e-6,
    });
    expect(result.converged).toBe(true);
    expectWithin(
      maxDifference(
        result.values,
        shape.map((entry) => (entry * Math.cos(2)) / Math.E),
      ),
      0,
      2e-6,
    );
  });

  it("solves a complex system", () => {
    const { values, converged } = evolve(
      { matrix: dense([[-1, 2]], { complex: true }), initial: [Math.E] },
      1,
      settings,
    );
    expect(converged).toBe(true);
    expectWithin(maxDifference(values, [Math.cos(2), Math.sin(2)]), 0, 1e-8);
  });

  it("says that it is unchecked when the check is off", () => {
    expect(evolve(call, 1, { ...settings, check: false })).toMatchObject({
      converged: false,
      error: Infinity,
      warnings: [expect.stringContaining("unchecked")],
    });
  });
});

it.each<EvolveSettings>([
  { method: "parabola", vertex: 0, curvature: Infinity },
  { method: "hyperbola", sector: 0 },
  { method: "sheen-sloan-thomee", nodes: 80 },
  { method: "ellipse", right: 0.1, height: 1 },
])("does not converge on a contour that misses an oscillation: %o", (settings) => {
  const result = evolve(
    {
      matrix: [
        [-1, 0, 0],
        [0, 0, 500],
        [0, -500, 0],
      ],
      initial: [1, 0, 1e-3],
    },
    1,
    settings,
  );
  expect(result).toMatchObject({
    converged: false,
    warnings: [expect.stringContaining("misses part of the spectrum")],
  });
  expectRelative(result.error, 1e-3 * Math.abs(Math.cos(500)), 0.01);
});

it("fits a function of time for a contour", () => {
  const forcing = (t: number) => [1 / (1 + t), Math.exp(-t * t)];
  const problem = {
    matrix: [
      [-2, 1],
      [1, -2],
    ],
    initial: [1, 0],
    forcing,
  };
  const result = evolve(problem, 2, { method: "hyperbola", tolerance: 1e-5 });
  expect(result.converged).toBe(true);
  expect(result.misfit).toBeLessThan(1e-4);
  expectWithin(maxDifference(result.values, evolve(problem, 2).values), 0, 1e-5);
});

it("explains a solve at an eigenvalue", () => {
  const result = evolve({ matrix: [[0]], initial: [1], forcing: 1 }, 1, {
    method: "parabola",
    implementation: "krylov",
  });
  expect(result).toMatchObject({ converged: false, warnings: [expect.stringContaining("at an eigenvalue")] });
});

it.each<[EvolveSettings, RegExp]>([
  [{ method: "parabola", nodes: 0 }, /settings.nodes/],
  [{ method: "parabola", curvature: -1 }, /settings.curvature/],
  [{ method: "hyperbola", sector: 2 }, /settings.sector/],
  [{ method: "sheen-sloan-thomee", tau: 0 }, /settings.tau/],
  [{ method: "sheen-sloan-thomee", richardson: {} }, /richardson.spectrum/],
  [{ method: "ellipse", left: 1, right: 0 }, /settings.right/],
  [{ method: "exponential-quadrature", krylovSteps: 7 }, /form "paper"/],
])("refuses %o", (settings, message) => {
  expectError(() => evolve(call, 1, settings), "INVALID_ARGUMENT", message);
});
