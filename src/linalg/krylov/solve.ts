/** The public iterative solvers: their checks and their reports. */
import { arrayOfLength, flag, integer, invalid, knownKeys, oneOf, positive } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { progressOf } from "../../core/progress.js";
import { brief, deliver } from "../../core/result.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { copyInFinite } from "../arguments.js";
import { formatOf } from "../bridge.js";
import type { Format } from "../format.js";
import type { MatrixLike } from "../matrix.js";
import { doublesIn } from "../operator.js";
import { Cgnr } from "./cgnr.js";
import { Gmres } from "./gmres.js";
import { Iteration, type IterationControls, type LinearSystem, type Outcome } from "./iteration.js";
import { preconditionerOf } from "./preconditioner.js";
import type { GmresSettings, IterationResult, IterationSettings } from "./types.js";

type Method = "gmres" | "cgnr";

const KEYS = [
  "tolerance",
  "maxIterations",
  "initial",
  "preconditioner",
  "side",
  "stopOn",
  "strict",
  "onProgress",
  "signal",
];
const MOST_ITERATIONS = 1e8;
/** The doubles that the basis of GMRES may fill by default. */
const BASIS_DOUBLES = 2 ** 22;

/**
 * Solves A·x = b by restarted GMRES, which needs one product with A an iteration.
 *
 * @example
 * gmres(toeplitz([4, 1, 0], [4, 2, 0]), [6, 7, 5], { preconditioner: "chan" }).values; // [1, 1, 1]
 * @see Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear
 * systems", 1986.
 */
export function gmres(
  matrix: MatrixLike,
  b: ArrayLike<number>,
  settings: GmresSettings = {},
): IterationResult {
  return iterate(
    "gmres",
    formatOf("matrix", matrix),
    b,
    knownKeys("settings", settings, [...KEYS, "restart"]),
  );
}

/**
 * Solves A·x = b by conjugate gradients on the normal equations. An iteration needs a product with A and
 * one with Aᴴ, and the storage does not grow.
 *
 * @see Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems", 1952.
 */
export function cgnr(
  matrix: MatrixLike,
  b: ArrayLike<number>,
  settings: IterationSettings = {},
): IterationResult {
  return iterate("cgnr", formatOf("matrix", matrix), b, knownKeys("settings", settings, KEYS));
}

function iterate(
  method: Method,
  format: Format,
  b: ArrayLike<number>,
  settings: GmresSettings,
): IterationResult {
  const strict = flag("settings.strict", settings.strict, false);
  const controls = controlsOf(method, format, settings);
  const side = sideOf(settings);
  const { size, field } = format;
  const length = doublesIn(size, field);
  const result = withScratch((scratch: Scratch): IterationResult => {
    const vector = (name: string, values: unknown): Pointer =>
      copyInFinite(
        name,
        arrayOfLength(field === "complex" ? `${name} (complex, interleaved)` : name, values, length),
        scratch,
      );
    const rightSide = vector("b", b);
    const x = controls.guess ? vector("settings.initial", settings.initial) : scratch.doubles(length);
    const preconditioner = preconditionerOf(settings.preconditioner, format, scratch);
    const system: LinearSystem = { matrix: format.linearMap(scratch), field, preconditioner, side };
    if (method === "cgnr") requireAdjoints(system);
    const outcome = new Iteration(method === "gmres" ? Gmres : Cgnr, system, scratch).solve(
      rightSide,
      x,
      controls,
    );
    const converged = outcome.status === "converged";
    return {
      values: readDoubles(x, length),
      error: Number.isNaN(outcome.tested) ? Infinity : outcome.tested,
      residual: Number.isNaN(outcome.residual) ? Infinity : outcome.residual,
      iterations: outcome.iterations,
      converged,
      method,
      warnings: converged ? [] : [warningFor(method, outcome, system)],
    };
  });
  controls.progress?.(1);
  return deliver(result, strict);
}

function controlsOf(method: Method, { size, field }: Format, settings: GmresSettings): IterationControls {
  const clamp = (value: number, low: number, high: number): number =>
    Math.min(high, Math.max(low, Math.floor(value)));
  const {
    tolerance = 1e-10,
    maxIterations = clamp(10 * size, 1000, 10000),
    restart = method === "gmres" ? clamp(BASIS_DOUBLES / doublesIn(size, field), 30, 500) : Infinity,
    stopOn = "residual",
  } = settings;
  if (positive("settings.tolerance", tolerance) >= 1)
    throw invalid("settings.tolerance", "less than 1", tolerance);
  return {
    tolerance,
    maxIterations: integer("settings.maxIterations", maxIterations, 1, MOST_ITERATIONS),
    restart: restart === Infinity ? restart : integer("settings.restart", restart, 1),
    stopOn: oneOf("settings.stopOn", stopOn, ["residual", "preconditioned"]),
    guess: settings.initial !== undefined,
    progress: progressOf(settings),
  };
}

function sideOf({ side, stopOn }: IterationSettings): "left" | "right" {
  if (side !== undefined) oneOf("settings.side", side, ["left", "right"]);
  if (stopOn !== "preconditioned") return side ?? "right";
  if (side === "right") throw invalid("settings.side", '"left" when stopOn is "preconditioned"', side);
  return "left";
}

function requireAdjoints({ matrix, preconditioner }: LinearSystem): void {
  if (matrix.multiplyAdjoint === undefined) {
    throw new ArgumentError("UNSUPPORTED", "cgnr needs matrix.multiplyAdjoint; supply it, or use gmres");
  }
  if (preconditioner !== undefined && preconditioner.solveAdjoint === undefined) {
    throw new ArgumentError(
      "UNSUPPORTED",
      "cgnr needs the adjoint of settings.preconditioner; pass a matrix or { solve, solveAdjoint }, or use gmres",
    );
  }
}

function warningFor(method: Method, { status, iterations, residual }: Outcome, system: LinearSystem): string {
  if (status === "overflow") {
    return "A vector overflowed during the iteration. Scale the matrix, the preconditioner or b nearer to 1.";
  }
  const state = `The relative residual is ${brief(residual)} after ${iterations} iterations`;
  const precondition = system.preconditioner ? "use a better preconditioner" : "use a preconditioner";
  const other = method === "gmres" ? "raise restart" : "try gmres";
  if (status === "budget")
    return `${state}, the most allowed. Raise maxIterations, ${precondition}, or ${other}.`;
  const left = system.preconditioner && system.side === "left" ? " precondition on the right," : "";
  return status === "rounding"
    ? `${state}, and rounding keeps it there: the matrix is too ill-conditioned for this tolerance, or singular. Raise tolerance,${left} or check that your own functions are linear and exact.`
    : `${state}, and has stopped falling. Unless the matrix or the preconditioner is singular, ${precondition} or ${other}.`;
}
