/** The schemes on finite differences in the spot. They differ in how they integrate in time. */
import { between, finite, nonNegative, positive } from "../../../core/checks.js";
import { MOST_KRYLOV_STEPS } from "../../../pde/methods/krylov-sum.js";
import { MOST_NODES } from "../../../pde/methods/task.js";
import {
  type Checks,
  choice,
  MOST_STEPS,
  MOST_UNKNOWNS,
  type Scheme,
  trueOrFalse,
  wholeNumber,
} from "../scheme.js";
import type {
  CraigSneydSettings,
  EllipseSchemeSettings,
  FiniteDifferenceSettings,
  ParabolaSchemeSettings,
} from "../types.js";
import { craigSneydSteps } from "./craig-sneyd.js";
import { WIDEST } from "./grid.js";
import { evolved, planOf, regionOf } from "./plan.js";

function positiveOrInfinite(name: string, value: unknown): number {
  return value === Infinity ? value : positive(name, value);
}

function gridChecks(): Checks {
  return {
    intervals: wholeNumber(4, MOST_UNKNOWNS),
    varianceIntervals: wholeNumber(4, MOST_UNKNOWNS),
    maxSpot: positive,
    maxVariance: (name, value) => between(name, value, 1 / WIDEST, WIDEST),
    concentration: (name, value) => value === Infinity || between(name, value, 1e3 / WIDEST, WIDEST),
    farBoundary: choice("dirichlet", "neumann"),
    smoothing: trueOrFalse,
    extrapolate: trueOrFalse,
  };
}

export function finiteDifferences(): Scheme<FiniteDifferenceSettings> {
  return {
    checks: gridChecks(),
    plan: (problem, settings) =>
      planOf(problem, settings, {
        finest: 4,
        advice: "",
        integrate: (task, progress) => evolved(task, {}, progress),
      }),
  };
}

export function parabola(): Scheme<ParabolaSchemeSettings> {
  return {
    checks: {
      ...gridChecks(),
      nodes: wholeNumber(1, MOST_NODES),
      vertex: finite,
      curvature: positiveOrInfinite,
      sampling: choice("midpoint", "trapezoid"),
      implementation: choice("solves", "krylov"),
      krylovSteps: wholeNumber(1, MOST_KRYLOV_STEPS),
    },
    plan(problem, settings) {
      const { method, nodes, sampling, implementation, krylovSteps } = settings;
      return planOf(problem, settings, {
        finest: 2,
        advice: " The parabola may miss part of the spectrum: raise nodes or vertex, or lower curvature.",
        integrate(task, progress) {
          const region = regionOf(task);
          const { vertex = region.vertex, curvature = region.curvature } = settings;
          const own = { method, nodes, vertex, curvature, sampling, implementation, krylovSteps };
          return evolved(task, own, progress);
        },
      });
    },
  };
}

export function ellipse(): Scheme<EllipseSchemeSettings> {
  return {
    checks: {
      ...gridChecks(),
      nodes: wholeNumber(1, MOST_NODES),
      left: finite,
      right: finite,
      height: nonNegative,
      strip: (name, value) => between(name, value, 1e-3, 1),
    },
    plan(problem, settings) {
      const { method, nodes, left, right, height, strip } = settings;
      const { farBoundary = problem.model.name === "heston" ? "neumann" : "dirichlet" } = settings;
      const own = { method, intervals: nodes && 2 * nodes, left, right, height, strip };
      return planOf(
        problem,
        { ...settings, farBoundary },
        {
          finest: 1,
          advice: " The ellipse may miss part of the spectrum: raise nodes, height or right, or lower strip.",
          integrate: (task, progress) => evolved(task, own, progress),
        },
      );
    },
  };
}

export function craigSneyd(): Scheme<CraigSneydSettings> {
  return {
    checks: {
      ...gridChecks(),
      steps: wholeNumber(1, MOST_STEPS),
      weight: (name, value) => between(name, value, 0.25, 1),
    },
    plan: (problem, settings) =>
      planOf(problem, settings, {
        finest: 4,
        advice: " The error may also be that of the steps in time: raise steps.",
        integrate({ contract, grid, initial }, progress) {
          const intervals = grid.spots.length - 1;
          const usual = grid.height > 1 ? intervals : Math.ceil(intervals / 4);
          const { steps = Math.max(20, Math.min(4000, usual)), weight = 1 / 3 } = settings;
          return craigSneydSteps(contract, grid, initial, steps, weight, progress);
        },
      }),
  };
}
