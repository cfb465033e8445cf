// Zhang, Sun and Pang, "Fast numerical solution for fractional diffusion equations by exponential quadrature
// rule" (2015), tables 1 to 4. The larger rows are in bench/suites/fractional-schemes.js.
import { fractionalDiffusion } from "bromwich/fractional";
import { evolve } from "bromwich/pde";
import { expect, it } from "vitest";
import exact from "../fractional/schemes.json";
import { rowsOf, run, uniform, vanishing, vanishingSquare } from "../support/fractional.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import paper from "./zhang-sun-pang-2015.json";

const method = "exponential-quadrature";
const rows = [paper.table1, paper.table2, paper.table3, paper.table4].flatMap((table, k) =>
  rowsOf(table).map((row) => ({
    table: k + 1,
    intervals: row.intervals,
    problem: [uniform, vanishing(1.3), vanishing(1.3), vanishingSquare][k],
    weights: k === 2 ? ("spline" as const) : ("grunwald" as const),
    share: k === 2 ? 0.01 : 0.001,
    row,
  })),
);

it.each(rows.filter(({ table, intervals }) => intervals <= [4096, 1024, 256, 64][table - 1]))(
  "table $table, the quadrature rule: $intervals intervals",
  ({ intervals, problem, weights, share, row }) => {
    const { error } = run(problem, { method, form: "paper", intervals, weights, steps: 1 / row.step });
    expectRelative(error, row.error, share);
  },
);

it.each(rows.filter(({ table, intervals }) => intervals <= [512, 512, 64, 64][table - 1]))(
  "table $table, implicit Euler: $intervals intervals",
  ({ intervals, problem, weights, share, row }) => {
    const { error } = run(problem, { method: "implicit-euler", intervals, weights, steps: row.steps });
    expectRelative(error, row.eulerError, share);
  },
);

const PULSE = "exp(-((x-1)/0.1)^2)";

it("flags the paper's form at small diffusion, and cures it by augmenting", () => {
  const problem = {
    order: 1.5,
    domain: [0, 2],
    left: 1e-3,
    right: 1e-3,
    initial: PULSE,
    source: `exp(-t)*${PULSE}`,
  };
  const settings = { method, intervals: 128, steps: 16 } as const;
  const bare = fractionalDiffusion(problem, 1, { ...settings, form: "paper" });
  expect(bare).toMatchObject({ converged: false, warnings: [expect.stringContaining('form "augmented"')] });
  expect(maxDifference(bare.values, exact.slow[0])).toBeGreaterThan(1e-3);
  const cured = fractionalDiffusion(problem, 1, settings);
  expect(cured).toMatchObject({ converged: true, steps: 16 });
  expectWithin(maxDifference(cured.values, exact.slow[0]), 0, 1e-6);
});

it("flags 7 Arnoldi steps on a drifting pulse, and cures it by adapting them", () => {
  const problem = { order: 1.2, domain: [0, 2], left: 1, initial: PULSE };
  const settings = { method, intervals: 128, steps: 1 } as const;
  const bare = fractionalDiffusion(problem, 1, { ...settings, form: "paper" });
  expect(bare).toMatchObject({ converged: false, warnings: [expect.stringContaining("krylovSteps")] });
  expect(maxDifference(bare.values, exact.drifting[0])).toBeGreaterThan(1e-4);
  for (const cure of [{}, { form: "paper", krylovSteps: 25, solverTolerance: 1e-11 }] as const) {
    const cured = fractionalDiffusion(problem, 1, { ...settings, ...cure });
    expect(cured.converged).toBe(true);
    expectWithin(maxDifference(cured.values, exact.drifting[0]), 0, 1e-7);
  }
});

it("keeps second order with spline weights where their fourth differences would cancel", () => {
  const settings = {
    method: "hyperbola",
    weights: "spline",
    preconditioner: "auto",
    tolerance: 1e-10,
  } as const;
  const [coarse, fine] = [512, 4096].map(
    (intervals) => run(vanishing(1.3), { ...settings, intervals }).error,
  );
  expectRelative(coarse / fine, 64, 0.1);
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
