// Pang and Sun, "Multigrid method for fractional diffusion equations" (2012), tables 1 and 2: implicit Euler,
// each step solved from the one before. The larger rows are in bench/suites/fractional-schemes.js.
import { it } from "vitest";
import { fromColumns } from "../../src/linalg/small/matrix.js";
import { svd } from "../../src/linalg/small/svd.js";
import { withScratch } from "../../src/wasm/scratch.js";
import exact from "../fractional/schemes.json";
import { growing, rowsOf, run, vanishing } from "../support/fractional.js";
import { columnsOf, lineOf } from "../support/line.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import paper from "./pang-sun-2012.json";

const method = "implicit-euler";
const PLAIN = { solver: "cgnr", preconditioner: "none", start: "previous", relativeTo: "start" } as const;

it.each(rowsOf(paper.table1))("table 1: $intervals intervals", ({ intervals, steps, ...published }) => {
  const { error, iterations } = run(vanishing(1.8), { method, intervals, steps, solver: "multigrid" });
  expectRelative(error, published.error, 5e-4);
  expectWithin(iterations, published.cycles, 0.3);
});

it.each(rowsOf(paper.table1).slice(0, 2))(
  "table 1 by CGNR: $intervals intervals",
  ({ intervals, steps, none }) => {
    expectRelative(run(vanishing(1.8), { method, intervals, steps, ...PLAIN }).iterations, none, 0.02);
  },
);

it.each(rowsOf(paper.table2).filter(({ intervals }) => intervals === 64))(
  "table 2: delta $delta",
  ({ delta, intervals, steps, ...published }) => {
    const { values, iterations } = run(growing(delta), { method, intervals, steps, solver: "multigrid" });
    // The paper's reference is the same scheme with 2048 intervals.
    const finest = exact.growing.find((reference) => reference.delta === delta)?.values ?? [];
    expectRelative(maxDifference(values, finest), published.error, 5e-4);
    expectWithin(iterations, published.cycles, 0.3);
    expectRelative(
      run(growing(delta), { method, intervals, steps, ...PLAIN }).iterations,
      published.none,
      0.02,
    );
  },
);

it.each(rowsOf(paper.table2).filter(({ intervals }) => intervals === 64))(
  "table 2, the condition of the first step: delta $delta",
  ({ delta, intervals, steps, condition }) =>
    withScratch((scratch) => {
      const left = (x: number) => delta * (1 + x * x + steps ** -2);
      const operator = lineOf({ order: 1.5, intervals, left, right: (x) => left(2 - x) }, scratch);
      const entries = columnsOf(operator).flatMap((column, j) =>
        Array.from(column, (entry, i) => Number(i === j) - entry / steps),
      );
      const { values } = svd(fromColumns(intervals - 1, "real", entries, scratch), scratch);
      expectWithin(Math.max(...values) / Math.min(...values), condition, 0.01);
    }),
);
