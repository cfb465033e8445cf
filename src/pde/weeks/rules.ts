/**
 * The seven rules for σ and b. Each is applied to the matrix of one step, so that its time is 1.
 *
 * @see Kano, Brio and Moloney, "Application of Weeks method for the numerical inversion of the Laplace
 * transform to the matrix exponential" (2005), section 3.
 */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { minimize } from "../../core/search.js";
import { applyPlainRule, decayBase, searchRange } from "../../inversion/weeks/rules.js";
import type { WeeksParameters } from "../../inversion/weeks/series.js";
import { doublesIn, type Operator } from "../../linalg/operator.js";
import { fillScattered } from "../../linalg/scatter.js";
import { rightmost } from "../../linalg/small/eigenvalues.js";
import { SmallMatrix, zeroMatrix } from "../../linalg/small/matrix.js";
import { schur } from "../../linalg/small/schur.js";
import { triangularSolver } from "../../linalg/small/triangular.js";
import { norm } from "../../linalg/vector.js";
import { fillDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { eigenvaluesFor, leastSingularValue } from "../methods/spectrum.js";
import { polesOf, type Task } from "../methods/task.js";
import { expanderFor } from "./coefficients.js";
import type { Rule } from "./settings.js";

/** Up to this size the rules see all the eigenvalues, and work on the Schur form. */
const SCHUR_SIZE = 200;
/** Up to this size the estimate covers the whole resolvent; beyond it, a scattered vector stands in. */
const WHOLE_SIZE = 16;
const CIRCLE_POINTS = 64;
const MOST_HEIGHTS = 32;

/** The singularities of û, and an operator whose resolvent has the singular values of the problem's. */
export interface Resolvent {
  readonly points: readonly ComplexLike[];
  readonly operator: Operator;
}

/** The eigenvalues that `count` steps of Arnoldi's method find, and the forcing's poles; never empty. */
export function estimatePoints(task: Task, end: number, count: number): ComplexLike[] {
  const found = eigenvaluesFor(task.system.operator, end, count);
  return [...(found.length > 0 ? found : [new Complex(0)]), ...polesOf(task)];
}

export function resolventOf(task: Task, end: number, scratch: Scratch): Resolvent {
  const { operator } = task.system;
  const { size, field } = task.shape;
  if (size > SCHUR_SIZE) return { operator, points: estimatePoints(task, end, 60) };
  const [matrix, unit] = [zeroMatrix(size, size, field, scratch), zeroMatrix(size, 1, field, scratch)];
  const mass = task.massSolver(scratch);
  for (let j = 0; j < size; j++) {
    unit.set(j, 0, 1);
    operator.multiply(unit.pointer, matrix.at(0, j), field);
    mass?.solve(matrix.at(0, j), field);
    unit.set(j, 0, 0);
  }
  const { form } = schur(matrix, scratch);
  return {
    operator: { ...operator, field: "complex", mass: undefined, factor: (z) => triangularSolver(form, z) },
    points: [...Array.from({ length: size }, (_, k) => form.get(k, k)), ...polesOf(task)],
  };
}

/**
 * Estimates of the pseudo-error of exp(At) in the Frobenius norm, from N more coefficients. The paper's adds
 * them in `squares` and is no bound; the plain `sum` is one for the terms that it covers.
 */
export function pseudoErrors(
  operator: Operator,
  parameters: WeeksParameters,
  terms: number,
): { squares: number; sum: number } {
  const { size, field } = operator;
  const doubles = doublesIn(size, field);
  const norms = new Float64Array(2 * terms);
  withScratch((scratch) => {
    const forcing = { chains: [], terms: [] };
    const expansion = { ...parameters, operator, shape: { size, field }, forcing, terms: 2 * terms };
    const expand = expanderFor("recurrence", expansion, scratch);
    const start = new SmallMatrix(size, 1, field, scratch.doubles(doubles));
    for (let j = 0; j < (size > WHOLE_SIZE ? 1 : size); j++) {
      fillDoubles(start.pointer, doubles, 0);
      if (size > WHOLE_SIZE) fillScattered(start.pointer, doubles, 1);
      else start.set(j, 0, 1);
      let k = 0;
      expand(start.pointer, 0, (coefficient) => {
        norms[k] = Math.hypot(norms[k++], norm(coefficient, doubles));
      });
    }
  });
  const [head, tail] = [norms.subarray(0, terms), norms.subarray(terms)];
  const total = (x: Float64Array): number => x.reduce((sum, entry) => sum + entry);
  return {
    squares: Math.hypot(...tail) + Number.EPSILON * Math.hypot(...head),
    sum: total(tail) + Number.EPSILON * total(head),
  };
}

/** σ and b, per unit of time, for steps of length `step`. */
export function applyRule(rule: Rule, resolvent: Resolvent, step: number, terms: number): WeeksParameters {
  const { operator } = resolvent;
  const points = resolvent.points.map((z) => Complex.from(z).mul(step));
  const abscissa = rightmost(points);
  const perUnit = ({ sigma, b }: WeeksParameters): WeeksParameters => ({ sigma: sigma / step, b: b / step });
  if (rule !== "pseudo-radius" && rule !== "pseudo-line" && rule !== "weideman") {
    return perUnit(applyPlainRule(rule, abscissa, points, terms));
  }
  const withBestB = (sigma: number): WeeksParameters => ({
    sigma,
    b: minimize((b) => -decayBase(points, sigma, b), 0, 2 * (5 + Math.abs(sigma)), 0.2).x,
  });
  const resolventNorm = (s: Complex): number => 1 / (step * leastSingular(operator, s.div(step)));
  const logPseudoError = {
    "pseudo-radius": (sigma: number): number =>
      logCauchyBound(resolventNorm, points, withBestB(sigma), terms),
    "pseudo-line": (sigma: number): number =>
      Math.log(Math.max(...heightsOf(points).map((y) => resolventNorm(new Complex(sigma, y))))),
    weideman: (sigma: number): number =>
      Math.log(pseudoErrors(operator, perUnit(withBestB(sigma)), terms).squares),
  }[rule];
  const [low, high] = searchRange(abscissa);
  return perUnit(withBestB(minimize((sigma) => sigma + logPseudoError(sigma), low, high, 0.1).x));
}

function leastSingular(operator: Operator, z: Complex): number {
  const least = leastSingularValue(operator, z);
  if (least < Infinity) return least;
  throw new ArgumentError(
    "UNSUPPORTED",
    'the pseudospectral rules need solves with the adjoint, which problem.matrix lacks; use the rule "weideman"',
  );
}

/** The logarithm of K/(rᴺ⁻¹(r − 1)), where K bounds the series' sum on the circle of radius r ≤ 1.1. */
function logCauchyBound(
  resolventNorm: (s: Complex) => number,
  points: readonly Complex[],
  { sigma, b }: WeeksParameters,
  terms: number,
): number {
  const radius = Math.min(decayBase(points, sigma, b), 1.1);
  let bound = 0;
  for (let j = 0; j < CIRCLE_POINTS; j++) {
    // Half a place round from the real axis, where the circle may pass through a real eigenvalue.
    const w = new Complex(Math.log(radius), (2 * Math.PI * (j + 0.5)) / CIRCLE_POINTS).exp();
    const factor = w.neg().add(1).inv().mul(b);
    bound = Math.max(bound, factor.abs() * resolventNorm(factor.add(sigma - b / 2)));
  }
  return Math.log(bound) - (terms - 1) * Math.log(radius) - Math.log(radius - 1);
}

/** Where on a vertical line the resolvent may peak: on the real axis, or level with an eigenvalue near it. */
function heightsOf(points: readonly Complex[]): number[] {
  const nearest = [...points].sort((p, q) => q.re - p.re).slice(0, MOST_HEIGHTS);
  return [0, ...nearest.map(({ im }) => im)];
}
