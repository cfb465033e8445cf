/** Oscillations from node to node, which show that the grid is too coarse for the solution. */
import { largestOf } from "../../core/arrays.js";
import { brief } from "../../core/result.js";
import { COORDINATES, type UniformGrid } from "../grid.js";
import { allowedError, type Goal } from "../system.js";
import type { GridSolution } from "./fixed-grid.js";

/** This many second differences of alternating sign make a sawtooth. A kink on a curved slope has three. */
const TEETH = 4;
/** Without a flow to blame, a sawtooth is worth a warning from this share of the solution. */
const VISIBLE = 1e-3;
/** A Péclet number of exactly 1 does no harm, and rounding must not lift it above. */
const HARMLESS = 1 + 1e-9;

/** What there is to say of a cell Péclet number above 1. */
export function pecletWarning({ grid, peclet }: GridSolution, setting: string): string | undefined {
  const worst = Math.max(...peclet);
  if (worst <= HARMLESS) return undefined;
  const needed = grid.map(({ intervals }, axis) =>
    Math.ceil(intervals * Math.max(1, peclet[axis] / HARMLESS)),
  );
  const cure = setting === "intervals" && grid.length > 1 ? `[${needed.join(", ")}]` : Math.max(...needed);
  return `The cell Péclet number |velocity|·h/(2·diffusivity) reaches ${brief(worst)} along ${COORDINATES[peclet.indexOf(worst)]}, and above 1 a steep solution wiggles from node to node. Raise ${setting} to ${cure} or more.`;
}

/** Adds to a solution on a fixed grid what its wiggles call for. Those that a flow causes cost it its convergence. */
export function withWiggleReport(solution: GridSolution, times: readonly number[], goal: Goal): GridSolution {
  const { grid, snapshots, errors } = solution;
  const flow = pecletWarning(solution, "intervals");
  const warnings = flow ? [...solution.warnings, flow] : solution.warnings;
  if (flow && grid.some(({ intervals }, axis) => intervals <= TEETH && solution.peclet[axis] > HARMLESS))
    return { ...solution, converged: false, warnings };
  for (const [k, values] of snapshots.entries()) {
    if (times[k] === 0) continue;
    const size = largestOf(values);
    const height = Math.max(...grid.map((_, axis) => sawtoothAlong(values, grid, axis)));
    if (!(height > Math.max(errors[k], flow ? allowedError(goal, size) : VISIBLE * size))) continue;
    const sight = `At t = ${brief(times[k])} the solution wiggles from node to node`;
    const cause = flow ? "." : ", since the grid does not resolve it. Raise intervals, or leave them out.";
    return { ...solution, converged: solution.converged && !flow, warnings: [...warnings, sight + cause] };
  }
  return { ...solution, warnings };
}

/** The height of the least tooth in the tallest sawtooth. The lines on the boundary are left out. */
export function sawtoothAlong(values: Float64Array, grid: UniformGrid, axis: number): number {
  const width = grid[0].intervals + 1;
  const [stride, lineStride] = axis === 0 ? [1, width] : [width, 1];
  const [firstLine, endLine] = grid.length === 1 ? [0, 1] : [1, grid[1 - axis].intervals];
  const { intervals } = grid[axis];
  const bend = (k: number): number => values[k - stride] - 2 * values[k] + values[k + stride];
  let tallest = 0;
  for (let line = firstLine; line < endLine; line++) {
    for (let i = 1, run = 0, previous = 0; i < intervals; i++) {
      const k = line * lineStride + i * stride;
      const current = bend(k);
      run = current > 0 === previous > 0 ? 1 : run + 1;
      previous = current;
      if (run < TEETH) continue;
      let least = Infinity;
      for (let back = 0; back < TEETH; back++) least = Math.min(least, Math.abs(bend(k - back * stride)));
      tallest = Math.max(tallest, least / 4);
    }
  }
  return tallest;
}
