/**
 * The implicit Euler rule, (I/Δt − L(t))·u(t) = u(t − Δt)/Δt + f(t). It is of first order, and stable for any Δt.
 *
 * @see Lei and Sun, "A circulant preconditioner for fractional diffusion equations" (2013); Pang and Sun,
 * "Multigrid method for fractional diffusion equations" (2012).
 */
import { integer, oneOf } from "../../../core/checks.js";
import { brief } from "../../../core/result.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import { MOST_STEPS, stepEnds } from "../../../pde/methods/quadrature.js";
import type { Tries } from "../../../pde/methods/task.js";
import { copyDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Scheme, Task } from "../model.js";
import { readRecipe, SOLVER_KEYS } from "./recipe.js";
import { StepData } from "./step-data.js";
import { type Solve, Systems } from "./systems.js";
import type { ImplicitEulerSettings } from "./types.js";

/** Where a solve starts, and what its residual is compared with. */
type Start = "zero" | "previous" | "increment";

const PAPER_TOLERANCE = 1e-7;
/** A further try takes this many times the steps that first order predicts. */
const MARGIN = 1.3;
/** Steps whose lengths differ by no more than the rounding of their ends share a matrix. */
const SAME_STEP = 1e-9;

export const implicitEuler: Scheme<ImplicitEulerSettings> = {
  keys: ["steps", "solver", "start", "relativeTo", "bandwidth", "sweeps", ...SOLVER_KEYS],
  weights: "grunwald",
  tries(task, settings, states): Tries {
    const solver = oneOf("settings.solver", settings.solver ?? "gmres", ["gmres", "cgnr", "multigrid"]);
    const recipe = readRecipe(task, settings, { solver, tolerance: PAPER_TOLERANCE });
    const start = readStart(settings, task.grid.length);
    if (settings.steps !== undefined) integer("settings.steps", settings.steps, 1, MOST_STEPS);
    const systems = new Systems(task, recipe);
    const march = new March(task, systems, start, task.scratch);
    return systems.watch(triesOf(task, march, settings.steps, states));
  },
};

function readStart({ solver, start, relativeTo }: ImplicitEulerSettings, dimensions: number): Start {
  const from = oneOf("settings.start", start ?? (solver === "cgnr" ? "zero" : "previous"), [
    "zero",
    "previous",
  ]);
  const usual = solver === "multigrid" && dimensions === 1 ? "start" : "right-side";
  const divisor = oneOf("settings.relativeTo", relativeTo ?? usual, ["right-side", "start"]);
  return from === "previous" && divisor === "start" ? "increment" : from;
}

function* triesOf(task: Task, march: March, fixed: number | undefined, states: readonly Pointer[]): Tries {
  const most = Math.min(task.maxSteps, MOST_STEPS);
  for (
    let steps = fixed ?? Math.min(most, Math.ceil(task.grid[0].intervals / 2));
    steps <= (fixed ?? most);
  ) {
    const ends = stepEnds(task.times, steps);
    march.run(ends, states);
    const excess =
      yield `Implicit Euler took ${ends.length} steps of about ${brief(ends[ends.length - 1] / ends.length)}, and its error falls only in proportion. Raise steps or tolerance, or use the default method.`;
    if (fixed !== undefined) return;
    steps = Math.ceil(MARGIN * excess * steps);
  }
}

class March {
  private readonly data: StepData;
  private readonly u: Pointer;
  private readonly b: Pointer;
  private readonly increment: Pointer;

  constructor(
    private readonly task: Task,
    private readonly systems: Systems,
    private readonly start: Start,
    scratch: Scratch,
  ) {
    this.data = new StepData(task, systems.operator, scratch);
    [this.u, this.b, this.increment] = [0, 1, 2].map(() => scratch.doubles(task.size));
  }

  /** Steps to each of the `ends`, among which are the task's times. */
  run(ends: readonly number[], states: readonly Pointer[]): void {
    const { task, data, u } = this;
    const lengthOf = (k: number): number => ends[k] - (ends[k - 1] ?? 0);
    let [k, next] = [0, 0];
    /** Takes steps for as long as the matrix stays the same. */
    const stretch = (scratch: Scratch): void => {
      const step = lengthOf(k);
      const solve = this.systems.at({ re: 1 / step, im: 0 }, scratch);
      do {
        this.advance(ends[k], step, solve);
        if (ends[k] === task.times[next]) copyDoubles(u, states[next++], task.size);
        task.progress(++k / ends.length);
      } while (k < ends.length && !data.load(ends[k]) && Math.abs(lengthOf(k) - step) <= SAME_STEP * step);
    };
    copyDoubles(task.initial, u, task.size);
    data.load(ends[0]);
    while (k < ends.length) withScratch(stretch);
    task.work.steps += ends.length;
  }

  private advance(t: number, step: number, solve: Solve): void {
    const { u, b, increment } = this;
    const { size } = this.task;
    if (this.start === "increment") {
      this.systems.operator.multiply(u, b, "real");
      this.data.addSource(t, b);
      solve(b, increment, false);
      addMultiple(u, increment, size, 1, 0, "real");
    } else {
      setMultiple(b, u, size, 1 / step, 0, "real");
      this.data.addSource(t, b);
      solve(b, u, this.start === "previous");
    }
  }
}
