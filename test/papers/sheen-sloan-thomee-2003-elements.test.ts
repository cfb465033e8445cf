// Sheen, Sloan and Thomée, "A parallel method for time discretization of parabolic equations based on Laplace
// transformation and quadrature" (2003), examples 3 to 5, with the errors of its tables 8 to 11.
import { heat } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { between } from "../pde/elements.js";
import { expectRelative, expectWithin } from "../support/numbers.js";
import tables from "./sheen-sloan-thomee-2003-elements.json";

const { PI, cos, exp, sin } = Math;
const { times } = tables;
const SQUARE = [
  [0, PI],
  [0, PI],
];
const RULE = { method: "sheen-sloan-thomee", nodes: 20, gamma: 1, nu: 0.5, tau: 0.5, check: false } as const;

/** The largest error at each time over the nodes, the midpoints of the edges and the centres of the cells. */
function errorsOf({ x, y, snapshots }, exact: (x: number, y: number, t: number) => number): number[] {
  const [cells, step] = [x.length - 1, x[1]];
  return snapshots.map((values: Float64Array, k: number) => {
    let worst = 0;
    for (let j = 0; j <= (y ? cells : 0); j += 0.5) {
      for (let i = 0; i <= cells; i += 0.5)
        worst = Math.max(
          worst,
          Math.abs(between(values, cells + 1, i, j) - exact(i * step, j * step, times[k])),
        );
    }
    return worst;
  });
}

describe("example 3: two forced modes on an interval", () => {
  const problem = {
    domain: [0, PI],
    source: "exp(-t)*sin(x) + exp(-2*t)*(2*cos(t) - sin(t))*sin(2*x)",
    initial: "sin(x) + sin(2*x)",
  };
  const exact = (x: number, _: number, t: number) =>
    (1 + t) * exp(-t) * sin(x) + cos(t) * exp(-2 * t) * sin(2 * x);

  it.each(tables.table8)("gives table 8 with $cells cells", ({ cells, errors }) => {
    const found = errorsOf(heat(problem, times, { ...RULE, gamma: 0.5, intervals: cells }) as never, exact);
    for (const [k, published] of errors.entries()) expectRelative(found[k], published, 0.01);
  });
});

describe("example 4: a source that does not separate", () => {
  const exact = (x: number, y: number, t: number) => (sin(x) * sin(y)) / (1 + x * y + t);
  const source = `sin(x)*sin(y)*(2 - (1 + 2*(x^2 + y^2)/(1 + x*y + t))/(1 + x*y + t))/(1 + x*y + t)
    + 2*(y*cos(x)*sin(y) + x*sin(x)*cos(y))/(1 + x*y + t)^2`;
  const problem = { domain: SQUARE, source, initial: "sin(x)*sin(y)/(1 + x*y)" };

  // Tables 9 and 10, for the Laguerre and the Prony fit, are the same: the fit is below the error of the grid.
  // The column for 160 cells is in bench/suites/heat.js.
  it.each(tables.table9)("gives tables 9 and 10 with $cells cells", ({ cells, errors }) => {
    const found = errorsOf(heat(problem, times, { ...RULE, intervals: cells }) as never, exact);
    for (const [k, published] of errors.entries()) expectRelative(found[k], published, 0.02);
  });
});

describe("example 5: a source with no known solution", () => {
  const problem = { domain: SQUARE, source: (x: number, y: number, t: number) => 1 / (1 + x * y + t * t) };
  // By Chebyshev collocation and Duhamel's integral, in an independent program.
  const CENTRE = 0.181601557327;
  let reference: Float64Array[];

  /**
   * The paper's errors are distances from its own rule with 80 nodes on 160 cells, which is still off at early
   * times. That quadrature error hardly depends on the grid, so it is taken from a coarser one.
   */
  function paperReference(): Float64Array[] {
    const [fine, coarse] = [160, 20].map(
      (intervals) => heat(problem, times, { intervals, tolerance: 1e-6 }).snapshots,
    );
    const { snapshots } = heat(problem, times, { ...RULE, nodes: 80, intervals: 20 });
    return fine.map((values, k) => {
      const offset = snapshots[k].map((value, i) => value - coarse[k][i]);
      return values.map((value, i) => value + between(offset, 21, (i % 161) / 8, Math.floor(i / 161) / 8));
    });
  }

  it.each(tables.table11)("is no worse than table 11 with $cells cells", ({ cells, errors }) => {
    reference ??= paperReference();
    const { snapshots } = heat(problem, times, { ...RULE, intervals: cells });
    const share = cells / 160;
    for (const [k, published] of errors.entries()) {
      let worst = 0;
      for (let j = 0; j <= 160; j++) {
        for (let i = 0; i <= 160; i++)
          worst = Math.max(
            worst,
            Math.abs(between(snapshots[k], cells + 1, i * share, j * share) - reference[k][161 * j + i]),
          );
      }
      expect(worst, `t = ${times[k]}`).toBeLessThanOrEqual(1.01 * published);
    }
    if (cells === 80) expectWithin(snapshots[times.indexOf(1)][40 * 82], CENTRE, 2e-4);
  });

  it("is within its error at the centre when it chooses the grid", () => {
    const { values, error, converged } = heat(problem, 1, { tolerance: 1e-3, maxIntervals: 64 });
    expect(converged).toBe(true);
    expectWithin(values[(values.length - 1) / 2], CENTRE, error);
  });
});
