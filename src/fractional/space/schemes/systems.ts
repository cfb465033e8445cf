/** The systems z·x − L·x = b of a named method, solved and counted as the papers do. */
import type { ComplexLike } from "../../../core/complex.js";
import { brief } from "../../../core/result.js";
import { Cgnr } from "../../../linalg/krylov/cgnr.js";
import { Gmres } from "../../../linalg/krylov/gmres.js";
import { Iteration } from "../../../linalg/krylov/iteration.js";
import { doublesIn, type LinearMap, type Solver } from "../../../linalg/operator.js";
import type { Tries } from "../../../pde/methods/task.js";
import { fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import type { SchemeTask } from "../model.js";
import { type SpaceOperator, shifted } from "../operator.js";
import { operatorOf } from "../operators.js";
import { FINEST_TOLERANCE, type Recipe } from "./recipe.js";
import { Stationary } from "./stationary.js";

/** Writes the solution to x, which is not b. If `guess`, it starts from what x holds. Divergence leaves NaN. */
export type Solve = (b: Pointer, x: Pointer, guess: boolean) => void;

/** GMRES restarts only when its basis would take more than this. */
const BASIS_BYTES = 2 ** 29;
const LONGEST_CYCLE = 500;
/** A further try solves this much more accurately. */
const TIGHTENING = 0.01;

export class Systems {
  readonly operator: SpaceOperator;
  private tolerance: number;
  /** The solves that fell short. */
  private misses = 0;

  constructor(
    private readonly task: SchemeTask,
    private readonly recipe: Recipe,
  ) {
    this.operator = operatorOf(task, task.scratch);
    this.tolerance = recipe.tolerance;
  }

  /** A solver for the coefficients that `operator` now has. It is real if z is. */
  at(z: ComplexLike, scratch: Scratch): Solve {
    const { operator, recipe, task } = this;
    const matrix = shifted(operator, z);
    const { field, size } = matrix;
    const preconditioner =
      recipe.preconditioner && operator.preconditioner(z, recipe.preconditioner, scratch, recipe.smoothing);
    const iteration = this.iterationOn(matrix, preconditioner, scratch);
    const longest = Math.min(LONGEST_CYCLE, Math.floor(BASIS_BYTES / (8 * doublesIn(size, field))));
    const restart = recipe.solver === "gmres" ? longest : Infinity;
    const progress = (): void => task.progress(0);
    return (b, x, guess) => {
      const { status, iterations } = iteration.solve(b, x, {
        tolerance: this.tolerance,
        maxIterations: recipe.maxIterations,
        stopOn: "preconditioned",
        trusting: true,
        restart,
        guess,
        progress,
      });
      task.work.solves++;
      task.work.iterations += iterations;
      if (status !== "converged" && status !== "rounding") this.misses++;
      if (status === "overflow") fillDoubles(x, doublesIn(size, field), Number.NaN);
    };
  }

  /** The `tries`, with a `remark` and advice on the solves added. They end if a solve fails, as it would again. */
  *watch(tries: Tries, remark?: string): Tries {
    for (let next = tries.next(Infinity); !next.done; ) {
      const tolerance = `solverTolerance, ${brief(this.tolerance)}`;
      if (this.misses > 0) {
        this.task.warnings.push(
          `${this.misses} of the method's linear solves did not reach ${tolerance}. Use GMRES with preconditioner "auto", or raise maxIterations.`,
        );
      }
      const advice = this.misses === 0 && `If that does not help, lower ${tolerance}.`;
      const excess = yield [next.value, remark, advice].filter(Boolean).join(" ");
      if (this.misses > 0) return;
      if (this.recipe.adjustable) this.tolerance = Math.max(FINEST_TOLERANCE, TIGHTENING * this.tolerance);
      next = tries.next(excess);
    }
  }

  private iterationOn(
    matrix: LinearMap,
    preconditioner: Solver | undefined,
    scratch: Scratch,
  ): Pick<Stationary, "solve"> {
    const { solver } = this.recipe;
    if (solver === "multigrid" && preconditioner) return new Stationary(matrix, preconditioner, scratch);
    const system = { matrix, field: matrix.field, preconditioner, side: "left" } as const;
    return new Iteration(solver === "cgnr" ? Cgnr : Gmres, system, scratch);
  }
}
