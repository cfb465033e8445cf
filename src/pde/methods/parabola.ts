/**
 * The parabolic contour, by one complex solve for each node or by one Krylov space for all of them.
 *
 * @see in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations" (2011).
 */
import {
  type Parabola,
  type ParabolicRegion,
  parabolaRule,
  restrainedParabola,
  tuneParabola,
} from "../../contour/parabola.js";
import { cached } from "../../core/cache.js";
import { finite, finiteArray, integer, oneOf, positive } from "../../core/checks.js";
import type { ComplexLike } from "../../core/complex.js";
import { brief } from "../../core/result.js";
import { rightmost } from "../../linalg/small/eigenvalues.js";
import type { ParabolaSettings } from "../evolve-types.js";
import { contourSum } from "./contour-sum.js";
import { findEach } from "./independent.js";
import { krylovContourSum, MOST_KRYLOV_STEPS } from "./krylov-sum.js";
import { livePoints, rangeSupport } from "./spectrum.js";
import { BULGE, digitsOf, type Method, MOST_NODES, polesOf, type Task, type Tries } from "./task.js";

/** The slopes τ of the lines that touch the numerical range. */
const SLOPES = [0.5, 2, 8, 32];
const MOST_CHOSEN_NODES = 200;

export const parabola: Method<ParabolaSettings> = {
  keys: ["nodes", "vertex", "curvature", "weights", "sampling", "implementation", "krylovSteps"],
  needsTransform: true,
  *tries(task, settings, states): Tries {
    const krylov =
      oneOf("settings.implementation", settings.implementation ?? "solves", ["solves", "krylov"]) ===
      "krylov";
    const sampling = oneOf("settings.sampling", settings.sampling ?? (krylov ? "trapezoid" : "midpoint"), [
      "midpoint",
      "trapezoid",
    ]);
    const { nodes, krylovSteps } = settings;
    if (nodes !== undefined) integer("settings.nodes", nodes, 1, MOST_NODES);
    if (krylovSteps !== undefined) integer("settings.krylovSteps", krylovSteps, 1, MOST_KRYLOV_STEPS);
    const poles = krylov ? [] : polesOf(task);
    for (const regionAt of regions(task, settings)) {
      for (let round = 0, digits = digitsOf(task); round < (nodes ? 1 : 4); round++) {
        let used = "";
        for (const [k, t] of task.times.entries()) {
          const region = holding(regionAt(t), poles, t);
          const tuned = nodes ? tuneParabola(region, t, nodes) : parabolaFor(region, t, digits, round > 0);
          const rule = parabolaRule(tuned, sampling);
          if (krylov) krylovContourSum(task, rule, tuned.alpha + tuned.mu, k, krylovSteps, states[k]);
          else contourSum(task, rule, states, [k, k + 1]);
          used = `${tuned.count} nodes, vertex ${brief(region.vertex)} and curvature ${brief(region.curvature)}`;
        }
        const excess =
          yield `The parabola had ${used}. If it misses part of the spectrum, raise vertex or lower curvature; otherwise change nodes${krylov ? " or krylovSteps" : ""}, or use the default method.`;
        digits += Math.min(16, 2 + 1.5 * Math.log(excess));
      }
    }
  },
};

/** The regions to try, each as a function of the time: the user's, or the numerical range's and then the eigenvalues'. */
function* regions(
  task: Task,
  { vertex, curvature, weights }: ParabolaSettings,
): Generator<(t: number) => ParabolicRegion> {
  if (vertex !== undefined) finite("settings.vertex", vertex);
  if (curvature !== undefined && curvature !== Infinity) positive("settings.curvature", curvature);
  if (weights !== undefined) {
    for (const [k, weight] of Array.from(finiteArray("settings.weights", weights, task.shape.size)).entries())
      positive(`settings.weights[${k}]`, weight);
  }
  if (vertex !== undefined && curvature !== undefined) {
    yield () => ({ vertex, curvature });
    return;
  }
  const end = task.times[task.times.length - 1];
  const range = rangeRegion(task, weights, vertex);
  const spectra = new Map<number, ComplexLike[]>();
  const pointsAt = (t: number): ComplexLike[] => {
    const decade = 10 ** Math.floor(Math.log10(t));
    const find = (time: number): ComplexLike[] => livePoints(task.system.operator, time, []);
    return cached(spectra, decade, () => findEach([decade], find, task.tally)[0]);
  };
  // The error carries e^{at}, so a range that reaches far beyond the spectrum is of no use.
  if (range && (range.vertex * end < 5 || (range.vertex - rightmost(pointsAt(end))) * end < 5)) {
    yield () => ({ vertex: range.vertex, curvature: curvature ?? range.curvature });
  }
  yield (t) => {
    const points = pointsAt(t);
    const region = holding({ vertex: vertex ?? rightmost(points) + 1 / t, curvature: Infinity }, points, t);
    return { vertex: vertex ?? region.vertex, curvature: curvature ?? region.curvature };
  };
}

/** The narrowest parabola from λmax(P), or from `given`, inside the sampled tangents to the numerical range. */
export function rangeRegion(
  { entries, times }: Pick<Task, "entries" | "times">,
  weights?: ArrayLike<number>,
  given?: number,
): ParabolicRegion | undefined {
  if (entries === undefined) return undefined;
  const unit = 0.05 / times[times.length - 1];
  const supportsAt = (slopes: readonly number[]): number[] =>
    findEach(slopes, (slope) => rangeSupport(entries, weights, slope, unit));
  const vertex = given ?? supportsAt([0])[0];
  if (!Number.isFinite(vertex)) return undefined;
  const slopes = entries[0].field === "complex" ? [...SLOPES, ...SLOPES.map((slope) => -slope)] : SLOPES;
  const curvatures = supportsAt(slopes).map(
    (support, k) => slopes[k] ** 2 / (4 * Math.max(0, support - vertex)),
  );
  const curvature = Math.min(...curvatures);
  return curvature > 0 ? { vertex, curvature } : undefined;
}

/** The region, enlarged to hold the `points`. */
function holding(
  { vertex, curvature }: ParabolicRegion,
  points: readonly ComplexLike[],
  t: number,
): ParabolicRegion {
  const outside = points.filter(({ re, im }) => re > vertex - (im === 0 ? 0 : curvature * im * im));
  const tip = Math.max(vertex, ...outside.map(({ re, im }) => re + Math.min(2 / t, Math.abs(im))));
  return {
    vertex: tip,
    curvature: Math.min(
      curvature,
      ...outside.map(({ re, im }) => (im === 0 ? Infinity : Math.max(tip - re, 1e-3 / t) / (im * im))),
    ),
  };
}

/** The parabola with the fewest nodes whose error is `digits` below the bound e^{at} on the solution, or below 1 if that is less. */
function parabolaFor(region: ParabolicRegion, t: number, digits: number, restrained: boolean): Parabola {
  const target = Math.min(0, region.vertex * t) + Math.max(0, region.vertex * t - 5) - digits - Math.log(3);
  const careful = restrained ? restrainedParabola(region, t, region.vertex * t - target, BULGE) : undefined;
  if (careful && careful.count <= MOST_CHOSEN_NODES) return careful;
  let count = 2;
  while (count < MOST_CHOSEN_NODES && tuneParabola(region, t, count).exponent > target) count++;
  return tuneParabola(region, t, count);
}
