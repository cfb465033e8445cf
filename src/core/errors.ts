/** What went wrong, for programs to test. A code keeps its meaning in every release; a message may change. */
export type ErrorCode =
  | "INVALID_ARGUMENT"
  | "UNKNOWN_SETTING"
  | "SIZE_MISMATCH"
  | "NOT_FINITE"
  | "UNSUPPORTED"
  | "NOT_A_DISTRIBUTION"
  | "FORMULA_SYNTAX"
  | "FORMULA_AMBIGUOUS"
  | "FORMULA_UNKNOWN_NAME"
  | "LIMIT_EXCEEDED"
  | "OUT_OF_MEMORY"
  | "SINGULAR_MATRIX"
  | "NOT_CONVERGED"
  | "ABORTED"
  | "WORKER_DIED"
  | "POOL_CLOSED"
  | "WASM_UNAVAILABLE";

/** The base of every error that the library raises. What a user's callback throws passes through as it is. */
export class BromwichError extends Error {
  override readonly name: string = "BromwichError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** An argument or a setting is not allowed. The message names it, the value found and what is allowed. */
export class ArgumentError extends BromwichError {
  override readonly name: string = "ArgumentError";
}

/** A formula cannot be read. The message shows the place. */
export class FormulaError extends BromwichError {
  override readonly name: string = "FormulaError";

  /** @param position The index in the formula's text at which the trouble starts. */
  constructor(
    code: ErrorCode,
    message: string,
    readonly position: number,
  ) {
    super(code, message);
  }
}

/** A problem is larger than a stated limit, or than the memory. */
export class LimitError extends BromwichError {
  override readonly name: string = "LimitError";
}

/** A linear system has no unique solution, to working precision. */
export class SingularMatrixError extends BromwichError {
  override readonly name: string = "SingularMatrixError";

  constructor(message: string) {
    super("SINGULAR_MATRIX", message);
  }
}

/** A result did not converge, and either `strict` was set or the call has no flag to return. */
export class ConvergenceError<Result = unknown> extends BromwichError {
  override readonly name: string = "ConvergenceError";

  /** @param result What would have been returned. */
  constructor(
    message: string,
    readonly result: Result,
  ) {
    super("NOT_CONVERGED", message);
  }
}

/** The caller's `signal` was aborted. `cause` is the signal's reason. */
export class AbortError extends BromwichError {
  override readonly name: string = "AbortError";

  constructor(reason: unknown) {
    super("ABORTED", "the solve was aborted through its signal", { cause: reason });
  }
}
