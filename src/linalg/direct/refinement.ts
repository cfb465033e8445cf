/**
 * Solves with frontal factors, plain and with iterative refinement. Vectors are in the matrix's field.
 *
 * @see Skeel, "Iterative refinement implies numerical stability for Gaussian elimination", 1980.
 */
import { ConvergenceError } from "../../core/errors.js";
import { kernels } from "../../wasm/kernels.js";
import { copyDoubles, type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { InPlaceSolve } from "../by-parts.js";
import { slotsIn } from "../entries.js";
import { doublesIn, type Field } from "../operator.js";
import { addMultiple } from "../vector.js";
import type { Fronts } from "./fronts.js";
import { narrowSolve } from "./narrow.js";
import type { Placed } from "./placed.js";

/** The largest backward error that is accepted. */
export const ACCEPTABLE = 1e-12;
const MOST_STEPS = 10;

export function plainSolve(
  size: number,
  field: Field,
  { block, last, narrow }: Fronts,
  scratch: Scratch,
): InPlaceSolve {
  if (narrow) return narrowSolve(size, field, block, narrow);
  const work = scratch.doubles(doublesIn(3 * size + 12, field));
  return (x, adjoint) => kernels().solveFronts(block, last, x, work, size, field === "complex", adjoint);
}

/** The vectors of one system A·x = b, with its residual and the sizes |A|·|x| of its rows. */
export class System {
  readonly b: Pointer;
  readonly residual: Pointer;
  readonly sizes: Pointer;
  readonly length: number;

  /** Takes the right-hand side from `x`, and leaves a first solution there. */
  constructor(
    readonly matrix: Placed,
    readonly solve: InPlaceSolve,
    readonly x: Pointer,
    scratch: Scratch,
    adjoint = false,
  ) {
    const { size, field } = matrix.layout;
    this.length = doublesIn(size, field);
    this.b = scratch.doubles(this.length);
    this.residual = scratch.doubles(this.length);
    this.sizes = scratch.doubles(size);
    copyDoubles(x, this.b, this.length);
    solve(x, adjoint);
  }

  /** Updates `residual` and `sizes`, and returns the componentwise backward error. */
  measure(): number {
    return kernels().storedResidual(this.matrix.header, this.x, this.b, this.residual, this.sizes);
  }

  /** Refines x, just measured to have the backward error `error`, while that keeps halving. Returns the last. */
  refine(error: number): number {
    const { layout } = this.matrix;
    // Rounding in the residual itself may be this large.
    const rounding = Number.EPSILON * Math.min(16 + slotsIn(layout) / layout.size, 1000);
    let current = error;
    for (let step = 0, previous = Number.POSITIVE_INFINITY; step < MOST_STEPS; step++) {
      if (!(current > rounding && current < previous / 2)) break;
      this.solve(this.residual, false);
      addMultiple(this.x, this.residual, this.length, 1, 0, "real");
      previous = current;
      current = this.measure();
    }
    return current;
  }

  /** Two steps for Aᴴ·x = b. Adjoint solves only serve estimates, so they are not measured. */
  refineAdjoint(): void {
    const { multiplyStored } = kernels();
    for (let step = 0; step < 2; step++) {
      multiplyStored(this.matrix.header, this.x, this.residual, this.matrix.layout.field === "complex", true);
      addMultiple(this.residual, this.b, this.length, -1, 0, "real");
      this.solve(this.residual, true);
      addMultiple(this.x, this.residual, this.length, -1, 0, "real");
    }
  }
}

/** `solve`, with every answer checked against the matrix and refined if need be. */
export function refinedSolve(matrix: Placed, { block }: Fronts, solve: InPlaceSolve): InPlaceSolve {
  const { size, field } = matrix.layout;
  return (x, adjoint) =>
    withScratch((scratch) => {
      const { largestScaled } = kernels();
      const system = new System(matrix, solve, x, scratch, adjoint);
      if (adjoint) system.refineAdjoint();
      else if (system.refine(system.measure()) > ACCEPTABLE) {
        // Where the true solution has zeros, only a normwise error can be small.
        const residual = largestScaled(system.residual, block, size, doublesIn(1, field));
        const allowed = ACCEPTABLE * largestScaled(system.sizes, block, size, 1);
        if (residual > allowed + 1e-300) throw unstable(readDoubles(x, system.length));
      }
    });
}

function unstable(solution: Float64Array): ConvergenceError {
  return new ConvergenceError(
    "elimination is unstable on this matrix, and refinement did not repair it; rescale or reorder its rows and columns",
    solution,
  );
}
