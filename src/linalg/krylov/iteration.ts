/**
 * What GMRES and CGNR share: preconditioning, restarts and the decision to stop. A method only proposes
 * corrections. Each is judged by a residual computed afresh, and kept only if it helps.
 */
import type { Progress } from "../../core/progress.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../../wasm/scratch.js";
import { doublesIn, type Field, type LinearMap, type Solver } from "../operator.js";
import { addMultiple, norm, setMultiple } from "../vector.js";

/** A·x = b, for vectors in `field`. CGNR needs the adjoints of the matrix and of the preconditioner. */
export interface LinearSystem {
  readonly matrix: LinearMap;
  readonly field: Field;
  /** Solves with a fixed M ≈ A. */
  readonly preconditioner?: Solver;
  /** The method works on M⁻¹A (left) or on A·M⁻¹ (right, the default). */
  readonly side?: "left" | "right";
}

export interface IterationControls {
  /** Stop at ‖b − A·x‖₂ ≤ tolerance·‖b‖₂. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** The most iterations between restarts. Default: no restarts. */
  readonly restart?: number;
  /** x holds a first guess. Otherwise its contents are ignored, and the iteration starts from zero. */
  readonly guess?: boolean;
  /** With a left preconditioner, test ‖M⁻¹(b − A·x)‖₂ against tolerance·‖M⁻¹b‖₂ instead. */
  readonly stopOn?: "residual" | "preconditioned";
  /** Allow a further `allowance`·‖x‖₂ of residual. A few times ε‖A‖ asks for a backward stable answer. */
  readonly allowance?: number;
  /** Give up if a restart leaves more than this share of the residual. Default: only if it leaves nearly all. */
  readonly slowest?: number;
  /** Believe the method's own estimate of the tested residual, as published algorithms do. `residual` is then NaN. */
  readonly trusting?: boolean;
  readonly progress?: Progress;
}

export interface Outcome {
  /** "rounding": the method's own residual fell but the true one did not. "stagnation": neither did. */
  readonly status: "converged" | "budget" | "rounding" | "stagnation" | "overflow";
  readonly iterations: number;
  /** ‖b − A·x‖₂/‖b‖₂ for the x that is returned, or 0 if b = 0. */
  readonly residual: number;
  /** The norm that was tested, and the bound that it had to meet. */
  readonly tested: number;
  readonly target: number;
}

/** The preconditioned matrix B. Its products take distinct vectors. */
export interface Preconditioned {
  readonly size: number;
  readonly field: Field;
  apply(x: Pointer, y: Pointer): void;
  applyAdjoint(x: Pointer, y: Pointer): void;
}

/** One run of a method between restarts. */
export interface Cycle {
  /**
   * Writes an approximate solution of B·d = r to d, and may overwrite r. After each iteration it passes
   * its estimate of ‖r − B·d‖/‖r‖ to `proceed`, and stops if that returns false.
   */
  run(r: Pointer, d: Pointer, proceed: (share: number) => boolean): void;
}

export type KrylovMethod = new (matrix: Preconditioned, scratch: Scratch) => Cycle;

interface Norms {
  readonly plain: number;
  /** The norm of the residual that the method sees, and minimises. */
  readonly seen: number;
}

/** An iterative solver whose work vectors, taken from `scratch`, serve any number of right-hand sides. */
export class Iteration {
  private readonly cycle: Cycle;
  private readonly doubles: number;
  private readonly residual: Pointer;
  private readonly trial: Pointer;
  private readonly left: Solver | undefined;
  private readonly right: Solver | undefined;

  constructor(
    Method: KrylovMethod,
    private readonly system: LinearSystem,
    scratch: Scratch,
  ) {
    this.doubles = doublesIn(system.matrix.size, system.field);
    this.residual = scratch.doubles(this.doubles);
    this.trial = scratch.doubles(this.doubles);
    this.left = system.side === "left" ? system.preconditioner : undefined;
    this.right = system.side === "left" ? undefined : system.preconditioner;
    this.cycle = new Method(this.preconditioned(scratch.doubles(this.doubles)), scratch);
  }

