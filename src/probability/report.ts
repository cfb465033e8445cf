/** Checks the points of a call, and turns the answers at them into a result. */
import { invalid, isArrayLike, withinLimit } from "../core/checks.js";
import type { Report } from "../core/result.js";
import { type Answer, type Trouble, warningFor } from "./estimate.js";
import type { DistributionValues } from "./types.js";

export const MOST_POINTS = 10_000_000;

/** A number or an array of numbers, as an array. Each must lie in [`low`, `high`], which NaN does not. */
export function readPoints(
  name: string,
  points: unknown,
  low = -Infinity,
  high = Infinity,
): ArrayLike<number> {
  const check = (label: () => string, value: unknown): void => {
    if (typeof value === "number" && value >= low && value <= high) return;
    const allowed = low === -Infinity ? "a number other than NaN" : `between ${low} and ${high}`;
    throw invalid(label(), allowed, value, Number.isNaN(value) ? "NOT_FINITE" : "INVALID_ARGUMENT");
  };
  if (typeof points === "number") {
    check(() => name, points);
    return [points];
  }
  if (!isArrayLike(points)) throw invalid(name, "a number or an array of numbers", points);
  withinLimit("the number of points", points.length, MOST_POINTS);
  for (let k = 0; k < points.length; k++) check(() => `${name}[${k}]`, points[k]);
  return points as ArrayLike<number>;
}

/** The report on `answers` at the `points`, which the user calls `name`. */
export function reportOn(
  name: string,
  points: ArrayLike<number>,
  answers: readonly Answer[],
  method: string,
): Report {
  let error = 0;
  const missed = new Map<Trouble, number[]>();
  for (let k = 0; k < answers.length; k++) {
    const { trouble, converged } = answers[k];
    error = Math.max(error, answers[k].error);
    if (!converged && !missed.get(trouble)?.push(points[k])) missed.set(trouble, [points[k]]);
  }
  const warnings = [...missed].map(([trouble, at]) => warningFor(trouble, name, at[0], at.length));
  return { error, converged: missed.size === 0, method, warnings };
}

export function valuesOf(answers: readonly Answer[]): Pick<DistributionValues, "values" | "errors"> {
  const [values, errors] = [new Float64Array(answers.length), new Float64Array(answers.length)];
  for (let k = 0; k < answers.length; k++) {
    values[k] = answers[k].value;
    errors[k] = answers[k].error;
  }
  return { values, errors };
}
