/** The public types of matrices. What stands behind them is in format.ts. */
import type { ComplexLike } from "../core/complex.js";

/**
 * A square matrix. It keeps a copy of its entries, and never changes.
 *
 * The vectors of a real matrix have `size` numbers. Those of a complex matrix have 2·`size`, interleaved
 * as re, im, re, im, …. An `out` array may be the input itself.
 */
export interface Matrix {
  /** The number of rows, and of columns. */
  readonly size: number;
  /** Whether the entries, and so the vectors, are complex. */
  readonly complex: boolean;
  /** A·x, written to `out` if that is given. */
  multiply(x: ArrayLike<number>, out?: Float64Array): Float64Array;
  /**
   * The x with A·x = b, written to `out` if that is given. Each call factors the matrix anew.
   *
   * @throws SingularMatrixError if the matrix is singular to working precision.
   */
  solve(b: ArrayLike<number>, out?: Float64Array): Float64Array;
  /**
   * Factors the matrix once, for many solves. There is nothing to free.
   *
   * @throws SingularMatrixError if the matrix is singular to working precision.
   */
  factor(): Factorization;
}

/** A matrix that has been factored. */
export interface Factorization {
  /** The number of rows, and of columns. */
  readonly size: number;
  /** Whether the vectors are complex. */
  readonly complex: boolean;
  /** The x with A·x = b, written to `out` if that is given. */
  solve(b: ArrayLike<number>, out?: Float64Array): Float64Array;
}

/** What the constructors of matrices share. */
export interface MatrixSettings {
  /** If true, every array of entries is interleaved as re, im, re, im, …. Default: false. */
  readonly complex?: boolean;
}

/** Takes a vector, and either fills `out`, which starts as zeros, or returns an array of the same length. */
export type VectorMap =
  | ((x: Float64Array, out: Float64Array) => ArrayLike<number>)
  | ((x: Float64Array, out: Float64Array) => void);

/** Solves with z·I − A for one z. The vectors are complex if the operator is, or if `z.im` is not 0. */
export interface ShiftedSolver {
  /** Gives (z·I − A)⁻¹·b. */
  readonly solve: VectorMap;
  /** Gives (z·I − A)⁻ᴴ·b, for the methods that estimate a pseudospectrum. */
  readonly solveAdjoint?: VectorMap;
}

/** A square matrix of your own, known by what it does to vectors. */
export interface CustomOperator {
  /** The number of rows, and of columns. */
  readonly size: number;
  /** Whether the vectors are complex and interleaved. Default: false. */
  readonly complex?: boolean;
  /** Gives A·x. */
  readonly multiply: VectorMap;
  /** Gives Aᴴ·x, the product with the conjugate transpose. */
  readonly multiplyAdjoint?: VectorMap;
  /**
   * Prepares to solve with z·I − A, for the integrators. Without it, or beside a mass matrix, they
   * recover the entries from `size` products, which they do up to a size of 5000.
   */
  readonly factorShifted?: (z: ComplexLike) => ShiftedSolver;
}

/** What is accepted wherever a matrix is asked for. An array of rows is a real dense matrix. */
export type MatrixLike = Matrix | CustomOperator | ArrayLike<ArrayLike<number>>;
