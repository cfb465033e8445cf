/** The matrix L of u′ = L·u + f, as the integrators know it, on a line or on a plane. */
import type { ComplexLike } from "../../core/complex.js";
import type { LinearMap, Solver } from "../../linalg/operator.js";
import type { Scratch } from "../../wasm/scratch.js";
import type { Discretisation, Sides } from "./model.js";

/** "best" is whichever the operator judges quickest for its coefficients and the shift. */
export type PreconditionerKind = "best" | "strang" | "chan" | "multigrid";

/**
 * L = Σ h^−order·(diag(left)·W + diag(right)·Wᵀ) over the directions, where W is the Toeplitz matrix of the
 * weights. It is real, and multiplies real or complex vectors, which must be zero outside the domain.
 */
export interface SpaceOperator extends Required<LinearMap> {
  /**
   * Takes the coefficients, one pair for each direction, in O(size) operations. It must come before the first
   * product, and again whenever the vectors change: the operator goes on reading them where they are.
   */
  load(sides: readonly Sides[]): void;

  /**
   * An approximate inverse of z·I − L for the coefficients now loaded, in memory from `scratch`. It is a
   * fixed linear map, and real if z is. It may be kept over a later `load`, at some cost in iterations.
   * "strang" and "chan" have `solveAdjoint`; "multigrid" is one cycle from zero, and needs a real z ≥ 0.
   */
  preconditioner(z: ComplexLike, kind: PreconditionerKind, scratch: Scratch): Solver;

  /** A bound on the rounding error of a product: about ‖δ(L·x)‖₂ ≤ `rounding`·‖x‖₂, for rough x. */
  readonly rounding: number;
}

/** Builds an operator that lasts as long as `scratch`. */
export type OperatorMaker = (discretisation: Discretisation, scratch: Scratch) => SpaceOperator;
