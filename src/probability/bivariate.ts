/**
 * Joint densities, by the trapezoidal rule on the joint characteristic function.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992), (5.47).
 */
import {
  arrayOfLength,
  between,
  finiteArray,
  flag,
  integer,
  knownKeys,
  positive,
  withinLimit,
} from "../core/checks.js";
import type { Complex, ComplexLike } from "../core/complex.js";
import { deliver, type Report, type StrictSetting } from "../core/result.js";
import type { Formula } from "../formula/formula.js";
import type { Params } from "../formula/input.js";
import type { Answer } from "./estimate.js";
import { JointLaw, type JointRule, MOST_JOINT_TERMS } from "./joint.js";
import { MOST_POINTS, readPoints, valuesOf } from "./report.js";
import type { DistributionValue, DistributionValues } from "./types.js";

/** A pair of random variables X and Y. */
export interface BivariateProblem {
  /** E[exp(iuX + ivY)]: a formula in u and v, or a callback, which gets real u and v. */
  characteristic: string | Formula | ((u: Complex, v: Complex) => ComplexLike | number);
  /** The values of a formula's named parameters. */
  params?: Params;
}

/** The settings of `bivariate`. None is needed. */
export interface BivariateSettings extends StrictSetting {
  /** The error allowed, relative to the height of the density's bulk. Default 1e-8. */
  tolerance?: number;
  /** The steps in u and v. By default, the longest whose aliasing meets the tolerance. */
  steps?: readonly [number, number];
  /** The terms on each side of 0 in u and v, at most 1024, summed with no window. By default, until φ has decayed. */
  terms?: readonly [number, number];
}

/** A joint distribution. */
export interface Bivariate {
  /** The joint density at (x, y). */
  pdf(x: number, y: number): DistributionValue;
  /** The joint density at each pair (x[k], y[k]). */
  pdf(x: ArrayLike<number>, y: ArrayLike<number>): DistributionValues;
  /** The joint density at every x with every y, x fastest. */
  grid(x: ArrayLike<number>, y: ArrayLike<number>): DistributionValues;
}

const SHORTFALL =
  "the series cannot reach the tolerance: the tails are heavy, the density has a jump or a corner nearby, or " +
  "the steps and terms given are too coarse. Loosen the tolerance, or choose `steps` and `terms` to suit";

/**
 * The joint density of two variables, from their joint characteristic function. Its accuracy is absolute.
 *
 * @throws ArgumentError with the code NOT_A_DISTRIBUTION if the transform is not 1 at the origin.
 * @example
 * bivariate({ characteristic: "exp(-(u^2 + u*v + v^2)/2)" }).pdf(0, 0).value; // 0.183776…
 */
export function bivariate(problem: BivariateProblem, settings: BivariateSettings = {}): Bivariate {
  knownKeys("problem", problem, ["characteristic", "params"]);
  knownKeys("settings", settings, ["tolerance", "steps", "terms", "strict"]);
  const strict = flag("settings.strict", settings.strict, false);
  const tolerance = between("settings.tolerance", settings.tolerance ?? 1e-8, 1e-300, 1);
  const law = new JointLaw(problem.characteristic, problem.params, tolerance, readRule(settings));

  const report = (answers: readonly Answer[], place: (k: number) => string): Report => {
    const first = answers.findIndex(({ converged }) => !converged);
    const error = answers.reduce((largest, answer) => Math.max(largest, answer.error), 0);
    return {
      error,
      converged: first < 0,
      method: "poisson",
      warnings: first < 0 ? [] : [`At ${place(first)}, ${SHORTFALL}.`],
    };
  };
  return {
    pdf: ((x: unknown, y: unknown) => {
      const xs = readPoints("x", x);
      const ys = arrayOfLength("y", readPoints("y", y), xs.length);
      const answers = Array.from(xs, (point, k) => law.along(ys[k])(point));
      const values = typeof x === "number" ? { value: answers[0].value } : valuesOf(answers);
      return deliver({ ...values, ...report(answers, (k) => `(${xs[k]}, ${ys[k]})`) }, strict);
    }) as Bivariate["pdf"],
    grid(x: ArrayLike<number>, y: ArrayLike<number>): DistributionValues {
      const [xs, ys] = [readPoints("x", arrayOfLength("x", x)), readPoints("y", arrayOfLength("y", y))];
      withinLimit("the number of points", xs.length * ys.length, MOST_POINTS);
      const answers = Array.from(ys).flatMap((level) => Array.from(xs, law.along(level)));
      const place = (k: number): string => `(${xs[k % xs.length]}, ${ys[Math.floor(k / xs.length)]})`;
      return deliver({ ...valuesOf(answers), ...report(answers, place) }, strict);
    },
  };
}

function readRule({ steps, terms }: BivariateSettings): Partial<JointRule> {
  const pair = (name: string, given: unknown, check: (name: string, value: number) => number): number[] =>
    Array.from(finiteArray(name, given, 2), (value, k) => check(`${name}[${k}]`, value));
  return {
    ...(steps !== undefined && { steps: pair("settings.steps", steps, positive) }),
    ...(terms !== undefined && {
      terms: pair("settings.terms", terms, (name, n) => integer(name, n, 1, MOST_JOINT_TERMS)),
    }),
  };
}
