/** Model problems for the time integrators, and their solutions by other means. */
import { type CustomOperator, type Matrix, tridiagonal } from "bromwich/linalg";
import { expm } from "bromwich/pde";

export const vectorOf = (size: number, entry: (i: number) => number) =>
  Float64Array.from({ length: size }, (_, i) => entry(i));

export function constantBands(size: number, lower: number, diagonal: number, upper: number): Matrix {
  return tridiagonal(
    vectorOf(size - 1, () => lower),
    vectorOf(size, () => diagonal),
    vectorOf(size - 1, () => upper),
  );
}

/** u_xx on (0, 1), zero at both ends. */
export function heatMatrix(size: number): Matrix {
  const k = (size + 1) ** 2;
  return constantBands(size, k, -2 * k, k);
}

/** The solution for `heatMatrix`, by its sine series. */
export function heatSolution(initial: ArrayLike<number>, t: number): Float64Array {
  const size = initial.length;
  const sum = new Float64Array(size);
  for (let k = 1; k <= size; k++) {
    const angle = (k * Math.PI) / (size + 1);
    const decay = Math.exp(-t * (2 * (size + 1) * Math.sin(angle / 2)) ** 2);
    if (decay === 0) break;
    const mode = vectorOf(size, (i) => Math.sin(angle * (i + 1)));
    const weight = (mode.reduce((dot, entry, i) => dot + entry * initial[i], 0) * 2 * decay) / (size + 1);
    for (let i = 0; i < size; i++) sum[i] += weight * mode[i];
  }
  return sum;
}

export interface ExponentialProblem {
  matrix: Matrix | CustomOperator;
  initial: Float64Array;
  forcing?: { vector: Float64Array; rate: number }[];
}

/** A real problem's solution by the dense exponential, with one more unknown for each term of the forcing. */
export function denseSolution(
  { matrix, initial, forcing = [] }: ExponentialProblem,
  t: number,
): Float64Array {
  const { size } = matrix;
  const start = [...initial, ...forcing.map(() => 1)];
  const rows = start.map(() => new Float64Array(start.length));
  for (let j = 0; j < start.length; j++) {
    const column =
      j < size
        ? (matrix as Matrix).multiply(vectorOf(size, (i) => Number(i === j)))
        : forcing[j - size].vector;
    for (let i = 0; i < size; i++) rows[i][j] = column[i];
    if (j >= size) rows[j][j] = forcing[j - size].rate;
  }
  const { values } = expm(rows, t);
  return vectorOf(size, (i) =>
    start.reduce((sum, entry, j) => sum + values[i * start.length + j] * entry, 0),
  );
}

/** A call with strike 80, by central differences at 200 points of (0, 200). */
export function blackScholesCall(rate: number, volatility: number): ExponentialProblem {
  const size = 200;
  const band = (j: number, side: number) => ((volatility * j) ** 2 + side * rate * j) / 2;
  const edge = (value: number) => vectorOf(size, (i) => (i === size - 1 ? value * band(size, 1) : 0));
  return {
    matrix: tridiagonal(
      vectorOf(size - 1, (i) => band(i + 2, -1)),
      vectorOf(size, (i) => -2 * band(i + 1, 0) - rate),
      vectorOf(size - 1, (i) => band(i + 1, 1)),
    ),
    initial: vectorOf(size, (i) => Math.max(0, (200 * (i + 1)) / (size + 1) - 80)),
    forcing: [
      { vector: edge(200), rate: 0 },
      { vector: edge(-80), rate: -rate },
    ],
  };
}

export function euclideanDistance(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((sum, entry, i) => sum + (entry - b[i]) ** 2, 0));
}
