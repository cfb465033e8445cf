/**
 * The FFT, structured matrices, factorisations and Krylov methods.
 *
 * @module bromwich/linalg
 */
export { banded, dense, type TridiagonalSettings, tridiagonal } from "./constructors.js";
export { type FftSettings, fft, fft2, ifft, ifft2, irfft, irfft2, rfft, rfft2 } from "./fft/transforms.js";
export { cgnr, gmres } from "./krylov/solve.js";
export type {
  CustomPreconditioner,
  GmresSettings,
  IterationResult,
  IterationSettings,
} from "./krylov/types.js";
export type {
  CustomOperator,
  Factorization,
  Matrix,
  MatrixLike,
  MatrixSettings,
  ShiftedSolver,
  VectorMap,
} from "./matrix.js";
export { type CompressedRows, sparse, type Triplets } from "./sparse.js";
export { chan, circulant, strang, toeplitz } from "./toeplitz/constructors.js";
