import { LimitError } from "bromwich";

/**
 * The bounds on one request. They all count work, since the clock of a deployed Worker stands still while it
 * computes, and a deadline would never come.
 */
export const LIMITS = {
  bodyBytes: 16_384,
  invert: {
    formulaLength: 400,
    times: 100,
    leastTolerance: 1e-10,
    evaluations: 100_000,
    /** Evaluations times the formula's `cost`. */
    operations: 1_000_000,
  },
  price: {
    /** Strikes times expiries. */
    values: 200,
    /** As a share of the spot. */
    leastTolerance: 1e-12,
    expectedJumps: 1000,
    /** Jumps make the matrix dense, so that a node costs far more. */
    gridNodes: { merton: 600, heston: 6000 },
    /** Reports of progress, one for each linear solve on a grid. */
    gridSteps: 500,
  },
} as const;

/** The error for a request that is well formed but asks too much. */
export function tooMuch(message: string): LimitError {
  return new LimitError("LIMIT_EXCEEDED", message);
}

export function atMost(name: string, value: number, limit: number): void {
  if (value > limit) throw tooMuch(`${name} must be at most ${limit} in this service; got ${value}`);
}
