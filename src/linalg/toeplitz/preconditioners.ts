/** Circulant approximations to a Toeplitz matrix. */
import type { Scratch } from "../../wasm/scratch.js";
import { doublesIn, type Solver } from "../operator.js";
import { preconditionerFrom } from "./circulant.js";
import { circulantSpectrum } from "./convolution.js";
import { type Diagonals, stretchOf } from "./diagonals.js";

export type CirculantKind = "strang" | "chan";

/**
 * The first column of the circulant that keeps the central diagonals: cₖ = tₖ for k < n/2, tₖ₋ₙ for
 * k > n/2, and 0 between.
 *
 * @see Strang, "A proposal for Toeplitz matrix calculations", 1986.
 */
export function strangColumn(diagonals: Diagonals): Float64Array {
  const { size, field } = diagonals;
  const reach = Math.floor((size - 1) / 2);
  const column = new Float64Array(doublesIn(size, field));
  column.set(stretchOf(diagonals, 0, reach));
  column.set(stretchOf(diagonals, -reach, -1), doublesIn(size - reach, field));
  return column;
}

/**
 * The first column of the circulant that is nearest in the Frobenius norm: cₖ = ((n − k)·tₖ + k·tₖ₋ₙ)/n.
 *
 * @see T. Chan, "An optimal circulant preconditioner for Toeplitz systems", 1988.
 */
export function chanColumn(diagonals: Diagonals): Float64Array {
  const { size, field, values } = diagonals;
  const width = doublesIn(1, field);
  const column = stretchOf(diagonals, 0, size - 1).slice();
  for (let i = width; i < column.length; i++) {
    const k = Math.floor(i / width);
    column[i] = ((size - k) / size) * column[i] + (k / size) * values[i - width];
  }
  return column;
}

export function circulantPreconditioner(
  diagonals: Diagonals,
  kind: CirculantKind,
  scratch: Scratch,
): Required<Solver> {
  const column = kind === "strang" ? strangColumn(diagonals) : chanColumn(diagonals);
  return preconditionerFrom(circulantSpectrum(column, diagonals.field, scratch), scratch);
}
