import { invalid, isArrayLike, oneOf } from "../../core/checks.js";
import { ArgumentError, SingularMatrixError } from "../../core/errors.js";
import type { Scratch } from "../../wasm/scratch.js";
import { shiftedSolver } from "../custom.js";
import { type Format, formatBehind } from "../format.js";
import type { Solver } from "../operator.js";
import { diagonalsBehind } from "../toeplitz/format.js";
import { circulantPreconditioner } from "../toeplitz/preconditioners.js";
import type { CustomPreconditioner } from "./types.js";

const NAME = "settings.preconditioner";

/** The solver that a user's `preconditioner` setting stands for. */
export function preconditionerOf(given: unknown, matrix: Format, scratch: Scratch): Solver | undefined {
  if (given === undefined) return undefined;
  if (typeof given === "string") return byName(given, matrix, scratch);
  const format = formatBehind(given);
  if (format !== undefined) return factored(format, matrix, scratch);
  const custom = typeof given === "function" ? { solve: given } : given;
  if (typeof custom !== "object" || custom === null || isArrayLike(custom)) {
    throw invalid(NAME, 'a matrix, a function, an object with a solve function, "strang" or "chan"', given);
  }
  return shiftedSolver(NAME, custom as CustomPreconditioner, matrix.size, matrix.field);
}

function byName(name: string, matrix: Format, scratch: Scratch): Solver | undefined {
  const kind = oneOf(NAME, name, ["none", "strang", "chan"]);
  if (kind === "none") return undefined;
  const diagonals = diagonalsBehind(matrix);
  if (diagonals !== undefined) return circulantPreconditioner(diagonals, kind, scratch);
  throw new ArgumentError(
    "UNSUPPORTED",
    `${NAME} "${kind}" needs a matrix from toeplitz(); for another, pass ${kind}(T) with a Toeplitz T near it`,
  );
}

function factored(format: Format, matrix: Format, scratch: Scratch): Solver {
  if (format.size !== matrix.size) {
    throw new ArgumentError(
      "SIZE_MISMATCH",
      `${NAME} must have the size of the matrix, ${matrix.size}; got ${format.size}`,
    );
  }
  if (format.field === "complex" && matrix.field === "real") {
    throw new ArgumentError(
      "INVALID_ARGUMENT",
      `${NAME} must be real, as the matrix is; got a complex matrix`,
    );
  }
  try {
    return format.solver(scratch);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError(
      `${NAME} is singular to working precision; choose another, or shift its diagonal`,
    );
  }
}
