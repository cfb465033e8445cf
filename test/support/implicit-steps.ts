/** The two examples of Lei and Sun (2013): implicit Euler on (0, 2) up to t = 1, each step solved by CGNR from zero. */
import { type CustomOperator, cgnr, type Matrix, toeplitz } from "bromwich/linalg";
import { fractionalStep, grunwald } from "./toeplitz.js";

/** Γ(3 − α), from Python's math.gamma. */
const GAMMA: Record<number, number> = {
  1.2: 0.9313837709802428,
  1.5: 0.886226925452758,
  1.8: 0.9181687423997604,
};

interface Problem {
  matrix: Matrix | CustomOperator;
  /** The matrix with the coefficients replaced by their means. */
  mean: Matrix;
  initial: Float64Array;
  /** Δt·f at t = 0. It decays like exp(−t). */
  source: Float64Array;
}

const nodes = (intervals: number) => new Float64Array(intervals - 1).map((_, i) => (2 * (i + 1)) / intervals);

export function constantCoefficients(order: number, intervals: number, steps: number): Problem {
  const ratio = (intervals / 2) ** order / steps;
  const matrix = toeplitz(...fractionalStep(order, intervals - 1, 1, 0.6 * ratio, 0.5 * ratio));
  const initial = nodes(intervals).map((x) => Math.exp(-((x - 1.2) ** 2) / (2 * 0.08 ** 2)));
  return { matrix, mean: matrix, initial, source: new Float64Array(intervals - 1) };
}

export function variableCoefficients(order: number, intervals: number, steps: number): Problem {
  const size = intervals - 1;
  const left = nodes(intervals).map((x) => (GAMMA[order] * ((x * intervals) / 2) ** order) / steps);
  const right = left.slice().reverse();
  const [column, row] = grunwald(order, size);
  const [g, gTransposed] = [toeplitz(column, row), toeplitz(row, column)];
  const [p, q] = [new Float64Array(size), new Float64Array(size)];
  const matrix: CustomOperator = {
    size,
    multiply: (u, out) => {
      g.multiply(u, p);
      gTransposed.multiply(u, q);
      for (let i = 0; i < size; i++) out[i] = u[i] - left[i] * p[i] - right[i] * q[i];
    },
    multiplyAdjoint: (u, out) => {
      for (let i = 0; i < size; i++) {
        p[i] = left[i] * u[i];
        q[i] = right[i] * u[i];
      }
      gTransposed.multiply(p, p);
      g.multiply(q, q);
      for (let i = 0; i < size; i++) out[i] = u[i] - p[i] - q[i];
    },
  };
  const average = left.reduce((sum, value) => sum + value) / size;
  const source = nodes(intervals).map((x) => {
    const y = 2 - x;
    const powers = (-3 * (x ** 3 + y ** 3) + (3 * (x ** 4 + y ** 4)) / (4 - order)) / (3 - order);
    return (-32 * (x * x + (y * y * (8 + x * x)) / 8 + powers)) / steps;
  });
  const initial = nodes(intervals).map((x) => 4 * (x * (2 - x)) ** 2);
  return { matrix, mean: toeplitz(...fractionalStep(order, size, 1, average, average)), initial, source };
}

export function march({ matrix, initial, source }: Problem, steps: number, preconditioner?: Matrix) {
  let u = initial;
  let iterations = 0;
  for (let m = 1; m <= steps; m++) {
    const decay = Math.exp(-m / steps);
    const b = u.map((value, i) => value + decay * source[i]);
    const result = cgnr(matrix, b, {
      preconditioner,
      stopOn: "preconditioned",
      tolerance: 1e-7,
      strict: true,
    });
    u = result.values;
    iterations += result.iterations;
  }
  return { u, iterations: iterations / steps };
}
