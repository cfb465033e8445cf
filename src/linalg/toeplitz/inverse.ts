import type { Scratch } from "../../wasm/scratch.js";
import { doublesIn, type Field, type Solver } from "../operator.js";
import { addMultiple } from "../vector.js";
import { toeplitzMap } from "./convolution.js";
import { wrappedDiagonals } from "./diagonals.js";

/** T⁻¹e₀ and T⁻¹c, where c₀ = t₀ and cₖ = tₖ + tₖ₋ₙ. The two determine the whole inverse. */
export type Fundamentals = readonly [Float64Array, Float64Array];

/**
 * Applies the inverse of any regular Toeplitz matrix in O(n log n), from its fundamental solutions u and v:
 * T⁻¹ = (S(u)·C(2e₀ − v) + S(v)·C(u))/2, with C the circulant and S the skew-circulant of a first column.
 * The sum cancels if T is ill-conditioned, so it serves as a preconditioner. It takes vectors in `field` only.
 *
 * @see Heinig and Rost, "Algebraic methods for Toeplitz-like matrices and operators", 1984.
 */
export function explicitInverse([u, v]: Fundamentals, field: Field, scratch: Scratch): Solver {
  const half = u.map((value) => value / 2);
  const w = v.map((value, k) => (k === 0 ? 2 : 0) - value);
  const [skewU, circulantW, skewV, circulantU] = [half, w, v, half].map((column, k) =>
    toeplitzMap(wrappedDiagonals(column, field, k % 2 === 0 ? -1 : 1), scratch),
  );
  const { size } = skewU;
  const first = scratch.doubles(doublesIn(size, field));
  return {
    field,
    solve: (x) => {
      circulantW.multiply(x, first, field);
      skewU.multiply(first, first, field);
      circulantU.multiply(x, x, field);
      skewV.multiply(x, x, field);
      addMultiple(x, first, size, 1, 0, field);
    },
  };
}
