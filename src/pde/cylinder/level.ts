/** The slices of a shape on one grid. */
import { withinLimit } from "../../core/checks.js";
import { stageOf } from "../../core/progress.js";
import type { Coefficient } from "../../formula/coefficient.js";
import { type Grid, sampleOn, sizeOf } from "./axes.js";
import type { Quadrature } from "./quadrature.js";
import type { Shape, SolverName } from "./shape.js";
import { addDirect, type Budget, budgetsOf, MOST_VALUES, type Task } from "./solution.js";

/** A task on a shape, with the settings that only a shape has. */
export interface ShapeTask extends Task {
  readonly shape: Shape;
  /** One for each source. */
  readonly data: readonly Coefficient[];
  readonly solver: SolverName;
  readonly mostIntervals: number;
  readonly points?: Grid;
  readonly resolution?: number;
}

export interface Level {
  readonly grid: Grid;
  readonly values: Float64Array;
  readonly budgets: Budget[];
}

export function solveOn(
  grid: Grid,
  task: ShapeTask,
  quadrature: Quadrature,
  start: number,
  end: number,
): Level {
  const { sliceCount, solver } = task;
  withinLimit("The number of grid points times the number of slices", sizeOf(grid) * sliceCount, MOST_VALUES);
  const data = task.data.map((f) => sampleOn(grid, f));
  const progress = stageOf(task.progress, start, end);
  const { values, drift } = task.shape.sum({
    grid,
    data,
    quadrature,
    sliceCount,
    solver,
    progress,
    smoothed: prefersSmoothing(task),
  });
  addDirect(values, data, quadrature);
  return { grid, values, budgets: budgetsOf(values, sliceCount, data, quadrature, drift) };
}

/**
 * A slice at a distance d from the data has layers of width d at the walls, which take about 13/√d intervals
 * to resolve. Points at a distance c from the walls can do without them, on about 22/c intervals.
 */
export function prefersSmoothing({ shape, points, sources, resolution, solver }: ShapeTask): boolean {
  if (points === undefined || resolution !== undefined || solver !== "diagonal") return false;
  const distance = Math.min(
    ...sources.flatMap((source) => source.distances.filter((_, slice) => !source.prescribes(slice))),
  );
  const [resolved, smoothed] = [[0], [0]];
  for (const [axis, { low, high }] of shape.axes.entries()) {
    const clearances = Array.from(points[axis], (point) => Math.min(point - low, high - point) || Infinity);
    resolved.push(13 * Math.sqrt((high - low) / distance));
    smoothed.push((22 * (high - low)) / Math.min(...clearances));
  }
  return Math.max(...resolved) > Math.max(256, ...smoothed);
}
