/** The default method. */
import type { Request } from "../../../pde/methods/task.js";
import { blankSnapshots, type Solution } from "../../../pde/system.js";
import type { Task } from "../model.js";

export function solveAutomatically({ times, size, scratch }: Task): Solution & { method: string } {
  const snapshots = blankSnapshots(times.length, size, false, scratch);
  return {
    snapshots,
    converged: false,
    warnings: ["There is no default integrator yet. Name a method, and set check to false."],
    method: "auto",
  };
}

export function requestOf({ size, initial, times, goal, scratch }: Task): Request {
  return { shape: { size, field: "real" }, system: { initial }, times, goal, scratch };
}
