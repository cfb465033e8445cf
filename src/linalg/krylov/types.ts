import type { ProgressSettings } from "../../core/progress.js";
import type { Report, StrictSetting } from "../../core/result.js";
import type { Matrix, VectorMap } from "../matrix.js";

/** A preconditioner of your own: it solves with one fixed matrix M ≈ A. A `Factorization` is one. */
export interface CustomPreconditioner {
  /** Gives M⁻¹·b. */
  readonly solve: VectorMap;
  /** Gives M⁻ᴴ·b, the solution for the conjugate transpose. `cgnr` needs it. */
  readonly solveAdjoint?: VectorMap;
}

/** The settings of `cgnr`, and most of those of `gmres`. */
export interface IterationSettings extends StrictSetting, ProgressSettings {
  /** The bound on ‖b − A·x‖₂/‖b‖₂. Default: 1e-10. */
  tolerance?: number;
  /** The most iterations, over all restarts. Default: ten times the size, but from 1000 to 10000. */
  maxIterations?: number;
  /** A first guess at x. Default: zeros. */
  initial?: ArrayLike<number>;
  /**
   * An approximation M to the matrix: a `Matrix`, which is factored once; a function or an object that
   * applies M⁻¹; or, for a Toeplitz matrix, the name of a circulant. Default: "none".
   */
  preconditioner?: "none" | "strang" | "chan" | Matrix | CustomPreconditioner | VectorMap;
  /** Iterate on M⁻¹·A (left) or on A·M⁻¹ (right). Default: "right", unless `stopOn` is "preconditioned". */
  side?: "left" | "right";
  /**
   * With "preconditioned", which needs the left side, `tolerance` bounds ‖M⁻¹(b − A·x)‖₂/‖M⁻¹b‖₂, as it
   * does in most published iteration counts. Default: "residual".
   */
  stopOn?: "residual" | "preconditioned";
}

/** The settings of `gmres`. */
export interface GmresSettings extends IterationSettings {
  /**
   * The iterations between restarts, each of which stores a vector; `Infinity` for no restarts.
   * Default: as many as fit in 32 MB, but from 30 to 500.
   */
  restart?: number;
}

/** What `gmres` and `cgnr` return. */
export interface IterationResult extends Report {
  /** The solution x, or the best that was found. */
  values: Float64Array;
  /**
   * The norm that `tolerance` bounds, computed afresh from x: ‖b − A·x‖₂, or ‖M⁻¹(b − A·x)‖₂ if `stopOn` is
   * "preconditioned". The error in x itself may be ‖A⁻¹‖₂ times ‖b − A·x‖₂.
   */
  error: number;
  /** ‖b − A·x‖₂/‖b‖₂, computed afresh from x; 0 if b is zero. */
  residual: number;
  /** The iterations that were made, over all restarts. */
  iterations: number;
}
