/** The schemes for Merton's model: four meshes, each of which goes with any of the integrators. */
import { between, finiteArray, withinLimit } from "../../../core/checks.js";
import { asMerton } from "../../models.js";
import {
  type Checks,
  choice,
  MOST_STEPS,
  MOST_UNKNOWNS,
  type Scheme,
  trueOrFalse,
  unsupported,
  wholeNumber,
} from "../scheme.js";
import type {
  CentralDifferenceSettings,
  ChebyshevSettings,
  CompactSettings,
  FiniteElementSettings,
  UniformMeshSettings,
} from "../types.js";
import { centralSystem } from "./central.js";
import { chebyshevSystem } from "./chebyshev.js";
import { compactSystem } from "./compact.js";
import { elementSystem } from "./elements.js";
import { FARTHEST } from "./equation.js";
import { type Mesh, planOf } from "./plan.js";
import type { Integrator } from "./solve.js";

const MOST_NODES = 1000;
const MOST_DEGREE = 200;
const MOST_BREAKS = 1000;

function checkDomain(name: string, value: unknown): void {
  const domain = finiteArray(name, value, 2);
  between(`${name}[0]`, domain[0], -FARTHEST, -1e-9);
  between(`${name}[1]`, domain[1], 1e-9, FARTHEST);
}

function meshChecks(): Checks {
  return {
    domain: checkDomain,
    integrator: choice("hyperbola", "graded-hyperbola", "crank-nicolson", "etr", "etr2"),
    nodes: wholeNumber(2, MOST_NODES),
    steps: wholeNumber(1, MOST_STEPS),
    damping: trueOrFalse,
    preconditioner: choice("strang", "none"),
    iterationTolerance: (name, value) => between(name, value, 0, 1),
  };
}

export function chebyshev(): Scheme<ChebyshevSettings> {
  return {
    checks: {
      ...meshChecks(),
      degree: wholeNumber(2, MOST_DEGREE),
      breaks: (name, value) =>
        withinLimit(`the length of ${name}`, finiteArray(name, value).length, MOST_BREAKS),
      jumpRule: choice("gauss", "clenshaw-curtis"),
    },
    plan: (problem, settings) =>
      planOf(problem, settings, {
        integrator: "hyperbola",
        sampled: settings.jumpRule === "clenshaw-curtis",
        extrapolates: false,
        finest: settings.degree === undefined ? 16 : 1,
        cure: "raise degree, add breaks",
        system: chebyshevSystem,
      }),
  };
}

function uniformChecks(): Checks {
  return { ...meshChecks(), intervals: wholeNumber(4, MOST_UNKNOWNS), extrapolate: trueOrFalse };
}

function uniformMesh({
  intervals,
  extrapolate,
}: UniformMeshSettings): Pick<Mesh<never>, "extrapolates" | "finest" | "cure"> {
  const isOpen = intervals === undefined;
  return {
    extrapolates: extrapolate ?? isOpen,
    finest: isOpen ? 16 : 1,
    cure: "raise intervals, set extrapolate",
  };
}

export function finiteElements(): Scheme<FiniteElementSettings> {
  return {
    checks: { ...uniformChecks(), jumpRule: choice("interpolated", "midpoint") },
    takesAnyPayoff: true,
    plan: (problem, settings) =>
      planOf(problem, settings, {
        ...uniformMesh(settings),
        integrator: "hyperbola",
        sampled: settings.jumpRule === "midpoint",
        system: elementSystem,
      }),
  };
}

export function centralDifferences(integrator: Integrator): Scheme<CentralDifferenceSettings> {
  return {
    checks: { ...uniformChecks(), smoothing: trueOrFalse },
    plan: (problem, settings) =>
      planOf(problem, settings, {
        ...uniformMesh(settings),
        integrator,
        sampled: true,
        system: centralSystem,
      }),
  };
}

export function compact(): Scheme<CompactSettings> {
  return {
    checks: {
      ...meshChecks(),
      spacing: (name, value) => between(name, value, 1e-12, 10),
      kink: choice("refinement", "correction", "none"),
    },
    plan(problem, settings) {
      const { model, barrier } = problem;
      if (model.name !== "heston" && model.volatility === 0 && asMerton(model).jumpRate > 0) {
        throw unsupported("compact", "a volatility of 0, by which it divides", '"finite-elements" or "pde"');
      }
      if (barrier !== undefined && settings.kink === "refinement") {
        throw unsupported("compact", 'a barrier with the kink "refinement"', 'the kink "correction"');
      }
      return planOf(problem, settings, {
        integrator: "etr2",
        sampled: true,
        extrapolates: false,
        finest: settings.spacing === undefined ? 8 : 1,
        cure: "lower spacing",
        system: compactSystem,
      });
    },
  };
}
