// Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations" (2016), tables 1 to 4.
// The larger rows are in bench/suites/fractional-schemes.js.
import { type FractionalProblem, fractionalDiffusion } from "bromwich/fractional";
import { expect, it } from "vitest";
import { tuneHyperbola } from "../../src/contour/hyperbola.js";
import exact from "../fractional/schemes.json";
import { constantSquare, lopsided, rowsOf, run, vanishing, variableSquare } from "../support/fractional.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import paper from "./pang-sun-2016.json";

const method = "hyperbola";
const rows = [paper.table1, paper.table2, paper.table3, paper.table4].flatMap((table, k) =>
  rowsOf(table).map((row) => {
    const problem: FractionalProblem = [lopsided(row.order), vanishing(1.8), constantSquare, variableSquare][
      k
    ];
    return { table: k + 1, intervals: row.intervals, problem, row };
  }),
);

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

it.each(rows.filter(({ table, intervals }) => table <= 2 || intervals <= 64))(
  "table $table, the contour: $intervals intervals",
  ({ table, intervals, problem, row }) => {
    const { error, iterations } = run(problem, { method, intervals, nodes: row.nodes, sector: "mean" });
    expectRelative(error, row.error, 0.01);
    expectWithin(iterations, row.iterations, table <= 2 ? 1 : 2);
  },
);

it.each(rows.filter(({ table, intervals }) => intervals <= [512, 256, 64, 64][table - 1]))(
  "table $table, implicit Euler: $intervals intervals",
  ({ table, intervals, problem, row }) => {
    const settings = {
      method: "implicit-euler",
      intervals,
      steps: row.steps,
      solverTolerance: 1e-8,
    } as const;
    const { error, iterations } = run(problem, settings);
    expectRelative(error, row.eulerError, 0.01);
    expectWithin(iterations, row.eulerIterations, table <= 2 ? 1 : 2);
  },
);

it("converges at the rate of figure 1", () => {
  const { rate } = tuneHyperbola(0.2598336, 1);
  for (const nodes of [2, 4, 8, 12]) {
    const { values } = run(lopsided(1.8), { method, intervals: 64, nodes, solverTolerance: 1e-13 });
    expectWithin(maxDifference(values, exact.lopsided[2]), 0, Math.exp(-rate * nodes));
  }
});

it("serves a window of times with one set of solves", () => {
  const settings = { method, intervals: 64, nodes: 20, absoluteTolerance: 1e-8, tolerance: 0 } as const;
  const result = fractionalDiffusion(lopsided(1.8), [0.1, 0.4, 1], settings);
  expect(result).toMatchObject({ converged: true, solves: 20 });
  for (const [k, values] of result.snapshots.entries())
    expectWithin(maxDifference(values, exact.lopsided[k]), 0, 1e-8);
});

it("flags the sector of the mean coefficients near order 1, where the widest one serves", () => {
  const [left, right] = [(x: number) => Number(x < 1), (x: number) => Number(x >= 1)];
  const problem = { order: 1.1, domain: [0, 2], left, right, initial: "exp(-((x-0.6)/0.05)^2)" };
  const settings = { method, intervals: 127, tolerance: 1e-3, preconditioner: "auto" } as const;
  const mean = fractionalDiffusion(problem, 0.3, { ...settings, sector: "mean", nodes: 4 });
  expect(mean).toMatchObject({ converged: false, warnings: [expect.stringContaining("raise sector")] });
  expect(maxDifference(mean.values, exact.split[0])).toBeGreaterThan(0.01);
  expectRelative(mean.error, maxDifference(mean.values, exact.split[0]), 0.01);
  const widest = fractionalDiffusion(problem, 0.3, { ...settings, tolerance: 1e-8 });
  expect(widest.converged).toBe(true);
  expectWithin(maxDifference(widest.values, exact.split[0]), 0, 1e-8);
});
