/**
 * Solves with a Toeplitz matrix to a backward error of a few ε, by the quickest way that works:
 *
 * 1. GMRES with Strang's circulant, then with T. Chan's: O(n log n) if the entries decay.
 * 2. GMRES with the explicit inverse from Levinson's recursion, then from pivoted elimination: O(n²) once.
 * 3. LU of the stored entries, which also has the last word on whether the matrix is singular.
 *
 * GMRES also solves a singular system if it is consistent. So unless the matrix is provably regular, a way
 * is trusted only after it has solved for a pseudo-random right-hand side.
 */
import { ConvergenceError, SingularMatrixError } from "../../core/errors.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { inAnyField } from "../by-parts.js";
import { Gmres } from "../krylov/gmres.js";
import { Iteration, type IterationControls, type Outcome } from "../krylov/iteration.js";
import { doublesIn, type LinearMap, type Solver } from "../operator.js";
import { storedFormat } from "../stored.js";
import { maxNorm, norm, setMultiple, setQuotient } from "../vector.js";
import { fundamentalsByElimination } from "./cauchy.js";
import { embeddingOf, leadingBlock, reflect, termsIn } from "./convolution.js";
import { type Diagonals, spelledOut, storedCount, stretchOf } from "./diagonals.js";
import { explicitInverse, type Fundamentals } from "./inverse.js";
import { fundamentalsByRecursion } from "./levinson.js";
import { circulantPreconditioner } from "./preconditioners.js";

/** The backward error that is aimed at, and the one accepted where rounding allows no better. */
const AIM = Number.EPSILON;
const ACCEPTED = 16 * Number.EPSILON;
/** The largest size for elimination in O(n²) time, and the most entries in stored factors. */
const ELIMINATION_LIMIT = 2 ** 16;
const STORED_LIMIT = 2 ** 24;
/** Where stored factors have at most this many entries a row, they are quicker than that elimination. */
const NARROW_ROW = 256;
const NARROW_STORED_LIMIT = 2 ** 27;

type Way = "strang" | "chan" | "recursion" | "elimination" | "stored";

/** What has been learnt about solving with one matrix. It holds no wasm memory, so it may outlive a scratch. */
export class ToeplitzStrategy {
  /** The ways that have not failed yet, best first. */
  readonly ways: Way[] = ["strang", "chan"];
  regular = false;
  fundamentals: Fundamentals | undefined;
  factors: ((scratch: Scratch) => Solver) | undefined;

  constructor(readonly diagonals: Diagonals) {
    const { size } = diagonals;
    const stored = storedCount(diagonals);
    const narrow = stored <= NARROW_ROW * size;
    if (size <= ELIMINATION_LIMIT && !narrow) this.ways.push("recursion", "elimination");
    if (stored <= (narrow ? NARROW_STORED_LIMIT : STORED_LIMIT)) this.ways.push("stored");
  }

  /** @throws SingularMatrixError if the matrix is singular to working precision. */
  solverIn(scratch: Scratch): Required<Solver> {
    const { size, field } = this.diagonals;
    const solver = new ToeplitzSolver(this, scratch);
    return {
      field,
      solve: inAnyField(size, field, (x) => solver.solve(x)),
      solveAdjoint: inAnyField(size, field, (x) => {
        reflect(x, size, field);
        solver.solve(x);
        reflect(x, size, field);
      }),
    };
  }
}

class ToeplitzSolver {
  /** The iteration works on the matrix divided by this power of two. */
  private readonly scale: number;
  private readonly scaled: Diagonals;
  private readonly matrix: LinearMap;
  /** About ‖T‖₂ of the scaled matrix. */
  private readonly matrixNorm: number;
  private readonly doubles: number;
  /** The preconditioner of the current way, or its factors. */
  private current: Solver | undefined;

  constructor(
    private readonly strategy: ToeplitzStrategy,
    private readonly scratch: Scratch,
  ) {
    const { diagonals } = strategy;
    const { size, field, values } = diagonals;
    this.doubles = doublesIn(size, field);
    const largest = withScratch((inner) => maxNorm(inner.copyIn(values), values.length));
    if (largest === 0) throw singular();
    const scale = largest > 1e-50 && largest < 1e50 ? 1 : powerOfTwoNear(largest);
    this.scale = scale;
    this.scaled = scale === 1 ? diagonals : { ...diagonals, values: values.map((value) => value / scale) };
    const spectrum = embeddingOf(this.scaled, scratch);
    const terms = termsIn(spectrum.length, field);
    this.matrix = leadingBlock(spectrum, size);
    this.matrixNorm = maxNorm(spectrum.eigenvalues, 2 * terms);
    // The numerical range of T lies in the hull of these eigenvalues, whose centre is t₀.
    const [re, im = 0] = stretchOf(this.scaled, 0, 0);
    const clearance = kernels().leastComponent(spectrum.eigenvalues, terms, re, im) / Math.hypot(re, im);
    strategy.regular ||= clearance > ACCEPTED * this.matrixNorm;
    this.prepare();
  }

