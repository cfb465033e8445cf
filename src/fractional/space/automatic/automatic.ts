/**
 * The default method.
 *
 * 1. If the coefficients are steady and the source is a short sum of products, one Krylov space covers a whole
 *    stretch of time (exponential.ts).
 * 2. Otherwise, or if that misses the goal, Radau collocation takes steps (collocation.ts).
 */
import { settleOnFloor } from "../../../pde/methods/floor.js";
import type { Request } from "../../../pde/methods/task.js";
import { type Solution, worstExcess } from "../../../pde/system.js";
import { withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { solveByCollocation } from "./collocation.js";
import { solveByExponential } from "./exponential.js";
import { forcingOf } from "./forcing.js";
import { coefficientsAreSteady } from "./steadiness.js";
import { type Survey, surveyOf } from "./survey.js";

export interface Outcome extends Solution {
  readonly method: string;
}

export function solveAutomatically(task: Task): Outcome {
  let points: Survey | undefined;
  const survey = (): Survey => (points ??= surveyOf(task));
  const steady = coefficientsAreSteady(task, survey) ? solveSteady(task, survey) : undefined;
  if (steady?.converged) return steady;
  const stepped = settled(solveByCollocation(task, survey()), "radau", task);
  const excessOf = ({ snapshots }: Solution): number => worstExcess(snapshots, task.goal);
  return steady && excessOf(steady) < excessOf(stepped) ? steady : stepped;
}

export function requestOf({ size, initial, times, goal, scratch }: Task): Request {
  return { shape: { size, field: "real" }, system: { initial }, times, goal, scratch };
}

function solveSteady(task: Task, survey: () => Survey): Outcome | undefined {
  return withScratch((scratch) => {
    const forcing = forcingOf(task, scratch, survey);
    const solution = forcing.whole ? undefined : solveByExponential(task, forcing);
    return solution && settled(solution, "arnoldi", task);
  });
}

function settled(solution: Solution, method: string, task: Task): Outcome {
  const converged = solution.converged || settleOnFloor(solution.snapshots, requestOf(task));
  return { snapshots: solution.snapshots, converged, warnings: converged ? [] : solution.warnings, method };
}
