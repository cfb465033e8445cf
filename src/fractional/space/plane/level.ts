import type { ComplexLike } from "../../../core/complex.js";
import type { Field } from "../../../linalg/operator.js";
import { addMultiple, maxNorm, setMultiple } from "../../../linalg/vector.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import type { GridPair } from "../../transfer.js";
import type { Sides } from "../model.js";
import type { Level } from "../multigrid.js";
import { coarsened, intervalsOn, type Plane, scaleAlong } from "./plane.js";

/** z·I − L on one grid. */
export interface Shifted {
  readonly plane: Plane;
  readonly sides: readonly Sides[];
  readonly z: ComplexLike;
}

/** The field of the matrix's entries. */
export function fieldOf({ z }: Shifted): Field {
  return z.im === 0 ? "real" : "complex";
}

/** A bound on the 2-norm of L. */
export function normBound({ plane, sides }: Omit<Shifted, "z">): number {
  const { mask, orders } = plane;
  return sides.reduce((sum, { left, right }, axis) => {
    const largest = maxNorm(left, mask.size) + maxNorm(right, mask.size);
    return sum + 2 ** orders[axis] * scaleAlong(plane, axis) * largest;
  }, 0);
}

/** y += L·x, for distinct x and y. */
export type AddProduct = (x: Pointer, y: Pointer) => void;

/** The matrix as the V-cycle takes it. */
export function levelOf(
  matrix: Shifted,
  addProduct: AddProduct,
  sweeps: Pick<Level, "before" | "after">,
): Level {
  const { plane, z } = matrix;
  const { mask } = plane;
  const field = fieldOf(matrix);
  return {
    ...sweeps,
    intervals: intervalsOn(plane),
    confine: (x) => mask.confine(x, field),
    writeResidual(b: Pointer, x: Pointer, r: Pointer): void {
      setMultiple(r, x, mask.size, -z.re, -z.im, field);
      addMultiple(r, b, mask.size, 1, 0, field);
      addProduct(x, r);
    },
  };
}

/** The matrix on a grid with these intervals. `transfer` takes each coefficient there. */
export function coarseMatrix(
  { plane, sides, z }: Shifted,
  coarse: readonly number[],
  transfer: (fine: Pointer, coarse: Pointer, pair: GridPair) => void,
  scratch: Scratch,
): Shifted {
  const next = coarsened(plane, coarse);
  const moved = (side: Pointer): Pointer => {
    const values = scratch.doubles(next.mask.size);
    transfer(side, values, { fine: intervalsOn(plane), coarse });
    next.mask.confine(values, "real");
    return values;
  };
  return {
    plane: next,
    sides: sides.map(({ left, right }) => ({ left: moved(left), right: moved(right) })),
    z,
  };
}

/** Half as many intervals, rounded up, and enough for one unknown. */
export function half(intervals: number): number {
  return Math.max(2, Math.ceil(intervals / 2));
}
