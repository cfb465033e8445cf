import { chebyshevDerivatives, chebyshevPoints } from "../../linalg/chebyshev.js";
import { storedOperator } from "../../linalg/direct/shifted.js";
import { denseEntries } from "../../linalg/entries.js";
import { fromRows } from "../../linalg/small/matrix.js";
import type { Axis } from "./axes.js";
import type { Line } from "./line.js";
import type { SolverName } from "./shape.js";
import { type Refinement, reducedFactor } from "./shifted.js";

/** The operator of a `Line` at the interior Chebyshev points, row after row. */
export function collocationMatrix(
  { name, low, high }: Axis,
  intervals: number,
  wavenumber = 0,
): Float64Array {
  const size = intervals - 1;
  const points = chebyshevPoints(intervals, low, high);
  const { first, second } = chebyshevDerivatives(intervals, low, high);
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const curvature = name === "r" ? 1 / points[i + 1] : 0;
    const row = (i + 1) * (intervals + 1) + 1;
    for (let j = 0; j < size; j++) matrix[i * size + j] = second[row + j] + curvature * first[row + j];
    matrix[i * size + i] -= (wavenumber * curvature) ** 2;
  }
  return matrix;
}

/** The line whose unknowns are the values at the interior points, with one of the dense solvers. */
export function collocationLine(
  axis: Axis,
  intervals: number,
  solver: SolverName,
  refinement: Refinement,
): Line {
  const size = intervals - 1;
  return {
    size,
    load: (values) => values.subarray(1, intervals),
    factor(wavenumber, scratch) {
      const matrix = collocationMatrix(axis, intervals, wavenumber);
      const operator = storedOperator(denseEntries(size, matrix), undefined, scratch);
      return solver === "hessenberg" || solver === "schur"
        ? refinement.of(operator, reducedFactor(fromRows(size, "real", matrix, scratch), solver, scratch))
        : refinement.of(operator, (z, work) => operator.factor(z, work));
    },
    values: (unknowns) => Float64Array.of(0, ...unknowns, 0),
  };
}
