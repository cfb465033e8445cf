// Lin, Ng and Sun, "A multigrid method for linear systems arising from time-dependent two-dimensional
// space-fractional diffusion equations" (2017). The finer grids are in the benchmark "fractional-multigrid".
import { describe, it } from "vitest";
import { vCycle } from "../../src/fractional/space/multigrid.js";
import { bandedLevel, exactLevel, halved } from "../../src/fractional/space/plane/multigrid.js";
import { planeOf } from "../../src/fractional/space/plane/plane.js";
import { readDoubles, withScratch } from "../../src/wasm/scratch.js";
import { expectRelative, expectWithin, randomVector } from "../support/numbers.js";
import { discretised, type PlaneCase } from "../support/plane.js";
import { runRow } from "../support/plane-examples.js";
import data from "./lin-ng-sun-2017.json";

/** The columns of I − B·A, where B is one cycle on two grids and A = I − L. */
function twoGridMatrix(size: number, orders: number[], weights: PlaneCase["weights"]): Float64Array[] {
  const coefficients = [1, 5, 5, 1].map((value) => () => value);
  const given: PlaneCase = {
    lengths: [1, 1],
    intervals: [size, size],
    orders,
    shape: "rectangle",
    weights,
    coefficients,
  };
  const count = (size - 1) ** 2;
  return withScratch((scratch) => {
    const { sides, ...discretisation } = discretised(given, scratch);
    const matrix = { plane: planeOf(discretisation), sides, z: { re: 1, im: 0 } };
    const fine = bandedLevel(matrix, 1, 1, scratch);
    const cycle = vCycle([fine, exactLevel(halved(matrix, scratch), scratch)], "real", scratch);
    const [zero, image] = [scratch.zeros(count), scratch.doubles(count)];
    return Array.from({ length: count }, (_, j) => {
      fine.writeResidual(zero, scratch.copyIn(new Float64Array(count).fill(1, j, j + 1)), image);
      cycle.solve(image, "real");
      const column = readDoubles(image, count);
      column[j] += 1;
      return column;
    });
  });
}

/** By the power method on M·Mᵀ. */
function twoNorm(columns: Float64Array[]): number {
  let [x, length] = [randomVector(columns.length, 1), 1];
  for (let round = 0; round < 30; round++) {
    const next = new Float64Array(x.length);
    for (const column of columns) {
      let weight = 0;
      for (let i = 0; i < x.length; i++) weight += column[i] * x[i];
      for (let i = 0; i < x.length; i++) next[i] += (weight / length) * column[i];
    }
    [x, length] = [next, Math.hypot(...next)];
  }
  return Math.sqrt(length);
}

function rowOf(table: number, ...orders: number[]) {
  const row = data.rows.find(
    (own) => own.table === table && own.size === 128 && `${own.orders}` === `${orders}`,
  );
  if (row === undefined) throw new Error(`table ${table} has no row for the orders ${orders}`);
  return row;
}

describe("tables 1 and 2", () => {
  it.each(data.twoGrid.filter(({ size }) => size <= 16))(
    "two-grid norms, $weights weights, size $size",
    ({ weights, size, norms }) => {
      for (const [k, orders] of data.twoGridOrders.entries())
        expectWithin(twoNorm(twoGridMatrix(size, orders, weights as PlaneCase["weights"])), norms[k], 0.01);
    },
  );
});

describe("MGMBS(1) at size 128", () => {
  it.each([
    rowOf(3, 1.1, 1.5),
    rowOf(6, 1.75, 1.75),
    rowOf(7, 1.5, 1.5),
    rowOf(9, 1.5, 1.5),
    rowOf(10, 1.9, 1.9),
    rowOf(11, 1.1, 1.5),
    rowOf(11, 1.6, 1.9),
    rowOf(12, 1.75, 1.75),
  ])("table $table, orders $orders", (row) => {
    const { error, iterations } = runRow(row);
    expectWithin(iterations, row.cycles, 1.1);
    if (row.error !== undefined) expectRelative(error, row.error, 0.005);
  });
});

it("takes the iterations of table 5 with GMRES and Strang's circulant", () => {
  const row = rowOf(5, 1.5, 1.5);
  expectWithin(
    runRow(row, { solver: "gmres", preconditioner: "strang" }).iterations,
    row.circulant as number,
    0.1,
  );
});
