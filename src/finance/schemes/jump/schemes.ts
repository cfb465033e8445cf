/** The schemes for Merton's model: four meshes, each of which goes with any of the integrators. */
import { between, finiteArray, integer, invalid, withinLimit } from "../../../core/checks.js";
import { asMerton } from "../../models.js";
import type { Problem } from "../../problem.js";
import {
  type Checks,
  choice,
  MOST_STEPS,
  MOST_UNKNOWNS,
  type Plan,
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
  LogMeshSettings,
  UniformMeshSettings,
} from "../types.js";
import { FEWEST_STEPS } from "./boundary-value.js";
import { centralSystem } from "./central.js";
import { chebyshevSystem } from "./chebyshev.js";
import { compactSystem } from "./compact.js";
import { elementSystem } from "./elements.js";
import { type Equation, equationOf, FARTHEST, type MeshSystem } from "./equation.js";
import { type Integration, type Integrator, solveMesh } from "./solve.js";

interface Mesh<Settings> extends Pick<Plan, "extrapolates" | "finest"> {
  /** The default. */
  readonly integrator: Integrator;
  /** Whether it knows the jump density by its values at the nodes only. */
  readonly sampled: boolean;
  /** How to make it finer. */
  readonly cure: string;
  system(equation: Equation, settings: Settings, fineness: number): MeshSystem;
}

const MOST_NODES = 1000;
const MOST_DEGREE = 200;
const MOST_BREAKS = 1000;
/** Steps in time grow with the mesh, so their cost grows as its square. */
const FINEST_STEPPED = 8;

/** The integrators that each setting applies to. */
const USERS: Readonly<Partial<Record<keyof LogMeshSettings, readonly Integrator[]>>> = {
  nodes: ["hyperbola", "graded-hyperbola"],
  steps: ["crank-nicolson", "etr", "etr2"],
  damping: ["crank-nicolson"],
  preconditioner: ["etr", "etr2"],
};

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

function integrationOf(settings: LogMeshSettings, byDefault: Integrator): Integration {
  const { integrator = byDefault, steps } = settings;
  for (const [key, users] of Object.entries(USERS)) {
    const value = settings[key as keyof LogMeshSettings];
    if (value === undefined || users.includes(integrator)) continue;
    throw invalid(`settings.${key}`, `left out with the integrator "${integrator}"`, value);
  }
  if (steps !== undefined && integrator !== "crank-nicolson") integer("settings.steps", steps, FEWEST_STEPS);
  return { ...settings, integrator };
}

function planOf<Settings extends LogMeshSettings & { method: string }>(
  { model }: Problem,
  settings: Settings,
  mesh: Mesh<Settings>,
): Plan {
  const { method } = settings;
  if (model.name === "heston") {
    throw unsupported(
      method,
      "the Heston model",
      '"finite-differences", "parabola", "ellipse", "craig-sneyd" or "pde"',
    );
  }
  const { jumpRate, jumpVolatility } = asMerton(model);
  if (mesh.sampled && jumpRate > 0 && jumpVolatility === 0) {
    const instead = '"chebyshev" or "finite-elements" with the default jumpRule';
    throw unsupported(method, "jumps of a fixed size, since it samples their density", instead);
  }
  const integration = integrationOf(settings, mesh.integrator);
  const onContour = integration.integrator.endsWith("hyperbola");
  const narrow = mesh.sampled && jumpRate > 0 ? " or the jumps are narrower than its cells" : "";
  const inTime = onContour
    ? "The hyperbola may miss part of the spectrum: change nodes"
    : "The steps in time may be too long: raise steps";
  return {
    extrapolates: mesh.extrapolates,
    finest: onContour ? mesh.finest : Math.min(mesh.finest, FINEST_STEPPED),
    needsStrike: false,
    advice: `The mesh may be too coarse, above all if the drift far exceeds the volatility${narrow}: ${mesh.cure}, or widen domain. ${inTime}. The method "pde" chooses for itself.`,
    solve(contract, fineness, progress) {
      const equation = equationOf(contract);
      return solveMesh(equation, mesh.system(equation, settings, fineness), integration, progress);
    },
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
