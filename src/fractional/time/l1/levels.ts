/** The grids of the multigrid, each with B discretised afresh, and the direct solve on the last. */
import type { ComplexLike } from "../../../core/complex.js";
import type { Coefficient } from "../../../formula/coefficient.js";
import { tabulate } from "../../../linalg/small/matrix.js";
import { svd } from "../../../linalg/small/svd.js";
import { gridOn, type UniformGrid } from "../../../pde/grid.js";
import { heapDoubles } from "../../../wasm/heap.js";
import { kernels } from "../../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import {
  couplingOf,
  diagonalOf,
  neighbourOf,
  type PlacedStencil,
  placeStencil,
  type Stencil,
  stencilOn,
} from "../stencil.js";

/** An axis with no more intervals than this is not coarsened. */
const COARSEST = 4;

/** Its vectors are complex. */
export interface Level extends PlacedStencil {
  readonly stencil: Stencil;
  readonly intervals: readonly number[];
  readonly x: Pointer;
  readonly b: Pointer;
  readonly residual: Pointer;
  readonly inverses: Pointer;
}

/** From the finest to the coarsest. A single row needs no other, since the smoother solves it. */
export function levelsOf(finest: Stencil, diffusivity: Coefficient, scratch: Scratch): Level[] {
  // A coarse grid may sample the diffusivity at a zero that the finest one misses.
  const least = finest.along.reduce((a, b) => Math.min(a, b)) * finest.grid[0].step ** 2;
  const stencils = [finest];
  for (let grid = coarser(finest.grid); grid !== undefined; grid = coarser(grid))
    stencils.push(stencilOn(grid, diffusivity, least));
  return stencils.map((stencil) => {
    const { grid, width, size } = stencil;
    return {
      ...placeStencil(stencil, scratch),
      stencil,
      intervals: grid.map(({ intervals }) => intervals),
      x: scratch.zeros(2 * (size + 2 * width)) + 16 * width,
      b: scratch.doubles(2 * size),
      residual: scratch.zeros(2 * size),
      inverses: scratch.doubles(2 * size),
    };
  });
}

/** Lines along x do not smooth along x where the coupling in y is the stronger, so there only y is coarsened. */
function coarser(grid: UniformGrid): UniformGrid | undefined {
  const [x, y] = grid;
  if (y === undefined || y.intervals === 2 || Math.max(x.intervals, y.intervals) <= COARSEST)
    return undefined;
  const keepsX = x.intervals <= COARSEST || x.step > Math.SQRT2 * y.step;
  const counts = [keepsX ? x.intervals : Math.ceil(x.intervals / 2), Math.ceil(y.intervals / 2)];
  return gridOn(
    grid.map(({ low, high }) => [low, high]),
    counts,
  );
}

/** Returns a solver of (B + shift·I)·x = b on a grid of at most nine unknowns, through the eigenvectors of B. */
export function coarsestSolver({ stencil, x, b }: Level, scratch: Scratch): (shift: ComplexLike) => void {
  const { size } = stencil;
  const diagonal = diagonalOf(stencil);
  const entry = (i: number, j: number): number => {
    const side = [0, 1, 2, 3].find((side) => neighbourOf(stencil, i, side) === j);
    return i === j ? diagonal[i] : side === undefined ? 0 : -couplingOf(stencil, i, side);
  };
  const { values, right } = svd(tabulate(size, size, "real", entry, scratch), scratch);
  const inverse = tabulate(size, size, "real", (i, j) => right.re(j, i), scratch);
  const modes = scratch.doubles(2 * size);
  const multiply = (to: Pointer, from: Pointer, matrix: Pointer): void => {
    fillDoubles(to, 2 * size, 0);
    kernels().addProduct(to, 2, from, 2, matrix, size, 2, size, size, 1, false);
  };
  return (shift) => {
    multiply(modes, b, right.pointer);
    const heap = heapDoubles();
    for (let k = 0, at = modes / 8; k < size; k++, at += 2) {
      const ratio = shift.im / (values[k] + shift.re);
      const divisor = values[k] + shift.re + ratio * shift.im;
      const re = heap[at];
      heap[at] = (re + ratio * heap[at + 1]) / divisor;
      heap[at + 1] = (heap[at + 1] - ratio * re) / divisor;
    }
    multiply(x, modes, inverse.pointer);
  };
}
