/** Joins a mesh to an integrator, and refuses what the two cannot take. */
import { integer, invalid } from "../../../core/checks.js";
import { asMerton } from "../../models.js";
import type { Problem } from "../../problem.js";
import { type Plan, unsupported } from "../scheme.js";
import type { LogMeshSettings } from "../types.js";
import { FEWEST_STEPS } from "./boundary-value.js";
import { type Equation, equationOf, type MeshSystem } from "./equation.js";
import { type Integration, type Integrator, solveMesh } from "./solve.js";

export interface Mesh<Settings> extends Pick<Plan, "extrapolates" | "finest"> {
  /** The default. */
  readonly integrator: Integrator;
  /** Whether it knows the jump density by its values at the nodes only. */
  readonly sampled: boolean;
  /** How to make it finer. */
  readonly cure: string;
  system(equation: Equation, settings: Settings, fineness: number): MeshSystem;
}

/** Steps in time grow with the mesh, so their cost grows as its square. */
const FINEST_STEPPED = 8;

/** The integrators that each setting applies to. */
const USERS: Readonly<Partial<Record<keyof LogMeshSettings, readonly Integrator[]>>> = {
  nodes: ["hyperbola", "graded-hyperbola"],
  steps: ["crank-nicolson", "etr", "etr2"],
  damping: ["crank-nicolson"],
  preconditioner: ["etr", "etr2"],
};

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

export function planOf<Settings extends LogMeshSettings & { method: string }>(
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
