/** Space-fractional diffusion by shifted Grünwald differences, with the solution e^(−t)·profile. */
import { Complex } from "bromwich";
import { dense, type Matrix, sparse } from "bromwich/linalg";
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
  const [rows, columns, values]: number[][] = [[], [], []];
  for (const [axis, { order, left, right, weights = grunwaldWeights }] of directions.entries()) {
    const scaled = weights(order, line + 1).map((weight) => weight / step ** order);
    for (let p = 0; p < size; p++) {
      const [x, y] = indices(p).map((index) => (index + 1) * step);
      const [i, own, plus, minus] = [indices(p)[axis], [x, y][axis], left(x, y), right(x, y)];
      vector[p] -=
        (initial[p] / bump(own)) * (plus * derivative(own, order) + minus * derivative(length - own, order));
      for (let j = 0; j < line; j++) {
        rows.push(p);
        columns.push(p + (j - i) * line ** axis);
        values.push(
          (j <= i + 1 ? plus * scaled[i - j + 1] : 0) + (i <= j + 1 ? minus * scaled[j - i + 1] : 0),
        );
      }
    }
  }
  const matrix: Matrix =
    directions.length === 1
      ? dense(Array.from(initial, (_, i) => values.slice(i * size, (i + 1) * size)))
      : sparse(size, { rows, columns, values });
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
