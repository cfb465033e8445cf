/** Space-fractional diffusion by shifted Grünwald differences, with the solution e^(−t)·profile. */
import { Complex } from "bromwich";
import { type CustomOperator, gmres, type Matrix, sparse, strang, toeplitz } from "bromwich/linalg";
import { vectorOf } from "./evolution.js";

export const gamma = (x: number) => new Complex(x).gamma().re;

export function grunwaldWeights(order: number, count: number): number[] {
  const weights = [1];
  for (let k = 1; k < count; k++) weights.push((1 - (order + 1) / k) * weights[k - 1]);
  return weights;
}

/** One direction: the coefficients of the two one-sided derivatives at (x, y). */
export interface Direction {
  order: number;
  left: (x: number, y: number) => number;
  right: (x: number, y: number) => number;
  weights?: (order: number, count: number) => number[];
}

/** The profile is (x·(length − x))^power in each direction, times `amplitude`. */
export interface Example {
  length: number;
  power: 2 | 3;
  amplitude: number;
  directions: Direction[];
}

/** diag(plus)·G + diag(minus)·Gᵀ along one direction, where G has the entries weights[i − j + 1]. */
interface Part {
  plus: Float64Array;
  minus: Float64Array;
  weights: Float64Array;
}

/** An operator whose shifted systems are solved by GMRES. `nearShifted` is a matrix near z·I − A. */
function iterative(
  size: number,
  multiply: (x: Float64Array) => Float64Array,
  nearShifted: (z: number[]) => Matrix,
): CustomOperator {
  return {
    size,
    multiply,
    factorShifted({ re, im }) {
      const complex = im !== 0;
      const shifted = (x: Float64Array) => {
        if (!complex) return multiply(x).map((entry, i) => re * x[i] - entry);
        const images = [0, 1].map((part) => multiply(vectorOf(size, (i) => x[2 * i + part])));
        return x.map((entry, k) => re * entry + im * (k % 2 ? x[k - 1] : -x[k + 1]) - images[k % 2][k >> 1]);
      };
      const preconditioner = nearShifted(complex ? [re, im] : [re]).factor();
      const settings = {
        preconditioner,
        stopOn: "preconditioned",
        tolerance: size > 300 ? 1e-8 : 1e-14,
      } as const;
      return { solve: (b) => gmres({ size, complex, multiply: shifted }, b, settings).values };
    },
  };
}

/** Products by FFT, and Strang's circulant of the mean coefficients. */
function lineOperator({ plus, minus, weights }: Part, size: number): CustomOperator {
  const lines = [weights.subarray(1), vectorOf(size, (k) => (k < 2 ? weights[1 - k] : 0))];
  const [forward, backward] = [toeplitz(lines[0], lines[1]), toeplitz(lines[1], lines[0])];
  const [left, right] = [plus, minus].map((side) => side.reduce((sum, entry) => sum + entry) / size);
  const multiply = (x: Float64Array) => {
    const other = backward.multiply(x);
    return forward.multiply(x).map((entry, i) => plus[i] * entry + minus[i] * other[i]);
  };
  return iterative(size, multiply, (z) => {
    const [column, row] = [0, 1].map((side) =>
      vectorOf(
        z.length * size,
        (k) =>
          (z[k] ?? 0) -
          (k % z.length ? 0 : left * lines[side][k / z.length] + right * lines[1 - side][k / z.length]),
      ),
    );
    return strang(toeplitz(column, row, { complex: z.length === 2 }));
  });
}

/** Products line by line, and the five-point part of the matrix. */
function planeOperator(parts: Part[], line: number): CustomOperator {
  const size = line * line;
  const multiply = (x: Float64Array) => {
    const y = new Float64Array(size);
    for (const [axis, { plus, minus, weights }] of parts.entries()) {
      const stride = line ** axis;
      for (let p = 0; p < size; p++) {
        const i = Math.floor(p / stride) % line;
        for (let k = i + 1 < line ? 0 : 1; k <= i + 1; k++)
          y[p] += plus[p] * weights[k] * x[p + (1 - k) * stride];
        for (let k = i > 0 ? 0 : 1; k <= line - i; k++)
          y[p] += minus[p] * weights[k] * x[p + (k - 1) * stride];
      }
    }
    return y;
  };
  return iterative(size, multiply, (z) => {
    const [rows, columns, values]: number[][] = [[], [], []];
    const add = (p: number, q: number, value: number[]) => {
      rows.push(p);
      columns.push(q);
      values.push(...value.slice(0, z.length));
    };
    for (let p = 0; p < size; p++) {
      add(p, p, z);
      for (const [axis, { plus, minus, weights }] of parts.entries()) {
        const [stride, centre] = [line ** axis, -(plus[p] + minus[p]) * weights[1]];
        const i = Math.floor(p / stride) % line;
        add(p, p, [centre, 0]);
        for (const side of [-1, 1])
          if (i + side >= 0 && i + side < line) add(p, p + side * stride, [-centre / 2, 0]);
      }
    }
    return sparse(size, { rows, columns, values }, { complex: z.length === 2 });
  });
}

export function fractionalProblem({ length, power, amplitude, directions }: Example, intervals: number) {
  const [line, step] = [intervals - 1, length / intervals];
  const size = line ** directions.length;
  const indices = (p: number) => [p % line, Math.floor(p / line)];
  const bump = (x: number) => (x * (length - x)) ** power;
  const binomials = power === 2 ? [1, -2, 1] : [1, -3, 3, -1];
  const derivative = (x: number, order: number) =>
    binomials.reduce(
      (sum, binomial, k) =>
        sum +
        (binomial * length ** (power - k) * gamma(power + k + 1) * x ** (power + k - order)) /
          gamma(power + k + 1 - order),
      0,
    );
  const initial = vectorOf(size, (p) =>
    directions.reduce((product, _, axis) => product * bump((indices(p)[axis] + 1) * step), amplitude),
  );
  const vector = initial.map((entry) => -entry);
  const parts = directions.map(({ order, left, right, weights = grunwaldWeights }, axis) => {
    const place = (p: number) => indices(p).map((index) => (index + 1) * step);
    const [plus, minus] = [left, right].map((side) => vectorOf(size, (p) => side(place(p)[0], place(p)[1])));
    for (let p = 0; p < size; p++) {
      const own = place(p)[axis];
      vector[p] -=
        (initial[p] / bump(own)) *
        (plus[p] * derivative(own, order) + minus[p] * derivative(length - own, order));
    }
    return {
      plus,
      minus,
      weights: Float64Array.from(weights(order, line + 1), (weight) => weight / step ** order),
    };
  });
  const matrix = parts.length === 2 ? planeOperator(parts, line) : lineOperator(parts[0], line);
  return {
    problem: { matrix, initial, forcing: [{ vector, rate: -1 }] },
    exact: initial.map((entry) => entry / Math.E),
  };
}

/** The example of both Pang and Sun (2016) and Zhang, Sun and Pang (2015) whose coefficients vanish at the ends. */
export function vanishingCoefficients(order: number, weights?: Direction["weights"]): Example {
  const scale = gamma(3 - order);
  return {
    length: 2,
    power: 2,
    amplitude: 4,
    directions: [{ order, left: (x) => scale * x ** order, right: (x) => scale * (2 - x) ** order, weights }],
  };
}

/** Example 1 of Zhang, Sun and Pang (2015): order 1.5, with one constant for both coefficients. */
export const uniform = (coefficient: number): Example => ({
  length: 1,
  power: 3,
  amplitude: 1,
  directions: [{ order: 1.5, left: () => coefficient, right: () => coefficient }],
});
