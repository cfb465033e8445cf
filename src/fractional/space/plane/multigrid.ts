/**
 * The multigrid method with banded smoothers, MGMBS. Each grid has half the intervals of the one before, and is
 * discretised afresh. Sweeps along x come before the coarse correction, and sweeps along y after it.
 *
 * @see Lin, Ng and Sun, "A multigrid method for linear systems arising from time-dependent two-dimensional
 * space-fractional diffusion equations" (2017).
 */
import { denseEntries } from "../../../linalg/entries.js";
import { doublesIn, type Solver } from "../../../linalg/operator.js";
import { storedFormat } from "../../../linalg/stored.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { inject } from "../../transfer.js";
import { type Level, type Smoother, vCycle } from "../multigrid.js";
import type { Smoothing } from "../operator.js";
import { type AddProduct, coarseMatrix, fieldOf, half, levelOf, type Shifted } from "./level.js";
import { intervalsOn, linesAlong } from "./plane.js";
import { PlaneProduct } from "./product.js";
import { bandSmoother, writeDiagonal } from "./smoother.js";

/** The most nodes in the box of the coarsest grid: 4 × 4 intervals on a rectangle, and 12 × 8 on a U. */
const COARSEST_WHOLE = 9;
const COARSEST_CUT = 77;

/** One cycle from zero for z·I − L. It goes on reading the coefficients where they are. */
export function bandedMultigrid(finest: Shifted, smoothing: Smoothing, scratch: Scratch): Solver {
  const whole = finest.plane.mask.count === finest.plane.mask.size;
  const { bandwidth = 1, sweeps = whole ? 1 : 2 } = smoothing;
  const levels: Level[] = [];
  let matrix = finest;
  while (matrix.plane.mask.size > (whole ? COARSEST_WHOLE : COARSEST_CUT)) {
    levels.push(bandedLevel(matrix, bandwidth, sweeps, scratch));
    matrix = halved(matrix, scratch);
  }
  return vCycle([...levels, exactLevel(matrix, scratch)], fieldOf(matrix), scratch);
}

/** A level with the smoothers of MGMBS. */
export function bandedLevel(matrix: Shifted, bandwidth: number, sweeps: number, scratch: Scratch): Level {
  const [before, after] = [0, 1].map((axis) =>
    new Array<Smoother>(sweeps).fill(bandSmoother(matrix, axis, bandwidth, scratch)),
  );
  return levelOf(matrix, productOf(matrix, scratch), { before, after });
}

/** The next grid, with the coefficients at its nodes. */
export function halved(matrix: Shifted, scratch: Scratch): Shifted {
  return coarseMatrix(matrix, intervalsOn(matrix.plane).map(half), inject, scratch);
}

/** A level that is solved by dense LU. */
export function exactLevel(matrix: Shifted, scratch: Scratch): Level {
  const { size } = matrix.plane.mask;
  const field = fieldOf(matrix);
  const solver = storedFormat(denseEntries(size, denseRows(matrix), field)).solver(scratch);
  const solve = (x: Pointer): void => {
    solver.solve(x, field);
    matrix.plane.mask.confine(x, field);
  };
  return levelOf(matrix, productOf(matrix, scratch), { before: [solve], after: [] });
}

function productOf(matrix: Shifted, scratch: Scratch): AddProduct {
  const product = new PlaneProduct(matrix.plane, scratch);
  product.load(matrix.sides);
  return (x, y) => product.add(x, y, fieldOf(matrix));
}

/** z·I − L row by row. A row of zeros, which z = 0 leaves outside the domain, gets 1 on the diagonal. */
function denseRows(matrix: Shifted): Float64Array {
  const { size } = matrix.plane.mask;
  const width = doublesIn(1, fieldOf(matrix));
  const rows = new Float64Array(width * size * size);
  withScratch((scratch) => {
    const diagonal = scratch.doubles(width * size);
    for (const axis of [0, 1]) {
      const { points, pointStep } = linesAlong(matrix.plane, axis);
      for (let offset = 1 - points; offset < points; offset++) {
        writeDiagonal(matrix, axis, offset, diagonal);
        const entries = readDoubles(diagonal, width * size);
        for (let i = 0; i < size; i++) {
          const point = (Math.floor(i / pointStep) % points) + offset;
          if (point < 0 || point >= points) continue;
          rows.set(entries.subarray(width * i, width * (i + 1)), width * (i * size + i + offset * pointStep));
        }
      }
    }
  });
  for (let i = 0; width === 1 && i < size; i++) rows[i * size + i] ||= 1;
  return rows;
}
