/**
 * Right-preconditioned GMRES that stops on the residual of its recurrence.
 *
 * On a fine grid L reaches 10¹², so the mere rounding of x leaves a true residual of 10⁻⁴. That residual is
 * rough and stands for no error beyond the rounding, but it hides the smooth part that does. The recurrence
 * is blind to the first and follows the second.
 */
import type { Apply } from "../../../linalg/arnoldi.js";
import { Gmres } from "../../../linalg/krylov/gmres.js";
import type { Solver } from "../../../linalg/operator.js";
import { addMultiple, norm, setMultiple } from "../../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import type { Work } from "../model.js";
import { type SpaceOperator, shifted } from "../operator.js";

/** A real matrix B, and an approximate inverse that overwrites its vector. */
export interface Equations {
  readonly multiply: Apply;
  precondition(x: Pointer): void;
}

/** A cycle ends at this many vectors, or at this much memory. */
const MOST_VECTORS = 80;
const BASIS_BYTES = 2 ** 29;
const FEWEST_VECTORS = 8;
const MOST_ITERATIONS = 400;

export class Refinement {
  private readonly cycle: Gmres;
  private readonly restart: number;
  private readonly residual: Pointer;
  private readonly correction: Pointer;

  /** `tick` is called after each iteration. */
  constructor(
    private readonly equations: Equations,
    private readonly size: number,
    private readonly work: Work,
    private readonly tick: () => void,
    scratch: Scratch,
  ) {
    this.residual = scratch.doubles(size);
    this.correction = scratch.doubles(size);
    this.restart = Math.max(FEWEST_VECTORS, Math.min(MOST_VECTORS, Math.floor(BASIS_BYTES / (8 * size))));
    const apply: Apply = (x, y) => {
      copyDoubles(x, this.correction, size);
      equations.precondition(this.correction);
      equations.multiply(this.correction, y);
    };
    this.cycle = new Gmres({ size, field: "real", apply }, scratch);
  }

  /**
   * Writes B⁻¹b to the distinct x, until ‖b − B·x‖₂ ≤ tolerance·‖b‖₂, and returns whether that was reached.
   * If `guessed`, x holds a first guess, which is used if it is better than none.
   */
  solve(b: Pointer, x: Pointer, tolerance: number, guessed: boolean = false): boolean {
    const { residual, correction, size, work } = this;
    const whole = norm(b, size);
    const target = tolerance * whole;
    if (!(guessed && this.measure(b, x) < whole)) {
      fillDoubles(x, size, 0);
      copyDoubles(b, residual, size);
    }
    work.solves++;
    for (const last = work.iterations + MOST_ITERATIONS; work.iterations < last; this.measure(b, x)) {
      const length = norm(residual, size);
      if (!(length > target)) return length < Infinity;
      const end = work.iterations + this.restart;
      let left = length;
      this.cycle.run(residual, correction, (share) => {
        this.tick();
        left = share * length;
        return ++work.iterations < end && left > target;
      });
      this.equations.precondition(correction);
      addMultiple(x, correction, size, 1, 0, "real");
      if (left <= target) return norm(x, size) < Infinity;
      if (!(left < length)) break;
    }
    return false;
  }

  /** Forms b − B·x, and returns its norm. */
  private measure(b: Pointer, x: Pointer): number {
    const { residual, size } = this;
    this.equations.multiply(x, residual);
    setMultiple(residual, residual, size, -1, 0, "real");
    addMultiple(residual, b, size, 1, 0, "real");
    return norm(residual, size);
  }
}

/** z·I − L for a real z, with an approximate inverse of it. */
export function shiftedEquations(operator: SpaceOperator, z: number, inverse: Solver): Equations {
  const matrix = shifted(operator, { re: z, im: 0 });
  return {
    multiply: (x, y) => matrix.multiply(x, y, "real"),
    precondition: (x) => inverse.solve(x, "real"),
  };
}
