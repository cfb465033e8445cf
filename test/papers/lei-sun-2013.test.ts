// Lei and Sun, "A circulant preconditioner for fractional diffusion equations" (2013), tables 1 and 2:
// implicit Euler, each step solved by CGNR from zero. The larger rows are in bench/suites/fractional-schemes.js.
import { expect, it } from "vitest";
import { pulse, type Row, rowsOf, run, vanishing } from "../support/fractional.js";
import { expectRelative, expectWithin } from "../support/numbers.js";
import paper from "./lei-sun-2013.json";

const method = "implicit-euler";
const CIRCULANTS = ["strang", "chan"] as const;

const upTo = (most: Record<number, number>) => (row: Row) => row.intervals <= most[row.order];

it.each(rowsOf(paper.table1).filter(upTo({ 1.2: 128, 1.5: 256, 1.8: 128 })))(
  "table 1: order $order, $intervals intervals",
  ({ order, intervals, steps, ...published }) => {
    const settings = { method, intervals, steps, solver: "cgnr" } as const;
    for (const preconditioner of CIRCULANTS)
      expectWithin(
        run(pulse(order), { ...settings, preconditioner }).iterations,
        published[preconditioner],
        0.5,
      );
    expectRelative(
      run(pulse(order), { ...settings, preconditioner: "none" }).iterations,
      published.none,
      0.02,
    );
  },
);

// The printed counts are higher than those of the cycle that the paper cites.
it.each(rowsOf(paper.table1).filter(({ intervals }) => intervals === 64))(
  "table 1 bounds the multigrid cycles: order $order",
  ({ order, intervals, steps, cycles }) => {
    expect(run(pulse(order), { method, intervals, steps, solver: "multigrid" }).iterations).toBeLessThan(
      cycles,
    );
  },
);

it.each(rowsOf(paper.table2).filter(upTo({ 1.2: 128, 1.5: 128, 1.8: 512 })))(
  "table 2: order $order, $intervals intervals",
  ({ order, intervals, steps, ...published }) => {
    const settings = { method, intervals, steps } as const;
    for (const preconditioner of CIRCULANTS) {
      const { error, iterations } = run(vanishing(order), { ...settings, solver: "cgnr", preconditioner });
      expectRelative(error, published.error, 5e-4);
      expectWithin(iterations, published[preconditioner], 0.5);
    }
    expectWithin(
      run(vanishing(order), { ...settings, solver: "multigrid" }).iterations,
      published.cycles,
      0.5,
    );
  },
);

it.each(rowsOf(paper.table2).filter(({ intervals }) => intervals <= 128))(
  "table 2 with no preconditioner: order $order, $intervals intervals",
  ({ order, intervals, steps, none }) => {
    const settings = { method, intervals, steps, solver: "cgnr", preconditioner: "none" } as const;
    expectRelative(run(vanishing(order), settings).iterations, none, 0.02);
  },
);
