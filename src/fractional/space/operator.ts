/** The matrix L of u′ = L·u + f, as the integrators know it, on a line or on a plane. */
import type { ComplexLike } from "../../core/complex.js";
import { doublesIn, type Field, type LinearMap, type Solver } from "../../linalg/operator.js";
import { addMultiple } from "../../linalg/vector.js";
import { kernels } from "../../wasm/kernels.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import type { Sides } from "./model.js";

/**
 * "best" is whichever the operator judges quickest for its coefficients and the shift. "light" is a form of it
 * at about half the cost, for an iteration that something else holds to a digit or so in each step.
 */
export type PreconditionerKind = "best" | "light" | "strang" | "chan" | "multigrid";

/** The smoothers of the multigrid method on a plane. */
export interface Smoothing {
  /** They couple nodes up to this far apart. Default 1. */
  readonly bandwidth?: number;
  /** The sweeps before and after each coarse correction. Default 1 on a rectangle, and 2 on an L or a U. */
  readonly sweeps?: number;
}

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
  preconditioner(z: ComplexLike, kind: PreconditionerKind, scratch: Scratch, smoothing?: Smoothing): Solver;

  /** A product is off by up to about `rounding`·‖x‖₂, in high frequencies, as if x had been rounded again. */
  readonly rounding: number;
}

/** z·I − L. */
export function shifted(operator: SpaceOperator, { re, im }: ComplexLike): Required<LinearMap> {
  const { size } = operator;
  const finish = (x: Pointer, y: Pointer, sign: number, field: Field): void => {
    kernels().subtractFromMultiple(y, x, doublesIn(size, field), re);
    if (im !== 0) addMultiple(y, x, size, 0, sign * im, field);
  };
  return {
    size,
    field: im === 0 ? "real" : "complex",
    multiply(x, y, field) {
      operator.multiply(x, y, field);
      finish(x, y, 1, field);
    },
    multiplyAdjoint(x, y, field) {
      operator.multiplyAdjoint(x, y, field);
      finish(x, y, -1, field);
    },
  };
}
