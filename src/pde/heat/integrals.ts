/**
 * Integrals against the hat functions, one row of cells at a time, so that nothing as large as the grid is
 * held. All cells share one table of hat values at their points, which makes a row a matrix product.
 */
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, withScratch, writeDoubles } from "../../wasm/scratch.js";
import type { Direction } from "./mesh.js";

/** A hat function at a point: its value, and its slopes along x and y. */
export type Hat = readonly [number, number, number];

export interface Integrands {
  /** The number of functions that are sampled. */
  readonly count: number;
  /** Whether they are the same on every line. */
  readonly uniform: boolean;
  /** Writes each function at the points of the line at height `y`. */
  sample(out: readonly Float64Array[], y: number): void;
  /** What function `k` is multiplied by. A load has no `trial`. */
  factor(k: number, test: Hat, trial: Hat): number;
}

/** A node and its neighbours. The one at (dx, dy) has the number 3·(dy + 1) + dx + 1, or dx + 1 on an interval. */
export function stencilSize(across: Direction): number {
  return across.nodes === 1 ? 3 : 9;
}

/**
 * Hands over each row of nodes in turn. Integral `s` of node `i` is double s·`along.nodes` + i of the row: a load
 * has one integral, and a matrix one for each node of the stencil.
 */
export function integrateRows(
  kind: "load" | "matrix",
  along: Direction,
  across: Direction,
  integrands: Integrands,
  take: (j: number, row: Pointer) => void,
): void {
  const { cells, nodes, points } = along;
  const { count } = integrands;
  const lines = across.weights.length;
  const depth = count * lines * along.weights.length;
  const columns = kind === "load" ? 1 : stencilSize(across);
  const buffers = buffersFor(integrands, points.length);
  withScratch((scratch) => {
    const { addProduct } = kernels();
    const samples = scratch.doubles(depth * cells);
    const rows = across.hats.map(() => scratch.zeros(nodes * columns));
    const tables = across.hats.map((_, b) =>
      [0, 1].map((a) => scratch.copyIn(tableOf(along, across, integrands, [a, b], columns))),
    );
    for (let j = 0; j < across.cells; j++) {
      for (let line = 0; line < lines && (j === 0 || !integrands.uniform); line++) {
        integrands.sample(buffers, across.points[line * across.cells + j]);
        for (let k = 0; k < count; k++)
          writeDoubles(samples + 8 * (k * lines + line) * points.length, buffers[k]);
      }
      for (let b = 0; b < rows.length; b++) {
        for (let a = 0; a < 2; a++)
          addProduct(
            rows[b] + 8 * a,
            nodes,
            samples,
            cells,
            tables[b][a],
            depth,
            cells,
            columns,
            depth,
            1,
            false,
          );
      }
      take(j, rows[0]);
      if (rows.length === 1) return;
      fillDoubles(rows[0], nodes * columns, 0);
      rows.reverse();
    }
    take(across.cells, rows[0]);
  });
}

function buffersFor({ count }: Integrands, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** What each sample of a cell gives to each integral of its corner (a, b). */
function tableOf(
  along: Direction,
  across: Direction,
  { count, factor }: Integrands,
  [a, b]: readonly [number, number],
  columns: number,
): number[] {
  const hatAt = (i: number, j: number, p: number, q: number): Hat => [
    along.hats[i][p] * across.hats[j][q],
    along.slopes[i] * across.hats[j][q],
    along.hats[i][p] * across.slopes[j],
  ];
  const table: number[] = [];
  for (let s = 0; s < columns; s++) {
    const [i, j] = columns === 1 ? [a, b] : [a + (s % 3) - 1, columns === 3 ? b : b + Math.floor(s / 3) - 1];
    const inCell = along.hats[i] !== undefined && across.hats[j] !== undefined;
    for (let k = 0; k < count; k++) {
      for (let q = 0; q < across.weights.length; q++) {
        for (let p = 0; p < along.weights.length; p++) {
          const weight = along.weights[p] * across.weights[q];
          table.push(inCell ? weight * factor(k, hatAt(a, b, p, q), hatAt(i, j, p, q)) : 0);
        }
      }
    }
  }
  return table;
}
