import type { IterationControls, Outcome } from "../../../linalg/krylov/iteration.js";
import type { LinearMap, Solver } from "../../../linalg/operator.js";
import { addMultiple, norm } from "../../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";

/** A residual that has grown by this factor will not come back. */
const DIVERGENCE = 1e8;

/**
 * The iteration x += M⁻¹(b − A·x) for a real system. Each correction updates the residual: one that was formed
 * afresh could not fall below the rounding of A·x, which on a fine grid is above the tolerance.
 */
export class Stationary {
  private readonly residual: Pointer;
  private readonly correction: Pointer;
  private readonly image: Pointer;

  constructor(
    private readonly matrix: LinearMap,
    private readonly inverse: Solver,
    scratch: Scratch,
  ) {
    [this.residual, this.correction, this.image] = [0, 1, 2].map(() => scratch.doubles(matrix.size));
  }

  /** Improves x until ‖b − A·x‖₂ ≤ tolerance·‖b‖₂. */
  solve(b: Pointer, x: Pointer, controls: IterationControls): Pick<Outcome, "status" | "iterations"> {
    const { residual, correction } = this;
    const { size } = this.matrix;
    const target = controls.tolerance * norm(b, size);
    copyDoubles(b, residual, size);
    if (controls.guess && target > 0) this.subtractImage(x);
    else fillDoubles(x, size, 0);
    const first = norm(residual, size);
    for (let iterations = 0, length = first; ; iterations++, length = norm(residual, size)) {
      if (length <= target) return { status: "converged", iterations };
      if (!(length < DIVERGENCE * first)) return { status: "overflow", iterations };
      if (iterations === controls.maxIterations) return { status: "budget", iterations };
      copyDoubles(residual, correction, size);
      this.inverse.solve(correction, "real");
      addMultiple(x, correction, size, 1, 0, "real");
      this.subtractImage(correction);
      controls.progress?.(iterations / controls.maxIterations);
    }
  }

  private subtractImage(x: Pointer): void {
    this.matrix.multiply(x, this.image, "real");
    addMultiple(this.residual, this.image, this.matrix.size, -1, 0, "real");
  }
}
