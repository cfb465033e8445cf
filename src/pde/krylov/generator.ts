/**
 * The map whose Krylov spaces are built. With L the matrix of the system and its forcing, and a real shift
 * σ, it is σ(σ − L)⁻¹; or L/σ where nothing can be factored. Either has no unit.
 */
import { SingularMatrixError } from "../../core/errors.js";
import { doublesIn, type Solver } from "../../linalg/operator.js";
import { addMultiple, maxNorm, norm, setMultiple, setQuotient } from "../../linalg/vector.js";
import { copyDoubles, type Pointer, Scratch, withScratch } from "../../wasm/scratch.js";
import type { System } from "../system.js";
import { Drive, type Response } from "./drive.js";

const SHIFT_TRIES = 21;

/** Runs `job` with the map of `system`, whose factors are given back however it ends. */
export function withGenerator<T>(system: System, job: (generator: Generator, scratch: Scratch) => T): T {
  return withScratch((scratch) => {
    const generator = new Generator(system, scratch);
    try {
      return job(generator, scratch);
    } finally {
      generator.close();
    }
  });
}

export class Generator {
  /** σ; 0 until the first `setShift`. */
  shift = 0;
  /** Whether each solve is followed by a step of iterative refinement. */
  refines = false;
  readonly inverted: boolean;
  readonly drive: Drive;
  /** The entries of a vector: those of u, then the extra ones. */
  readonly size: number;
  /** The doubles of u. */
  readonly doubles: number;
  private solver: Solver | undefined;
  private factors = new Scratch();
  private readonly work: Pointer;
  private readonly spare: Pointer;

  constructor(
    private readonly system: System,
    scratch: Scratch,
  ) {
    const { operator, field, source } = system;
    this.inverted = system.productsOnly === undefined;
    this.drive = new Drive(source?.width ?? 0, operator.size, field, scratch);
    this.size = operator.size + this.drive.width;
    this.doubles = doublesIn(operator.size, field);
    this.work = scratch.doubles(this.doubles);
    this.spare = scratch.doubles(this.doubles);
  }

  /** Factors σM − A for the `wanted` shift, or for one a little larger if that is an eigenvalue. */
  setShift(wanted: number): void {
    this.shift = wanted;
    for (let tries = 1; this.inverted; tries++) {
      this.close();
      try {
        this.solver = this.system.operator.factor({ re: this.shift, im: 0 }, this.factors);
        return;
      } catch (error) {
        if (!(error instanceof SingularMatrixError) || tries === SHIFT_TRIES) throw error;
        this.shift = Math.min(1e300, this.shift * 1.37 ** (tries * tries));
      }
    }
  }

  /** Gives back the memory of the factors. */
  close(): void {
    this.factors.close();
    this.factors = new Scratch();
  }

  readonly apply = (x: Pointer, y: Pointer): void => {
    const { drive, doubles, shift } = this;
    const { operator, field } = this.system;
    const extra = 8 * doubles;
    if (this.inverted) {
      drive.resolve(x + extra, y + extra, shift);
      this.multiplyMass(x, y);
      drive.addForcing(y, y + extra);
      this.solve(y);
      if (!this.refines) return;
      const residual = this.residual(x, y);
      this.solve(residual);
      addMultiple(y, residual, operator.size, 1, 0, field);
    } else {
      drive.multiply(x + extra, y + extra, shift);
      operator.multiply(x, y, field);
      drive.addForcing(y, x + extra);
      this.solve(y);
      setQuotient(y, y, doubles, shift);
    }
  };

  /**
   * How far the u part of `y` is from the image of `x`, in the maximum norm: by a step of refinement, and
   * by the share of a residual of that size that falls on one mode, which chance cannot make small.
   */
  defect(x: Pointer, y: Pointer): { measured: number; typical: number } {
    const { spare, doubles } = this;
    const residual = this.residual(x, y);
    this.multiplyMass(y, spare);
    const share = norm(residual, doubles) / norm(spare, doubles) / Math.sqrt(doubles);
    this.solve(residual);
    return { measured: maxNorm(residual, doubles), typical: share < 1 ? share * maxNorm(y, doubles) : 0 };
  }

  readonly response: Response = (forcing) => {
    const { work, spare, doubles } = this;
    copyDoubles(forcing, work, doubles);
    this.solve(work);
    const length = norm(work, doubles);
    let rate = 1;
    if (!this.inverted) {
      this.system.operator.multiply(work, spare, this.system.field);
      this.solve(spare);
      rate = Math.max(this.shift, norm(spare, doubles) / length || 0);
    }
    return { length: length / rate, largest: maxNorm(work, doubles) / rate };
  };

  /** σM·(x − y) + A·y + C·w, which vanishes if y is the image of x. It lasts until the next call. */
  private residual(x: Pointer, y: Pointer): Pointer {
    const { work, spare, doubles } = this;
    const { operator, field } = this.system;
    copyDoubles(x, spare, doubles);
    addMultiple(spare, y, operator.size, -1, 0, field);
    this.multiplyMass(spare, work);
    operator.multiply(y, spare, field);
    addMultiple(work, spare, operator.size, 1, 0, field);
    this.drive.addForcing(work, y + 8 * doubles);
    return work;
  }

  /** y = σM·x. */
  private multiplyMass(x: Pointer, y: Pointer): void {
    const { operator, field } = this.system;
    operator.mass?.multiply(x, y, field);
    setMultiple(y, operator.mass ? y : x, operator.size, this.shift, 0, field);
  }

  /** Solves with σM − A, or with M if that is not factored. */
  private solve(x: Pointer): void {
    (this.solver ?? this.system.productsOnly?.massSolver)?.solve(x, this.system.field);
  }
}