  /** Writes the best solution found to x, which must not be b. */
  solve(b: Pointer, x: Pointer, controls: IterationControls): Outcome {
    const { tolerance, maxIterations, restart = Infinity, allowance = 0, slowest = 1 - 1e-6 } = controls;
    const key = controls.stopOn === "preconditioned" ? "seen" : "plain";
    const start = this.measure(b);
    const guess = controls.guess === true && start.plain > 0;
    if (!guess) fillDoubles(x, this.doubles, 0);
    let norms = guess ? this.measure(b, x) : start;
    let iterations = 0;
    let setback: Outcome["status"] | undefined;
    let margin = 1;
    for (;;) {
      const tested = norms[key];
      const target = tolerance * start[key] + (allowance > 0 ? allowance * norm(x, this.doubles) : 0);
      if (iterations >= maxIterations) setback ??= "budget";
      const blind = norms.seen === 0 && norms.plain > 0;
      if (blind) setback = "stagnation";
      let status = tested <= target && !blind ? "converged" : setback;
      if (!Number.isFinite(norms.plain + norms.seen + target)) status = "overflow";
      if (status !== undefined) {
        return {
          status,
          iterations,
          residual: start.plain === 0 ? 0 : norms.plain / start.plain,
          tested,
          target,
        };
      }

      const goal = (margin * target) / tested;
      const last = Math.min(maxIterations, iterations + restart);
      let claimed = 1;
      this.propose(x, (share) => {
        claimed = share;
        const covered = Math.log((share * tested) / start[key]) / Math.log(tolerance);
        controls.progress?.(Math.min(0.99, Math.max(covered || 0, iterations / maxIterations)));
        return ++iterations < last && share > goal;
      });
      if (controls.trusting && claimed <= goal) {
        copyDoubles(this.trial, x, this.doubles);
        return { status: "converged", iterations, residual: Number.NaN, tested: claimed * tested, target };
      }
      const next = this.measure(b, this.trial);
      const share = next.seen / norms.seen;
      if (share < 1 || next[key] <= target) {
        copyDoubles(this.trial, x, this.doubles);
        norms = next;
      }
      if (norms[key] > target) setback = setbackOf(share, claimed, iterations < maxIterations ? slowest : 1);
      if (!(share < 1)) setback ??= "rounding";
      // A cycle that met its goal and still fell short is followed by one that aims well beyond it.
      if (claimed <= goal) margin = 0.1;
    }
  }

  /** Runs one cycle on the current residual, and leaves x plus its correction in `trial`. */
  private propose(x: Pointer, proceed: (share: number) => boolean): void {
    this.cycle.run(this.residual, this.trial, proceed);
    this.right?.solve(this.trial, this.system.field);
    addMultiple(this.trial, x, this.doubles, 1, 0, "real");
  }

  /** Forms the residual of x, or of zero, as the method sees it. */
  private measure(b: Pointer, x?: Pointer): Norms {
    const { residual, doubles, left } = this;
    const { matrix, field } = this.system;
    if (x === undefined) {
      copyDoubles(b, residual, doubles);
    } else {
      if (!Number.isFinite(norm(x, doubles))) return { plain: Infinity, seen: Infinity };
      matrix.multiply(x, residual, field);
      setMultiple(residual, residual, doubles, -1, 0, "real");
      addMultiple(residual, b, doubles, 1, 0, "real");
    }
    const plain = norm(residual, doubles);
    if (left === undefined || !Number.isFinite(plain)) return { plain, seen: plain };
    left.solve(residual, field);
    return { plain, seen: norm(residual, doubles) };
  }

  private preconditioned(between: Pointer): Preconditioned {
    const { left, right, doubles } = this;
    const { matrix, field } = this.system;
    const copied = (x: Pointer): Pointer => {
      copyDoubles(x, between, doubles);
      return between;
    };
    return {
      size: matrix.size,
      field,
      apply: (x, y) => {
        right?.solve(copied(x), field);
        matrix.multiply(right ? between : x, y, field);
        left?.solve(y, field);
      },
      applyAdjoint: (x, y) => {
        left?.solveAdjoint?.(copied(x), field);
        matrix.multiplyAdjoint?.(left ? between : x, y, field);
        right?.solveAdjoint?.(y, field);
      },
    };
  }
}

/** Why to give up after a cycle that left `share` of the residual while it claimed to leave `claimed`. */
function setbackOf(share: number, claimed: number, slowest: number): Outcome["status"] | undefined {
  if (!Number.isFinite(share)) return "overflow";
  if (share > 0.7 && claimed < share / 2) return "rounding";
  return share >= slowest ? "stagnation" : undefined;
}
