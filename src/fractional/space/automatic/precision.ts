import { maxNorm } from "../../../linalg/vector.js";
import type { Task } from "../model.js";

/** With neither a relative tolerance nor initial data to measure the absolute one by. */
const UNKNOWN = 1e-10;

/** About the relative accuracy that the goal asks for, before u is known. */
export function precisionOf({ goal, initial, size }: Task): number {
  if (goal.relative > 0) return goal.relative;
  const largest = maxNorm(initial, size);
  return largest > 0 ? Math.min(1e-6, goal.absolute / largest) : UNKNOWN;
}
