/** The space-fractional examples of four papers, and the way to measure a run against their tables. */
import { type FractionalProblem, type FractionalSettings, fractionalDiffusion } from "bromwich/fractional";

/** A published table: `rows` of numbers under `columns`. */
interface Table {
  columns: string[];
  rows: (number | null)[][];
}

export type Row = Record<string, number>;

export function rowsOf({ columns, rows }: Table): Row[] {
  return rows.map((row) => Object.fromEntries(columns.map((name, k) => [name, row[k] ?? Number.NaN])));
}

export function grunwaldWeights(order: number, count: number): number[] {
  const weights = [1];
  for (let k = 1; k < count; k++) weights.push((1 - (order + 1) / k) * weights[k - 1]);
  return weights;
}

/** One axis: its order, and the formulas of the coefficients of its two derivatives. */
type Axis = [order: number, low: string, high: string];

/** D₊^order of (s·(length − s))^power, term by term. */
function derivative(s: string, length: number, power: 2 | 3, order: number): string {
  const terms = (power === 2 ? [1, -2, 1] : [1, -3, 3, -1]).map((binomial, k) => {
    const degree = power + k;
    return `(${binomial * length ** (power - k)})*gamma(${degree + 1})/gamma(${degree + 1}-${order})*(${s})^(${degree}-${order})`;
  });
  return `(${terms.join("+")})`;
}

/** The problem whose solution is e^(−t) times amplitude·(x·(length − x))^power, and as much again in y. */
function manufactured(length: number, power: 2 | 3, amplitude: number, ...axes: Axis[]): FractionalProblem {
  const names = ["x", "y"].slice(0, axes.length);
  const bumps = names.map((s) => `(${s}*(${length}-${s}))^${power}`);
  const images = axes.map(([order, low, high], k) => {
    const [forward, backward] = [names[k], `${length}-${names[k]}`].map((s) =>
      derivative(s, length, power, order),
    );
    return `${bumps[1 - k] ?? 1}*((${low})*${forward}+(${high})*${backward})`;
  });
  const [[, left, right], second] = axes;
  return {
    order: axes.map(([order]) => order),
    domain: axes.map(() => [0, length]),
    left,
    right,
    ...(second && { bottom: second[1], top: second[2] }),
    initial: `${amplitude}*${bumps.join("*")}`,
    source: `-${amplitude}*exp(-t)*(${bumps.join("*")}+${images.join("+")})`,
  };
}

const PULSE = "exp(-(x-1.2)^2/(2*0.08^2))";

/** Lei and Sun, example 1. */
export function pulse(order: number): FractionalProblem {
  return { order, domain: [0, 2], left: 0.6, right: 0.5, initial: PULSE };
}

/** Example 2 of Lei and Sun, which the other three papers have too. The coefficients vanish at the ends. */
export function vanishing(order: number): FractionalProblem {
  return manufactured(2, 2, 4, [order, `gamma(3-${order})*x^${order}`, `gamma(3-${order})*(2-x)^${order}`]);
}

/** Pang and Sun (2012), example 2. The coefficients grow with t. */
export function growing(delta: number): FractionalProblem {
  const [left, right] = ["x", "(2-x)"].map((s) => `${delta}*(1+${s}^2+t^2)`);
  return { order: 1.5, domain: [0, 2], left, right, initial: PULSE };
}

/** Pang and Sun (2016), examples 1, 3 and 4. */
export function lopsided(order: number): FractionalProblem {
  return manufactured(1, 3, 32, [order, `((1+x)*(2-x))^${order}`, `10*((1+x)*(2-x))^${order}`]);
}
export const constantSquare = manufactured(2, 2, 16, [1.8, "3", "5"], [1.6, "2", "7"]);
export const variableSquare = manufactured(
  2,
  2,
  16,
  [1.8, "gamma(1.2)*(1+x)^1.8*(1+y)^2", "gamma(1.2)*(3-x)^1.8*(3-y)^2"],
  [1.6, "gamma(1.4)*(1+x)^2*(1+y)^1.6", "gamma(1.4)*(3-x)^2*(3-y)^1.6"],
);

/** Zhang, Sun and Pang, examples 1 and 3. */
export const uniform = manufactured(1, 3, 1, [1.5, "1", "1"]);
export const vanishingSquare = manufactured(
  1,
  2,
  1,
  [1.8, "x^0.8*y", "(1-x)^0.8*y"],
  [1.6, "x*y^0.6", "x*(1-y)^0.6"],
);

/** Runs the bare method to t = 1. `error` is the distance from u(0)/e, and `iterations` the mean of a solve. */
export function run(problem: FractionalProblem, settings: FractionalSettings) {
  const { snapshots, iterations, solves } = fractionalDiffusion(problem, [0, 1], {
    ...settings,
    check: false,
  });
  const [initial, values] = snapshots;
  const error = values.reduce((most, value, i) => Math.max(most, Math.abs(value - initial[i] / Math.E)), 0);
  return { values, error, iterations: iterations / solves };
}
