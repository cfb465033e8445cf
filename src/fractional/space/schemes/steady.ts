/** A problem whose coefficients do not change with t, as a task for the methods of `evolve`. */
import { ArgumentError } from "../../../core/errors.js";
import { inAnyField } from "../../../linalg/by-parts.js";
import { doublesIn, type Field, type Operator } from "../../../linalg/operator.js";
import type { Task as EvolveTask } from "../../../pde/methods/task.js";
import { copyDoubles, type Pointer } from "../../../wasm/scratch.js";
import { forcingOf } from "../automatic/forcing.js";
import { coefficientsAreSteady } from "../automatic/steadiness.js";
import type { SchemeTask, Sides } from "../model.js";
import { sectorEnclosure } from "../sector.js";
import type { Recipe } from "./recipe.js";
import { Systems } from "./systems.js";

export interface Steady {
  readonly evolveTask: EvolveTask;
  readonly systems: Systems;
  readonly sides: readonly Sides[];
}

/** @throws ArgumentError if a coefficient changes with t, which the `method` cannot follow. */
export function steadyProblem(task: SchemeTask, recipe: Recipe, method: string): Steady {
  const { sampler, size, initial, times, goal, breakpoints, maxSteps, progress, scratch, work } = task;
  if (!coefficientsAreSteady(task)) {
    throw new ArgumentError(
      "UNSUPPORTED",
      `settings.method "${method}" needs coefficients that do not change with t, and these do; use "implicit-euler" or the default method`,
    );
  }
  const sides = sampler.allocateSides(scratch);
  sampler.writeSides(times[times.length - 1], sides);
  const systems = new Systems(task, recipe);
  systems.operator.load(sides);
  const evolveTask: EvolveTask = {
    system: { operator: factoring(systems), field: "real", initial, enclosure: sectorEnclosure(task, sides) },
    shape: { size, field: "real" },
    forcing: forcingOf(task, scratch),
    entries: undefined,
    massSolver: () => undefined,
    countSteps: (steps) => {
      work.steps += steps;
    },
    times,
    goal,
    breakpoints,
    maxSteps,
    progress,
    scratch,
  };
  return { evolveTask, systems, sides };
}

/** L, with an iteration from zero in place of each factorisation. */
function factoring(systems: Systems): Operator {
  const { operator } = systems;
  const { size } = operator;
  return {
    size,
    field: "real",
    mass: undefined,
    multiply: (x, y, field) => operator.multiply(x, y, field),
    factor(z, scratch) {
      const field: Field = z.im === 0 ? "real" : "complex";
      const iterate = systems.at(z, scratch);
      const b = scratch.doubles(doublesIn(size, field));
      const solve = (x: Pointer): void => {
        copyDoubles(x, b, doublesIn(size, field));
        iterate(b, x, false);
      };
      return { field, solve: inAnyField(size, field, solve) };
    },
  };
}
