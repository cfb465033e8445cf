// Lei and Sun, "A circulant preconditioner for fractional diffusion equations", 2013, Tables 1 and 2:
// implicit Euler on (0, 2) up to t = 1, each step solved by CGNR from zero.
import { type CustomOperator, cgnr, chan, type Matrix, strang, toeplitz } from "bromwich/linalg";
import { it } from "vitest";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import { fractionalStep, grunwald } from "../support/toeplitz.js";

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

function constantCoefficients(order: number, intervals: number, steps: number): Problem {
  const ratio = (intervals / 2) ** order / steps;
  const matrix = toeplitz(...fractionalStep(order, intervals - 1, 1, 0.6 * ratio, 0.5 * ratio));
  const initial = nodes(intervals).map((x) => Math.exp(-((x - 1.2) ** 2) / (2 * 0.08 ** 2)));
  return { matrix, mean: matrix, initial, source: new Float64Array(intervals - 1) };
}

function variableCoefficients(order: number, intervals: number, steps: number): Problem {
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

function march({ matrix, initial, source }: Problem, steps: number, preconditioner?: Matrix) {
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

it.each([
  [1.2, 64, 32, 37.6, 6.0, 5.8],
  [1.5, 256, 724, 35.8, 5.4, 5.0],
  [1.8, 128, 891, 41.0, 6.0, 5.5],
])("Table 1: order %d, %i intervals", (order, intervals, steps, plain, withChan, withStrang) => {
  const problem = constantCoefficients(order, intervals, steps);
  expectRelative(march(problem, steps).iterations, plain, 0.02);
  expectWithin(march(problem, steps, chan(problem.mean)).iterations, withChan, 0.5);
  expectWithin(march(problem, steps, strang(problem.mean)).iterations, withStrang, 0.5);
});

it.each([
  [1.2, 64, 3.1501e-2, 8.0, 8.0],
  [1.5, 128, 1.1164e-2, 10.4, 9.0],
  [1.8, 512, 2.0186e-3, 21.0, 14.0],
])("Table 2: order %d, %i intervals", (order, intervals, error, withChan, withStrang) => {
  const steps = intervals / 2;
  const problem = variableCoefficients(order, intervals, steps);
  const { u, iterations } = march(problem, steps, strang(problem.mean));
  expectRelative(
    maxDifference(
      u,
      problem.initial.map((value) => value / Math.E),
    ),
    error,
    5e-4,
  );
  expectWithin(iterations, withStrang, 0.5);
  expectWithin(march(problem, steps, chan(problem.mean)).iterations, withChan, 0.5);
});

// The last row takes 436,000 iterations, so it runs only if LONG is set.
it.each([[1.2, 64, 33.8], [1.5, 128, 111.6], ...(process.env.LONG ? [[1.8, 512, 1703.0]] : [])])(
  "Table 2 with no preconditioner: order %d, %i intervals",
  (order, intervals, published) => {
    const steps = intervals / 2;
    expectRelative(march(variableCoefficients(order, intervals, steps), steps).iterations, published, 0.02);
  },
  300_000,
);
