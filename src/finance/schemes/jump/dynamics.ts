/** A mesh's system in wasm memory, with the solves that its integrators need. */
import type { ComplexLike } from "../../../core/complex.js";
import { storedOperator } from "../../../linalg/direct/shifted.js";
import { Gmres } from "../../../linalg/krylov/gmres.js";
import { Iteration } from "../../../linalg/krylov/iteration.js";
import {
  doublesIn,
  type Field,
  type LinearMap,
  type Operator,
  type Solver,
} from "../../../linalg/operator.js";
import { storedFormat } from "../../../linalg/stored.js";
import { addMultiple, norm, setMultiple } from "../../../linalg/vector.js";
import { copyDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import { type AddForcing, forcingAdder } from "../contract.js";
import type { Equation, MeshSystem } from "./equation.js";

/** Writes the solution for the right-hand side b to x, which holds a first guess. */
export type ShiftedSolve = (b: Pointer, x: Pointer) => void;

/** The splitting hands over to GMRES once a sweep leaves more than this share of the change. */
const SLOWEST_SWEEP = 0.5;
export const MOST_ITERATIONS = 300;
const RESTART = 100;

export class Dynamics {
  readonly size: number;
  /** The mass and the local matrix, without the jumps. */
  readonly local: Operator;
  readonly mass: LinearMap;
  readonly massSolver: Solver;
  readonly addForcing: AddForcing;
  /** The most that one linear system has taken. */
  iterations: number | undefined;
  /** Whether GMRES has run out of iterations on one. */
  exhausted = false;
  private readonly jumps: LinearMap | undefined;
  private readonly work: Pointer;

  /** @param precision The relative change or residual at which an iteration stops. */
  constructor(
    readonly equation: Equation,
    readonly system: MeshSystem,
    readonly precision: number,
    scratch: Scratch,
  ) {
    this.size = system.nodes.length;
    this.local = storedOperator(system.matrix, system.mass, scratch);
    this.mass = this.local.mass as LinearMap;
    this.massSolver = storedFormat(system.mass).solver(scratch);
    this.addForcing = forcingAdder(equation.contract, system.forcing, scratch);
    this.jumps = system.jumps?.(scratch);
    this.work = scratch.doubles(2 * this.size);
  }

  /** u(0). */
  initial(scratch: Scratch): Pointer {
    const u = scratch.copyIn(this.system.load);
    this.massSolver.solve(u, "real");
    return u;
  }

  /** y = (matrix + jumps)·x. */
  multiply(x: Pointer, y: Pointer, field: Field): void {
    this.local.multiply(x, y, field);
    if (this.jumps === undefined) return;
    this.jumps.multiply(x, this.work, field);
    addMultiple(y, this.work, this.size, 1, 0, field);
  }

  count(iterations: number, exhausted: boolean = false): void {
    this.exhausted ||= exhausted;
    this.iterations = Math.max(iterations, this.iterations ?? 0);
  }

  /**
   * Solves (z·mass − matrix − jumps)·x = b. Only the local part P is factored, and the splitting repeats
   * x ← P⁻¹(jumps·x + b). That slows and then diverges as jumps grow frequent, and GMRES on P⁻¹ takes over.
   */
  shifted(z: ComplexLike, field: Field, scratch: Scratch): ShiftedSolve {
    const { jumps, size, precision } = this;
    const doubles = doublesIn(size, field);
    const factors = this.local.factor(z, scratch);
    if (jumps === undefined) {
      return (b, x) => {
        copyDoubles(b, x, doubles);
        factors.solve(x, field);
      };
    }
    const next = scratch.doubles(doubles);
    let fallback: Iteration | undefined;
    return (b, x) => {
      let sweeps = 0;
      for (let before = Infinity; fallback === undefined; ) {
        jumps.multiply(x, next, field);
        addMultiple(next, b, size, 1, 0, field);
        factors.solve(next, field);
        addMultiple(x, next, size, -1, 0, field);
        const change = norm(x, doubles);
        copyDoubles(next, x, doubles);
        this.count(++sweeps);
        if (!(change > precision * norm(x, doubles))) return;
        if (change > SLOWEST_SWEEP * before) fallback = this.gmres(z, factors, field, scratch);
        before = change;
      }
      const controls = { tolerance: precision, maxIterations: MOST_ITERATIONS, restart: RESTART };
      const outcome = fallback.solve(b, x, { ...controls, guess: true, stopOn: "preconditioned" });
      this.count(sweeps + outcome.iterations, outcome.status === "budget");
    };
  }

  private gmres(z: ComplexLike, preconditioner: Solver, field: Field, scratch: Scratch): Iteration {
    const { size, work } = this;
    const multiply = (x: Pointer, y: Pointer): void => {
      this.multiply(x, y, field);
      setMultiple(y, y, size, -1, 0, field);
      this.mass.multiply(x, work, field);
      addMultiple(y, work, size, z.re, z.im, field);
    };
    return new Iteration(
      Gmres,
      { matrix: { size, field, multiply }, field, preconditioner, side: "left" },
      scratch,
    );
  }
}
