/**
 * Multigrid for (B + γ·I)·x = b with Re γ ≥ 0, smoothed by zebra line Gauss–Seidel along x.
 *
 * @see Lin, Lu, Ng and Sun, "A fast accurate approximation method with multigrid solver for two-dimensional
 * fractional sub-diffusion equation" (2016), algorithms 1 and 2.
 */
import type { ComplexLike } from "../../../core/complex.js";
import type { Solver } from "../../../linalg/operator.js";
import { maxNorm } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { addProlonged, restrict } from "../../transfer.js";
import { type Factoriser, factoriserOf } from "../sparse.js";
import type { Task, Work } from "../task.js";
import { coarsestSolver, type Level, levelsOf } from "./levels.js";

/** After this many cycles a factorisation would have been quicker. */
const MOST_CYCLES = 40;

export interface CycleSettings {
  readonly tolerance: number;
  readonly sweeps: number;
  readonly coarseCycles: number;
}

/** Solves for the complex vector `x`, given the complex vector `b`. */
export type ShiftedSolve = () => void;

export class Multigrid {
  readonly x: Pointer;
  readonly b: Pointer;
  private readonly levels: Level[];
  private readonly work: Work;
  /** Undefined if the last grid is a single row. */
  private readonly solveCoarsest: ((shift: ComplexLike) => void) | undefined;
  private factorise: Factoriser | undefined;

  constructor(
    { stencil, diffusivity, work }: Task,
    private readonly settings: CycleSettings,
    private readonly scratch: Scratch,
  ) {
    this.levels = levelsOf(stencil, diffusivity, scratch);
    const last = this.levels[this.levels.length - 1];
    this.solveCoarsest = last.stencil.height > 1 ? coarsestSolver(last, scratch) : undefined;
    ({ x: this.x, b: this.b } = this.levels[0]);
    this.work = work;
  }

  /**
   * Runs `job` with a solver for this shift. If the cycles fail, as they may where the diffusivity jumps, it
   * goes on with a sparse factorisation.
   */
  withShift(shift: ComplexLike, job: (solve: ShiftedSolve) => void): void {
    const { x, b, levels, work } = this;
    const doubles = 2 * levels[0].stencil.size;
    for (const { inverses, east, rest, stencil } of levels)
      kernels().factorLines(inverses, east, rest, stencil.size, shift.re, shift.im);
    withScratch((memory) => {
      let direct: Solver | undefined;
      job(() => {
        fillDoubles(x, doubles, 0);
        const size = maxNorm(b, doubles);
        if (size === 0) return;
        work.solves++;
        if (direct === undefined && this.iterate(shift, this.settings.tolerance * size)) return;
        this.factorise ??= factoriserOf(levels[0].stencil, this.scratch);
        direct ??= this.factorise(shift, memory);
        copyDoubles(b, x, doubles);
        direct.solve(x, "complex");
        work.iterations++;
      });
    });
  }

  /** Cycles from zero until the residual is below `target`. False as soon as its rate says that it will not be. */
  private iterate(shift: ComplexLike, target: number): boolean {
    const [finest] = this.levels;
    for (let count = 1, last = Infinity; ; count++) {
      this.cycle(0, shift);
      this.work.iterations++;
      if (this.levels.length === 1) return true;
      const residual = maxNorm(residualOf(finest, shift), 2 * finest.stencil.size);
      // Nothing would do better with a right-hand side that has overflowed.
      if (residual < target || !Number.isFinite(target)) return true;
      if (count > 2 && !(residual * (residual / last) ** (MOST_CYCLES - count) < target)) return false;
      last = residual;
    }
  }

  private cycle(depth: number, shift: ComplexLike): void {
    const { sweeps, coarseCycles } = this.settings;
    const [level, next] = [this.levels[depth], this.levels[depth + 1]];
    if (next === undefined) {
      if (this.solveCoarsest) this.solveCoarsest(shift);
      else smooth(level, 1);
      return;
    }
    const pair = { fine: level.intervals, coarse: next.intervals };
    smooth(level, sweeps);
    restrict(residualOf(level, shift), next.b, pair, "complex");
    fillDoubles(next.x, 2 * next.stencil.size, 0);
    const count = depth + 2 === this.levels.length ? 1 : coarseCycles;
    for (let k = 0; k < count; k++) this.cycle(depth + 1, shift);
    addProlonged(next.x, level.x, pair, "complex");
    smooth(level, sweeps);
  }
}

/** The rows 1, 3, 5, …, counted from 0, and then the others. */
function smooth({ x, b, inverses, east, north, stencil }: Level, sweeps: number): void {
  for (let k = 1; k <= 2 * sweeps; k++)
    kernels().relaxLines(x, b, inverses, east, north, stencil.width, stencil.height, k % 2);
}

/** The residual after a sweep, which leaves none on the rows that it solved last. */
function residualOf({ residual, x, b, east, north, rest, stencil }: Level, { re, im }: ComplexLike): Pointer {
  kernels().lineResidual(residual, x, b, east, north, rest, stencil.width, stencil.height, re, im);
  return residual;
}