  /** Replaces x by T⁻¹x. */
  solve(x: Pointer): void {
    const { doubles, matrixNorm, strategy } = this;
    const largest = maxNorm(x, doubles);
    if (!(largest > 0 && largest < Infinity)) return;
    const unit = powerOfTwoNear(largest);
    withScratch((scratch) => {
      const b = scratch.doubles(doubles);
      const y = scratch.doubles(doubles);
      setQuotient(b, x, doubles, unit);
      for (; strategy.ways[0] !== "stored"; this.abandon(), this.prepare()) {
        const { tested } = this.iterate(b, y, { tolerance: AIM, allowance: AIM * matrixNorm });
        if (tested <= ACCEPTED * (norm(b, doubles) + matrixNorm * norm(y, doubles))) {
          setMultiple(x, y, doubles, unit / this.scale, 0, "real");
          return;
        }
      }
      this.current?.solve(x, this.matrix.field);
    });
  }

  /** Settles on the first way that can be trusted. */
  private prepare(): void {
    const { strategy } = this;
    for (; ; this.abandon()) {
      this.current = this.build(strategy.ways[0]);
      if (this.current === undefined) continue;
      strategy.regular ||= strategy.ways[0] === "stored" || this.passesProbe();
      if (strategy.regular) return;
    }
  }

  private build(way: Way): Solver | undefined {
    const { strategy, scaled, scratch } = this;
    if (way === "stored") {
      strategy.factors ??= storedFormat(spelledOut(strategy.diagonals)).factor();
      return strategy.factors(scratch);
    }
    if (way === "strang" || way === "chan") return circulantPreconditioner(scaled, way, scratch);
    strategy.fundamentals ??=
      way === "recursion"
        ? fundamentalsByRecursion(scaled)
        : fundamentalsByElimination(scaled, ACCEPTED * this.matrixNorm);
    return strategy.fundamentals && explicitInverse(strategy.fundamentals, scaled.field, scratch);
  }

  private abandon(): void {
    const { ways } = this.strategy;
    if (ways.length === 1) throw ways[0] === "elimination" ? singular() : outOfReach(this.matrix.size);
    ways.shift();
    this.strategy.fundamentals = undefined;
  }

  /** If T is singular, about 1/√n of a random vector lies outside its range. */
  private passesProbe(): boolean {
    return withScratch((scratch) => {
      const b = scratch.doubles(this.doubles);
      const x = scratch.doubles(this.doubles);
      const heap = heapDoubles();
      for (let k = 0, state = 1; k < this.doubles; k++) {
        state = (48271 * state) % 2147483647;
        heap[b / 8 + k] = state / 2147483647 - 0.5;
      }
      return this.iterate(b, x, { tolerance: 1e-3 / Math.sqrt(this.doubles) }).status === "converged";
    });
  }

  /** The budget is a fraction of what the elimination costs. */
  private iterate(b: Pointer, x: Pointer, goal: Pick<IterationControls, "tolerance" | "allowance">): Outcome {
    const { matrix, current: preconditioner } = this;
    const maxIterations = Math.min(1000, 60 + Math.floor(matrix.size / 32));
    return withScratch((scratch) =>
      new Iteration(Gmres, { matrix, field: matrix.field, preconditioner }, scratch).solve(b, x, {
        ...goal,
        maxIterations,
        restart: 50,
        slowest: 0.5,
      }),
    );
  }
}

function powerOfTwoNear(size: number): number {
  return 2 ** Math.min(1023, Math.floor(Math.log2(size)));
}

function singular(): SingularMatrixError {
  return new SingularMatrixError(
    "the Toeplitz matrix is singular, or too near it to be solved in working precision",
  );
}

function outOfReach(size: number): ConvergenceError {
  return new ConvergenceError(
    `GMRES with circulant preconditioners stalls on this Toeplitz matrix, which may be singular, and its size ${size} ` +
      `is above the limit of ${ELIMINATION_LIMIT} for elimination; call gmres with a preconditioner that suits it`,
    undefined,
  );
}
