/** Steady coefficients: the shift-invert Arnoldi integrator of `evolve`, with its shifted systems solved by iteration. */
import type { Operator } from "../../../linalg/operator.js";
import { maxNorm } from "../../../linalg/vector.js";
import type { Forcing } from "../../../pde/forcing/forcing.js";
import { sourceOf } from "../../../pde/forcing/source.js";
import { integrate } from "../../../pde/krylov/integrate.js";
import { allowedError, type Solution } from "../../../pde/system.js";
import { copyDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import type { SpaceOperator } from "../operator.js";
import { operatorOf } from "../operators.js";
import { sectorEnclosure } from "../sector.js";
import { precisionOf } from "./precision.js";
import { Refinement, shiftedEquations } from "./refinement.js";
import { strongestSource } from "./survey.js";

/** The residual that a solve may leave, as a share of the tolerance, and the bounds on that. */
const SOLVE_SHARE = 1e-3;
const [FINEST, COARSEST] = [1e-15, 1e-6];
/** The integrator only samples what the solves leave, so no error is put below this share of the tolerance. */
const UNSEEN = 0.1;

/** The most of all that the source could add which may stand for the size of u. */
const FORCED_SHARE = 2e-3;
/** A Krylov space takes about this many solves, and cannot tell how far it is. */
const USUAL_SOLVES = 20;

/** Ends an integration whose systems cannot be solved. */
class Stall extends Error {}

/** Returns undefined if the iteration stalls on a shifted system, or the terms of the source cancel. */
export function solveByExponential(task: Task, forcing: Forcing): Solution | undefined {
  const { size, sampler, times, goal, maxSteps, initial } = task;
  const end = times[times.length - 1];
  let done = 0;
  const progress = (fraction: number): void => {
    done = fraction;
    task.progress(Math.max(done, task.work.solves / (2 * task.work.solves + USUAL_SOLVES)));
  };
  const countSteps = (steps: number): void => {
    task.work.steps += steps;
  };
  return withScratch((scratch) => {
    const sides = sampler.allocateSides(scratch);
    sampler.writeSides(end, sides);
    const space = operatorOf(task, scratch);
    space.load(sides);
    const operator = iterativeOperator(space, task, () => progress(done));
    const source = sourceOf(forcing, { size, field: "real" }, end, task.breakpoints, scratch);
    const system = {
      operator,
      field: "real",
      initial,
      source,
      enclosure: sectorEnclosure(task, sides),
    } as const;
    try {
      const solution = integrate(system, times, goal, { progress, maxSteps, countSteps }, task.scratch);
      if (restsOnCancellation(solution, task)) return undefined;
      for (const snapshot of solution.snapshots)
        snapshot.error = Math.max(snapshot.error, UNSEEN * goal.relative * snapshot.size);
      return solution;
    } catch (error) {
      if (error instanceof Stall) return undefined;
      throw error;
    }
  });
}

/** The integrator measures a small u against the terms of the source, which is too lax if they cancel. */
function restsOnCancellation({ snapshots }: Solution, task: Task): boolean {
  const { times, goal } = task;
  let source: number | undefined;
  return snapshots.some(({ state, error, size }, k) => {
    const height = maxNorm(state, task.size);
    if (size <= height || error <= allowedError(goal, height)) return false;
    source ??= strongestSource(task);
    return size > FORCED_SHARE * times[k] * source;
  });
}

function iterativeOperator(space: SpaceOperator, task: Task, tick: () => void): Operator {
  const { size, work } = task;
  const tolerance = Math.max(FINEST, Math.min(COARSEST, SOLVE_SHARE * precisionOf(task)));
  return {
    size,
    field: "real",
    mass: undefined,
    multiply: (x, y, field) => space.multiply(x, y, field),
    factor(z, scratch) {
      const equations = shiftedEquations(space, z.re, space.preconditioner(z, "best", scratch));
      const refinement = new Refinement(equations, size, work, tick, scratch);
      const b = scratch.doubles(size);
      return {
        field: "real",
        solve(x) {
          copyDoubles(x, b, size);
          if (!refinement.solve(b, x, tolerance)) throw new Stall();
        },
      };
    },
  };
}
