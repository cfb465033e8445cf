/**
 * The heat problem to a tolerance that covers the grid.
 *
 * 1. The grid is doubled. The last three solutions give two Richardson extrapolants at the nodes of the coarsest
 *    of them; the later is the result, and their distance bounds its error if the order is 1 or more.
 * 2. A jump in the data just beside a node looks the same to the Gauss points of many grids in a row. So a
 *    result that passes is checked with quadrature points next to the nodes.
 * 3. Beside a jump in the boundary data, the nearest nodes never converge, but every fixed point does. So on the
 *    last grids the result may be given at the nodes of a coarser one.
 */
import { largestOf } from "../../core/arrays.js";
import { gaussLegendre, type RealRule } from "../../core/gauss.js";
import { type Progress, stageOf } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import type { EvolveSettings } from "../evolve-types.js";
import { gridOn } from "../grid.js";
import { allowedError, type Goal, shareOf, worstExcess } from "../system.js";
import { type Candidate, candidateOn } from "./extrapolation.js";
import { type GridSolution, solveOnGrid } from "./fixed-grid.js";
import type { Model } from "./model.js";
import { intervalsToSee } from "./survey.js";
import { pecletWarning } from "./wiggles.js";

export interface Refinement {
  readonly times: readonly number[];
  readonly goal: Goal;
  /** The most intervals on an axis. */
  readonly most: number;
  readonly settings: EvolveSettings;
  readonly progress: Progress;
}

/** The intervals of the first grid on an interval and on a rectangle. */
const FIRST = [128, 32];
/** The share of the tolerance that time integration gets on each grid. */
const TIME_SHARE = 0.02;
const MOST_TIME_SHARE = 0.25;

/** The solutions on ever finer grids, and all that were computed on the way. */
class Ladder {
  readonly levels: GridSolution[] = [];
  readonly all: GridSolution[] = [];
  private share = TIME_SHARE;

  constructor(
    private readonly model: Model,
    private readonly task: Refinement,
  ) {}

  climb(intervals: number): GridSolution {
    const solution = this.solve(intervals, gaussLegendre(2, 0, 1));
    this.levels.push(solution);
    return solution;
  }

  solve(intervals: number, rule: RealRule): GridSolution {
    const { model, task, all } = this;
    const { times, goal, settings, progress } = task;
    const [start, end] = [all.length, all.length + 1].map((done) => done / (done + 3));
    const solution = solveOnGrid(
      model,
      gridOn(model.domain, [intervals, intervals]),
      rule,
      times,
      shareOf(goal, this.share),
      {
        ...settings,
        onProgress: stageOf(progress, start, end),
      },
    );
    all.push(solution);
    // Rounding grows with the grid, and a goal that it has put out of reach is dear to try for again.
    if (failsInTime(solution))
      this.share = Math.min(MOST_TIME_SHARE, Math.max(this.share, 16 * timeExcess(solution, goal)));
    return solution;
  }
}

export function solveToTolerance(model: Model, task: Refinement): GridSolution {
  const { goal, most, times } = task;
  const coarsest = Math.min(FIRST[model.domain.length - 1], Math.floor(most / 4));
  const lastTime = times.reduce((a, b) => Math.max(a, b), 0);
  const first = lastTime > 0 ? intervalsToSee(model, lastTime, coarsest, most / 4) : coarsest;
  const ladder = new Ladder(model, task);
  ladder.climb(first);
  ladder.climb(2 * first);
  let best: Candidate | undefined;
  for (let intervals = 4 * first; ; intervals *= 2) {
    const finest = ladder.climb(intervals);
    const last = 2 * intervals > most || (failsInTime(finest) && timeExcess(finest, goal) > MOST_TIME_SHARE);
    const candidate = bestCandidate(ladder, 4 * intervals > most, last ? Infinity : 1, goal);
    if (candidate && (best === undefined || candidate.excess < best.excess)) best = candidate;
    if (best && (last || best.excess <= 1)) return reportOf(best, finest, ladder.all, task);
  }
}

/**
 * The result of the last three levels, on the finest grid where it passes, or else where it is best. It is
 * undefined if even its unchecked excess is above `worst`. `coarser` allows the grids of earlier levels.
 */
function bestCandidate(ladder: Ladder, coarser: boolean, worst: number, goal: Goal): Candidate | undefined {
  const three = ladder.levels.slice(-3);
  const { intervals } = three[1].grid[0];
  let check: GridSolution | undefined;
  let best: Candidate | undefined;
  for (const { grid } of ladder.levels.slice(coarser ? 0 : -3, -2).reverse()) {
    const unchecked = candidateOn(grid, three, undefined, goal);
    if (unchecked.excess > worst) continue;
    if (unchecked.excess === Infinity) return unchecked;
    check ??= ladder.solve(intervals, ruleNearNodes((goal.relative * intervals) / 100));
    const candidate = candidateOn(grid, three, check, goal);
    if (candidate.excess <= 1) return candidate;
    if (best === undefined || candidate.excess < best.excess / 2) best = candidate;
  }
  return best;
}

/** Whether time integration has missed its goal for a reason that no finer grid would cure. */
function failsInTime(solution: GridSolution): boolean {
  return !solution.converged && Math.max(...solution.peclet) <= 1;
}

function timeExcess({ snapshots, errors }: GridSolution, goal: Goal): number {
  return worstExcess(
    snapshots.map((values, k) => ({ error: errors[k], size: largestOf(values) })),
    goal,
  );
}

/** The three-point rule on [0, 1] that is exact for cubics and has its outer points about `inset` from the ends. */
function ruleNearNodes(inset: number): RealRule {
  const near = Math.min(0.01, Math.max(1e-9, inset));
  const outer = 1 / (24 * (0.5 - near) ** 2);
  return {
    nodes: Float64Array.of(near, 0.5, 1 - near),
    weights: Float64Array.of(outer, 1 - 2 * outer, outer),
  };
}

function reportOf(
  { grid, estimates, excess }: Candidate,
  finest: GridSolution,
  solutions: readonly GridSolution[],
  { goal, times }: Refinement,
): GridSolution {
  const errors = Float64Array.from(estimates, ({ error }) => error);
  const warnings: string[] = [];
  if (excess > 1) {
    const k = estimates.findIndex((estimate) => worstExcess([estimate], goal) === excess);
    const miss = `At t = ${brief(times[k])} the error is about ${brief(errors[k])}, where ${brief(allowedError(goal, estimates[k].size))} is allowed, after grids of up to ${finest.grid[0].intervals} intervals.`;
    const cure =
      pecletWarning(finest, "maxIntervals") ??
      (timeExcess(finest, goal) < 0.1
        ? "Jumps off the grid lines, thin layers and very early times converge slowly. Raise tolerance or maxIntervals, set absoluteTolerance, or fix intervals."
        : "Time integration limits it. Raise tolerance, or set absoluteTolerance if the solution is near zero.");
    if (errors[k] < Infinity || finest.converged) warnings.push(`${miss} ${cure}`);
    warnings.push(...finest.warnings);
  }
  return {
    ...finest,
    grid,
    snapshots: estimates.map(({ values }) => values),
    errors,
    error: largestOf(errors),
    converged: excess <= 1,
    warnings,
    factorizations: solutions.reduce((sum, { factorizations }) => sum + factorizations, 0),
    solves: solutions.reduce((sum, { solves }) => sum + solves, 0),
  };
}
