/**
 * The default preconditioner on a plane: a multigrid cycle that takes O(size) operations. Beside its smoother
 * and its products, three things set it apart from the cycle with banded smoothers.
 *
 * 1. An axis that is much the weaker keeps its intervals until the other has been coarsened to match it.
 * 2. Coarse coefficients are averages, so that one which jumps or vanishes is not missed.
 * 3. The grids end where z outweighs L, since one sweep nearly solves there.
 */
import type { Solver } from "../../../linalg/operator.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import { type GridPair, restrict } from "../../transfer.js";
import { type Level, vCycle } from "../multigrid.js";
import { coarseMatrix, half, levelOf, normBound, type Shifted } from "./level.js";
import { intervalsOn } from "./plane.js";
import { recurrenceProduct } from "./recurrences.js";
import { splittingOf } from "./splitting.js";

/** A grid is the last if ‖L‖ is at most this many times z. */
const MILD = 2;

/**
 * One cycle from zero; a `light` one sweeps only after each coarse correction. It is real: a complex z counts
 * as |z|, which costs more the nearer z is to the spectrum.
 */
export function alternatingMultigrid(finest: Shifted, light: boolean, scratch: Scratch): Solver {
  const z = { re: Math.hypot(finest.z.re, finest.z.im), im: 0 };
  return vCycle(levelsFrom({ ...finest, z }, light, scratch), "real", scratch);
}

function levelsFrom(matrix: Shifted, light: boolean, scratch: Scratch): Level[] {
  const { sweep, weakAxis } = splittingOf(matrix, scratch);
  const last = matrix.plane.mask.size === 1 || normBound(matrix) <= MILD * matrix.z.re;
  const level = levelOf(matrix, recurrenceProduct(matrix, scratch), {
    before: light && !last ? [] : [sweep],
    after: last ? [] : [sweep],
  });
  if (last) return [level];
  const coarse = intervalsOn(matrix.plane).map((intervals, axis) =>
    axis === weakAxis ? intervals : half(intervals),
  );
  return [level, ...levelsFrom(coarseMatrix(matrix, coarse, average, scratch), light, scratch)];
}

function average(fine: Pointer, coarse: Pointer, pair: GridPair): void {
  restrict(fine, coarse, pair, "real");
}
