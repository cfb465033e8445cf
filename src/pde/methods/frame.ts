/**
 * Runs a method and gives it an honest flag. No quadrature can see what lies outside its contour, and no
 * fit knows its effect, so both are compared with the default method on the forcing as it was given.
 */
import { flag } from "../../core/checks.js";
import { SingularMatrixError } from "../../core/errors.js";
import { stageOf } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import { doublesIn, type Operator } from "../../linalg/operator.js";
import { copyDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { EvolveReport, SharedEvolveSettings } from "../evolve-types.js";
import { automaticFitter, fitted, fitterOf } from "../forcing/fits.js";
import { impulseAdvice } from "../forcing/onsets.js";
import { sourceOf } from "../forcing/source.js";
import { integrate } from "../krylov/integrate.js";
import { blankSnapshots, type Solution, shareOf } from "../system.js";
import { solveBalanced } from "./balance.js";
import { bestOf } from "./best-of.js";
import { settleOnFloor } from "./floor.js";
import type { Method, Task, Tries } from "./task.js";

type Counts = Pick<EvolveReport, "factorizations" | "solves">;
export type Outcome = Solution & Counts & Pick<EvolveReport, "misfit">;

/** The default method, as it runs on a fitted forcing. */
export const arnoldi: Method = {
  keys: [],
  needsTransform: false,
  *tries(task, _, states): Tries {
    withScratch((scratch) => keepStates(solveByDefault({ ...task, scratch }, 0.5), states, task));
    yield "Leave out fit, and the forcing is followed to the tolerance.";
  },
};

export function solveBy(method: Method, task: Task, settings: SharedEvolveSettings): Outcome {
  const { times, shape, scratch } = task;
  const impulse = task.forcing.terms.find((term) => term.impulse !== undefined)?.impulse;
  const wantsCheck = flag("settings.check", settings.check, true);
  const check = wantsCheck && impulse === undefined;
  const end = times[times.length - 1] ?? 1;
  const needsFit = task.forcing.whole !== undefined || task.forcing.terms.some(({ transform }) => !transform);
  let fitter = settings.fit === undefined ? undefined : fitterOf(settings.fit, end, settings.params, scratch);
  if (method.needsTransform && needsFit) fitter ??= automaticFitter(end, task.goal.relative, scratch);
  const counts = { factorizations: 0, solves: 0 };
  if (times.length === 0) return { snapshots: [], converged: true, warnings: [], ...counts };
  const system = { ...task.system, operator: counted(task.system.operator, counts) };
  const replaced = fitter && needsFit ? fitted(task.forcing, fitter, shape, end, scratch) : undefined;
  if (method === arnoldi && !replaced) return { ...solveByDefault({ ...task, system }), ...counts };

  const own: Task = {
    ...task,
    system,
    tally: counts,
    forcing: replaced?.forcing ?? task.forcing,
    progress: stageOf(task.progress, 0, check ? 0.7 : 1),
  };
  const states = blankSnapshots(times.length, doublesIn(shape.size, shape.field), false, scratch).map(
    ({ state }) => state,
  );
  const confirm = (share: number): Solution =>
    solveByDefault({ ...task, progress: stageOf(task.progress, 0.7, 0.9) }, share);
  const tries = method.tries(own, settings as never, states);
  const solution = bestOf(tries, states, task, check ? confirm : undefined);
  if (wantsCheck && impulse !== undefined)
    solution.warnings.splice(
      0,
      Infinity,
      `The result cannot be checked, since the forcing ${impulseAdvice(impulse)}.`,
    );
  if (replaced === undefined) return { ...solution, ...counts };
  if (check && !solution.converged) {
    solution.warnings.push(
      `The forcing was replaced by a fit, whose misfit over time is ${brief(replaced.misfit)}; if that is the cause, change fit, or give the forcing as exponentials or a transform.`,
    );
  }
  return { ...solution, ...counts, misfit: replaced.misfit };
}

/** The default method, to `share` of the task's tolerances. */
function solveByDefault(task: Task, share: number = 1): Solution {
  const tighter = { ...task, goal: shareOf(task.goal, share) };
  return withScratch((work) => {
    const solution = solveBalanced(tighter, integrateTask, work) ?? integrateTask(tighter);
    if (solution.converged) return solution;
    if (settleOnFloor(solution.snapshots, task)) return { ...solution, converged: true, warnings: [] };
    requireRegularMass(task, work);
    return solution;
  });
}

function integrateTask(task: Task): Solution {
  const { system, forcing, shape, times, breakpoints, goal, progress, maxSteps, scratch } = task;
  return withScratch((work) => {
    const source = sourceOf(forcing, shape, times[times.length - 1], breakpoints, work);
    return integrate({ ...system, source }, times, goal, { progress, maxSteps }, scratch);
  });
}

/** It costs a factorisation, so it is asked only when something has gone wrong. */
function requireRegularMass({ massSolver }: Task, scratch: Scratch): void {
  try {
    massSolver(scratch);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new SingularMatrixError(
      "problem.mass must be regular, and is singular; eliminate the unknowns that have no derivative",
    );
  }
}

export function keepStates({ snapshots }: Solution, states: readonly Pointer[], { shape }: Task): void {
  for (const [k, { state }] of snapshots.entries())
    copyDoubles(state, states[k], doublesIn(shape.size, shape.field));
}

/** The operator, with its factorisations and solves added up in `counts`. */
function counted(operator: Operator, counts: Counts): Operator {
  return {
    size: operator.size,
    field: operator.field,
    mass: operator.mass,
    multiply: (x, y, field) => operator.multiply(x, y, field),
    factor(z, scratch) {
      const solver = operator.factor(z, scratch);
      counts.factorizations++;
      const count =
        (key: "solve" | "solveAdjoint"): typeof solver.solve =>
        (x, field) => {
          counts.solves++;
          solver[key]?.(x, field);
        };
      return {
        field: solver.field,
        solve: count("solve"),
        solveAdjoint: solver.solveAdjoint && count("solveAdjoint"),
      };
    },
  };
}
