/** Solves on a shape's grids, each twice as fine as the last, until two of them agree. */
import { largestGap, largestOf } from "../../core/arrays.js";
import { clearWalls, type Grid, pointsOn, resample, restrict, sampleOn, sizeOf } from "./axes.js";
import { type Level, prefersSmoothing, type ShapeTask, solveOn } from "./level.js";
import { plan } from "./plan.js";
import type { Quadrature, Spectrum } from "./quadrature.js";
import {
  blameSettings,
  errorOf,
  gapsBetween,
  MOST_VALUES,
  ROUNDING_ADVICE,
  type Solution,
  sliceOf,
} from "./solution.js";

/** A grid for the data, and how far their interpolant on it is from them, relative to their size. */
interface Fit {
  readonly intervals: number;
  readonly misfit: number;
}

const FEWEST_INTERVALS = 16;

/** The finest grid on which data are tried against the probes. */
const MOST_FOR_DATA = 256;

/** By the number of axes: the probes on each, and the first grid for data that none of those resolves. */
const PROBES = [0, 509, 127];
const ROUGH = [0, 256, 64];

/** Data that no grid resolves need every Fourier mode solved, so their grid stops here. */
const MOST_ROUGH_PERIODIC = 256;

export function solveShape(task: ShapeTask): Solution {
  const { shape, points, resolution } = task;
  const narrowest = Math.min(
    ...shape.axes.map(({ low, high, periodic }) => (periodic ? Infinity : high - low)),
  );
  // The radius is beyond that of the finest grid.
  const spectrum: Spectrum = {
    edge: shape.edge,
    pole: task.pole,
    wedge: 0,
    radius: 1e20 / narrowest ** 2,
    strays: [],
  };
  const quadrature = plan(task.sources, spectrum, task.rule, task.tolerance / 8);
  let level: Level;
  if (resolution === undefined) level = refine(task, quadrature);
  else {
    const grid = shape.axes.map((axis) => pointsOn(axis, axis.periodic ? resolution : resolution + 1));
    level = solveOn(grid, task, quadrature, 0, 1);
    if (points) level = { ...level, grid: points, values: resample(shape.axes, level.values, grid, points) };
  }
  const { grid, values, budgets } = level;
  for (const [source, own] of task.sources.entries()) {
    for (let slice = 0; slice < task.sliceCount; slice++) {
      if (!own.prescribes(slice)) continue;
      sliceOf(values, task.sliceCount, slice).set(
        sampleOn(grid, task.data[source]).map((f) => f / own.end.alpha),
      );
    }
  }
  clearWalls(shape.axes, values, grid);
  const advice = {
    contour: blameSettings(task.rule, spectrum) ?? ROUNDING_ADVICE,
    grid: "The finest grid does not resolve the slice: the data are not smooth, or do not vanish at the walls and the slice is near them. Move the slice or settings.points away from the trouble, smooth the data, or raise settings.tolerance.",
  };
  const coordinates = Object.fromEntries(shape.axes.map(({ name }, axis) => [name, grid[axis]]));
  return { values, budgets, quadrature, coordinates, advice };
}

/**
 * The first grid that has seen all there is to the data: its interpolant matches them at probes that lie on
 * no grid. Two coarser ones could agree by missing the same narrow feature. Undefined if the data are rough.
 */
function fitData({ shape: { axes }, data, tolerance, mostIntervals }: ShapeTask): Fit | undefined {
  const varying = data.filter((f) => f.constant === undefined);
  if (varying.length === 0) return { intervals: FEWEST_INTERVALS, misfit: 0 };
  const count = PROBES[axes.length];
  const probes = axes.map(({ low, high }) =>
    Float64Array.from({ length: count }, (_, j) => low + ((high - low) * (j + Math.SQRT1_2)) / count),
  );
  const wanted = varying.map((f) => sampleOn(probes, f));
  for (let n = FEWEST_INTERVALS; n <= Math.min(MOST_FOR_DATA, mostIntervals / 2); n *= 2) {
    const grid = axes.map((axis) => pointsOn(axis, n));
    const misfits = varying.map((f, k) => {
      const gap = largestGap(resample(axes, sampleOn(grid, f), grid, probes), wanted[k]);
      return gap && gap / largestOf(wanted[k]);
    });
    const misfit = Math.max(...misfits);
    if (misfit <= Math.max(tolerance / 16, 5e-14)) return { intervals: n, misfit };
  }
  return undefined;
}

/** The finest solution, on the user's points or on the grid before the last, where all of it has been compared. */
function refine(task: ShapeTask, quadrature: Quadrature): Level {
  const { shape, points, sliceCount, tolerance } = task;
  const { axes } = shape;
  const fit = fitData(task);
  const rough = fit === undefined;
  const exponential = !rough && prefersSmoothing(task);
  const most = Math.min(task.mostIntervals, rough && axes[1]?.periodic ? MOST_ROUGH_PERIODIC : Infinity);
  const first = fit?.intervals ?? Math.min(ROUGH[axes.length], most / 4);
  // Fourier modes do not mix, so angles that resolve the data resolve the solution.
  const gridOf = (n: number): Grid => axes.map((axis) => pointsOn(axis, axis.periodic && !rough ? first : n));
  const atPoints = ({ values, grid }: Level): Float64Array | undefined =>
    points && resample(axes, values, grid, points);
  const gapsOf = (a: Float64Array, b: Float64Array): number[] =>
    gapsBetween(a, b, sliceCount).map((gap, slice) =>
      task.sources.some((source) => source.prescribes(slice)) ? 0 : gap,
    );

  let coarse = solveOn(gridOf(first), task, quadrature, 0, 0.25);
  let shownBefore = atPoints(coarse);
  let gapsBefore: number[] = new Array(sliceCount).fill(Infinity);
  for (let n = 2 * first, left = 0.75; ; n *= 2, left /= 2) {
    const fine = solveOn(gridOf(n), task, quadrature, 1 - left, 1 - left / 2);
    const common = restrict(fine.values, fine.grid, coarse.grid);
    const shown = atPoints(fine);
    const gridGaps = gapsOf(common, coarse.values);
    const gaps = shown && shownBefore ? gapsOf(shown, shownBefore) : gridGaps;
    let settled = true;
    for (const [slice, budget] of fine.budgets.entries()) {
      // Both grids have the same angles, so what those miss of the data shows in no gap.
      if (fit && axes[1]?.periodic) budget.solves += fit.misfit * budget.scale;
      const rest = errorOf(budget);
      // Where convergence is slow, two grids may agree by chance, so the step before must bear them out.
      // Filtered modes converge faster than exponentially.
      const foretold =
        gapsBefore[slice] * (exponential ? (gapsBefore[slice] / (budget.scale || 1)) ** 2 : 1 / 2);
      const cautious = Math.max(2 * gaps[slice], foretold);
      budget.grid = rough ? cautious : Math.min(cautious, gridGaps[slice] + gaps[slice]);
      const stalled = gaps[slice] < 1e-12 * budget.scale && gaps[slice] > gapsBefore[slice] / 2;
      settled &&=
        stalled ||
        !(
          budget.grid > Math.max(tolerance * budget.scale - rest, rest > tolerance * budget.scale ? rest : 0)
        );
    }
    if (settled || 2 * n > most || sizeOf(gridOf(2 * n)) * sliceCount > MOST_VALUES) {
      return { grid: points ?? coarse.grid, values: shown ?? common, budgets: fine.budgets };
    }
    [coarse, shownBefore, gapsBefore] = [fine, shown, gaps];
  }
}
