/**
 * The start of a branch cut, where Im M sinks below the rounding of M, as a power of r times a smooth function.
 *
 * Callbacks such as (1 + s^½)·exp(−s^½), and formulas with no known series, lose Im M to cancellation near 0. Farther out it is
 * accurate, and there ln Im M = α·ln r + a polynomial is fitted. The fit counts only if it leaves nothing but
 * noise, and its error is the change between fits of several degrees.
 */
import type { Side } from "../estimate.js";
import { aboveAxis } from "../inverse/axis.js";
import type { Subject } from "../inverse/subject.js";
import type { Onset } from "./onset.js";

const NODES = 64;
/** The fit spans distances from `top` down to this share of it. */
const LOWEST = 0.1;
const HIGHEST_DEGREE = 20;
const SAFETY = 5;

/** ln(r/top), then the Chebyshev polynomials of the span up to `degree`. */
function basisAt(share: number, degree: number): number[] {
  const x = (2 * share - 1 - LOWEST) / (1 - LOWEST);
  const row = [Math.log(share), 1, x];
  for (let k = 2; k <= degree; k++) row.push(2 * x * row[k] - row[k - 1]);
  return row;
}

/** The best fit near the distance `visible`, if any is good. */
export function fitPowerLaw(subject: Subject, side: Side, visible: number): Onset | undefined {
  const candidates = [1.5, 2, 2.5, 3.2, 4, 6, 10, 20, 40].flatMap((factor) =>
    fitsBelow(subject, side, factor * visible),
  );
  const far = 1e-8 * visible;
  const errors = candidates.map((law) => law.blur(far));
  return candidates[errors.indexOf(Math.min(...errors))];
}

function fitsBelow(subject: Subject, side: Side, top: number): Onset[] {
  const shares = Float64Array.from(
    { length: NODES },
    (_, k) => (1 + LOWEST + (1 - LOWEST) * Math.cos((Math.PI * (k + 0.5)) / NODES)) / 2,
  );
  const sizes = aboveAxis(
    subject,
    side,
    shares.map((share) => share * top),
  ).im.map((y) => side * y);
  if (!sizes.every((size) => size > 0 && size < Infinity)) return [];
  // The noise in a logarithm is ε over the size, so the size is its weight.
  const rows = Array.from(shares, (share, k) => basisAt(share, HIGHEST_DEGREE).map((x) => x * sizes[k]));
  const solve = leastSquares(
    rows,
    Array.from(sizes, (size) => size * Math.log(size)),
  );
  const fits = Array.from({ length: HIGHEST_DEGREE }, (_, k) => {
    const degree = k + 1;
    const { solution, residual } = solve(degree + 2);
    const log = (r: number): number => dot(solution, basisAt(r / top, degree));
    return { log, residual };
  });
  return fits.slice(2).flatMap((last, k) => {
    const [first, { log }] = [fits[k], fits[k + 1]];
    if (!(first.residual < 1e-12 * Math.max(1e-2, ...sizes))) return [];
    const change = (r: number): number => Math.abs(first.log(r) - log(r)) + Math.abs(last.log(r) - log(r));
    // The changes pass through zero here and there, so they are read at two distances.
    const blur = (r: number): number => SAFETY * (change(r) + change(r / 1000)) + 1e-13;
    return {
      below: LOWEST * top,
      isComplete: false,
      at: (r: number): number => Math.exp(log(r)),
      noise: (): number => 0,
      blur,
    };
  });
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, x, k) => sum + x * b[k], 0);
}

/** Factors `rows` by modified Gram-Schmidt, and returns the solver for any number of leading columns. */
function leastSquares(
  rows: readonly number[][],
  right: readonly number[],
): (count: number) => { solution: number[]; residual: number } {
  const columns = [...rows[0].map((_, j) => rows.map((row) => row[j])), [...right]];
  const last = columns.length - 1;
  const upper: number[][] = [];
  const residuals: number[] = [];
  for (let j = 0; j < last; j++) {
    const pivot = columns[j];
    upper.push(columns.map((column, k) => (k > j ? dot(pivot, column) / dot(pivot, pivot) : 0)));
    for (let k = j + 1; k <= last; k++) columns[k] = columns[k].map((x, i) => x - upper[j][k] * pivot[i]);
    residuals.push(Math.max(...columns[last].map(Math.abs)));
  }
  return (count) => {
    const solution = new Array<number>(count).fill(0);
    for (let j = count - 1; j >= 0; j--) solution[j] = upper[j][last] - dot(solution, upper[j]);
    return { solution, residual: residuals[count - 1] };
  };
}
