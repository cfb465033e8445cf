/**
 * What the solvers know of a matrix. These objects work on vectors in wasm memory, and last as long as
 * the scratch that they were made with.
 */
import type { ComplexLike } from "../core/complex.js";
import type { Pointer, Scratch } from "../wasm/scratch.js";

/** A real vector of size n is n doubles; a complex one is 2n, interleaved. */
export type Field = "real" | "complex";

/** A square matrix, known by its products. */
export interface LinearMap {
  readonly size: number;
  readonly field: Field;
  /** y = A·x, for distinct x and y in `field`. A real matrix takes either kind; a complex one only its own. */
  multiply(x: Pointer, y: Pointer, field: Field): void;
  /** y = Aᴴ·x, likewise. Absent if a user's operator does not supply it. */
  readonly multiplyAdjoint?: (x: Pointer, y: Pointer, field: Field) => void;
}

/** A factored matrix B. */
export interface Solver {
  /** Complex if the matrix or the shift is. */
  readonly field: Field;
  /** Replaces x by B⁻¹x. A real solver takes either kind of vector; a complex one only its own. */
  solve(x: Pointer, field: Field): void;
  /** Replaces x by B⁻ᴴx, likewise. Absent if a user's operator does not supply it. */
  readonly solveAdjoint?: (x: Pointer, field: Field) => void;
}

/** The pair (A, M) of M·u′ = A·u. It multiplies by A, and factors z·M − A. */
export interface Operator extends LinearMap {
  /** Undefined when M is the identity. */
  readonly mass: LinearMap | undefined;
  /**
   * Factors z·M − A in memory from `scratch`. What does not depend on z, such as a fill-reducing
   * order, is worked out once for the operator.
   *
   * @throws SingularMatrixError if z is an eigenvalue, to working precision.
   */
  factor(z: ComplexLike, scratch: Scratch): Solver;
}

/** The doubles in a vector of `size` entries. */
export function doublesIn(size: number, field: Field): number {
  return field === "complex" ? 2 * size : size;
}
