/**
 * The circulant preconditioner on a plane: z·I less the Kronecker sum of the two axes' circulants, for the means
 * of the coefficients over the domain. A two-dimensional transform makes it diagonal.
 *
 * @see Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations" (2016).
 */
import type { ComplexLike } from "../../../core/complex.js";
import { solverAround } from "../../../linalg/by-parts.js";
import { complexFft2 } from "../../../linalg/fft/complex.js";
import { inverseRealFft2, realFft2 } from "../../../linalg/fft/real.js";
import type { Solver } from "../../../linalg/operator.js";
import { invertEigenvalues } from "../../../linalg/toeplitz/circulant.js";
import {
  circulantSpectrum,
  emptySpectrum,
  type Spectrum,
  termsIn,
} from "../../../linalg/toeplitz/convolution.js";
import { type CirculantKind, chanColumn, strangColumn } from "../../../linalg/toeplitz/preconditioners.js";
import { addMultiple } from "../../../linalg/vector.js";
import { heapDoubles } from "../../../wasm/heap.js";
import { kernels } from "../../../wasm/kernels.js";
import { type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import { weightDiagonals, weightsOf } from "../line/weights.js";
import { fieldOf, type Shifted } from "./level.js";
import { linesAlong, scaleAlong } from "./plane.js";
import { wholeSpectrum } from "./product.js";

/** On an L or a U it solves on the bounding box, and keeps the part that is inside the domain. */
export function planeCirculant(matrix: Shifted, kind: CirculantKind, scratch: Scratch): Required<Solver> {
  const field = fieldOf(matrix);
  const { points: width, count: height } = linesAlong(matrix.plane, 0);
  const inverse = emptySpectrum(termsIn(width, field) * height, "complex", scratch);
  withScratch((work) => {
    const [across, up] = [0, 1].map((axis) => meanSpectrum(matrix, axis, kind, work));
    writeKroneckerSum(matrix.z, across, up, inverse);
  });
  invertEigenvalues(inverse);

  const solveOwn = (x: Pointer, adjoint: boolean): void =>
    withScratch((work) => {
      const spectrum = field === "real" ? work.doubles(2 * inverse.length) : x;
      if (field === "real") realFft2(x, spectrum, width, height);
      else complexFft2(x, x, width, height, "forward");
      kernels().fftWeigh(spectrum, 16, inverse.eigenvalues, spectrum, inverse.length, adjoint);
      if (field === "real") inverseRealFft2(spectrum, x, width, height);
      else complexFft2(x, x, width, height, "inverse");
      matrix.plane.mask.confine(x, field);
    });
  return solverAround(width * height, field, solveOwn);
}

/** All the eigenvalues of one axis's circulant. */
function meanSpectrum({ plane, sides }: Shifted, axis: number, kind: CirculantKind, work: Scratch): Spectrum {
  const { size, count } = plane.mask;
  const scale = scaleAlong(plane, axis) / Math.max(count, 1);
  const mean = (side: Pointer): number => scale * kernels().fftTotal(side, size);
  const weights = weightsOf(plane.weights, plane.orders[axis], plane.grid[axis].intervals);
  const diagonals = weightDiagonals(weights, mean(sides[axis].left), mean(sides[axis].right));
  const column = kind === "strang" ? strangColumn(diagonals) : chanColumn(diagonals);
  return wholeSpectrum(circulantSpectrum(column, "real", work), work);
}

/** Writes z − across[i] − up[j], for as many i as `out` has room for in each row j. */
function writeKroneckerSum(z: ComplexLike, across: Spectrum, up: Spectrum, out: Spectrum): void {
  const width = out.length / up.length;
  const heap = heapDoubles();
  for (let j = 0; j < up.length; j++) {
    const row = out.eigenvalues + 16 * width * j;
    heap[row / 8] = z.re - heap[up.eigenvalues / 8 + 2 * j];
    heap[row / 8 + 1] = z.im - heap[up.eigenvalues / 8 + 2 * j + 1];
    for (const part of [row, row + 8]) kernels().fftCopy(part, 0, part, 16, width, 1);
    addMultiple(row, across.eigenvalues, 2 * width, -1, 0, "real");
  }
}
