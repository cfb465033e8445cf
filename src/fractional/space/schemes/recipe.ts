/** From a named method's settings to the way that it solves z·x − L·x = b. */
import { between, integer, invalid, oneOf, positive } from "../../../core/checks.js";
import { precisionOf } from "../automatic/precision.js";
import type { Task } from "../model.js";
import type { PreconditionerKind, Smoothing } from "../operator.js";
import type { FractionalSchemeSettings, ImplicitEulerSettings } from "./types.js";

export type SolverName = "gmres" | "cgnr" | "multigrid";
type PreconditionerName = NonNullable<FractionalSchemeSettings["preconditioner"]>;

export interface Recipe {
  readonly solver: SolverName;
  readonly preconditioner: PreconditionerKind | undefined;
  readonly smoothing: Smoothing;
  readonly tolerance: number;
  /** Whether the user left the tolerance open. */
  readonly adjustable: boolean;
  readonly maxIterations: number;
}

/** What a method does unless told otherwise. */
export interface Custom {
  readonly solver: SolverName;
  readonly tolerance: number;
  /** Those that it can take. The first is the default. */
  readonly preconditioners?: readonly PreconditionerName[];
}

export const SOLVER_KEYS = ["preconditioner", "solverTolerance", "maxIterations"] as const;
/** Rounding leaves about this share of any residual. */
export const FINEST_TOLERANCE = 1e-14;

const PRECONDITIONERS: Readonly<Record<SolverName, readonly PreconditionerName[]>> = {
  gmres: ["strang", "chan", "multigrid", "auto", "none"],
  cgnr: ["strang", "chan", "none"],
  multigrid: ["multigrid"],
};
const MOST_ITERATIONS: Readonly<Record<SolverName, number>> = { gmres: 1000, cgnr: 20_000, multigrid: 200 };
/** The papers' tolerances for a solve suit this tolerance for the result. */
const USUAL_PRECISION = 1e-6;
const SMOOTHING_RANGES = { bandwidth: [0, 16], sweeps: [1, 100] } as const;

export function readRecipe(task: Task, settings: FractionalSchemeSettings, custom: Custom): Recipe {
  const { solver, preconditioners = PRECONDITIONERS[solver] } = custom;
  const { preconditioner = preconditioners[0], solverTolerance, maxIterations } = settings;
  const name = oneOf("settings.preconditioner", preconditioner, preconditioners);
  const usual = Math.max(
    FINEST_TOLERANCE,
    custom.tolerance * Math.min(1, precisionOf(task) / USUAL_PRECISION),
  );
  const tolerance = positive("settings.solverTolerance", solverTolerance ?? usual);
  return {
    solver,
    preconditioner: name === "none" ? undefined : name === "auto" ? "best" : name,
    smoothing: readSmoothing(settings, name === "multigrid" && task.grid.length === 2),
    tolerance: between("settings.solverTolerance", tolerance, 0, 0.5),
    adjustable: solverTolerance === undefined,
    maxIterations: integer("settings.maxIterations", maxIterations ?? MOST_ITERATIONS[solver], 1),
  };
}

function readSmoothing(settings: Partial<ImplicitEulerSettings>, applies: boolean): Smoothing {
  const read = (key: keyof Smoothing): number | undefined => {
    const [name, value, [least, most]] = [`settings.${key}`, settings[key], SMOOTHING_RANGES[key]];
    if (value === undefined) return undefined;
    if (!applies) throw invalid(name, "left out, except for multigrid in two dimensions", value);
    return integer(name, value, least, most);
  };
  return { bandwidth: read("bandwidth"), sweeps: read("sweeps") };
}
