/** The coordinates of a cross-section, and functions on grids over them. Grids are flat, first axis fastest. */
import type { Coefficient } from "../../formula/coefficient.js";
import { chebyshevInterpolation, chebyshevPoints } from "../../linalg/chebyshev.js";
import { fromColumns, fromRows, product, SmallMatrix } from "../../linalg/small/matrix.js";
import { viewDoubles, withScratch } from "../../wasm/scratch.js";

/** An interval between two walls, with Chebyshev points; or a full turn, with equally spaced ones. */
export interface Axis {
  readonly name: "y" | "z" | "r" | "theta";
  readonly low: number;
  readonly high: number;
  readonly periodic?: boolean;
}

/** The points on each axis. */
export type Grid = readonly Float64Array[];

/** The most entries of an interpolation matrix that are held at once. */
const BLOCK = 2 ** 18;

/** The points that cut the axis into `intervals`. Those for twice as many include them. */
export function pointsOn({ low, high, periodic }: Axis, intervals: number): Float64Array {
  if (!periodic) return chebyshevPoints(intervals, low, high);
  return Float64Array.from({ length: intervals }, (_, j) => (2 * Math.PI * j) / intervals);
}

export function sizeOf(grid: Grid): number {
  return grid.reduce((size, points) => size * points.length, 1);
}

export function sampleOn(grid: Grid, f: Coefficient): Float64Array {
  if (grid.length === 1) return f.sample(grid[0]);
  const [first, second] = grid;
  if (f.constant !== undefined) return new Float64Array(sizeOf(grid)).fill(f.at(first[0], second[0]));
  const [a, b] = [new Float64Array(sizeOf(grid)), new Float64Array(sizeOf(grid))];
  for (const [j, coordinate] of second.entries()) {
    a.set(first, j * first.length);
    b.fill(coordinate, j * first.length, (j + 1) * first.length);
  }
  return f.sample(a, b);
}

/** The matrix, row after row, that takes values at equally spaced `angles` to their trigonometric interpolant. */
function trigonometricInterpolation(angles: Float64Array, targets: Float64Array): Float64Array {
  const n = angles.length;
  const matrix = new Float64Array(n * targets.length);
  for (const [i, target] of targets.entries()) {
    const reduced = Math.atan2(Math.sin(target), Math.cos(target));
    for (let j = 0; j < n; j++) {
      const gap = reduced - angles[j];
      const half = (gap < -Math.PI ? gap + 2 * Math.PI : gap) / 2;
      const divisor = n * (n % 2 === 0 ? Math.tan(half) : Math.sin(half));
      matrix[i * n + j] = Math.abs(half) < 1e-20 ? 1 : Math.sin(n * half) / divisor;
    }
  }
  return matrix;
}

/** Interpolates any number of consecutive functions on the grid `from` to the grid `to`. */
export function resample(axes: readonly Axis[], values: Float64Array, from: Grid, to: Grid): Float64Array {
  const count = values.length / sizeOf(from);
  const result = new Float64Array(count * sizeOf(to));
  const height = to[0].length;
  const block = Math.ceil(BLOCK / from[0].length);
  withScratch((outer) => {
    const lines = fromColumns(from[0].length, "real", values, outer);
    const interpolation = axes[1]?.periodic ? trigonometricInterpolation : chebyshevInterpolation;
    const across = axes[1] && fromColumns(from[1].length, "real", interpolation(from[1], to[1]), outer);
    const width = lines.columns / count;
    for (let top = 0; top < height; top += block) {
      withScratch((scratch) => {
        const rows = chebyshevInterpolation(from[0], to[0].subarray(top, top + block));
        const along = fromRows(lines.rows, "real", rows, scratch);
        for (let k = 0; k < count; k++) {
          const half = product(
            along,
            new SmallMatrix(lines.rows, width, "real", lines.at(0, k * width)),
            scratch,
          );
          const whole = across ? product(half, across, scratch) : half;
          for (let j = 0; j < whole.columns; j++) {
            result.set(viewDoubles(whole.at(0, j), whole.rows), (k * whole.columns + j) * height + top);
          }
          scratch.release(half.pointer);
          scratch.release(whole.pointer);
        }
      });
    }
  });
  return result;
}

/** Picks, from consecutive functions on the grid `from`, the values on a coarser grid `to` that it includes. */
export function restrict(values: Float64Array, from: Grid, to: Grid): Float64Array {
  const result = new Float64Array((values.length / sizeOf(from)) * sizeOf(to));
  const strides = from.map((points, axis) => Math.round(points.length / to[axis].length));
  const [height, width] = [to[0].length, to[1]?.length ?? 1];
  for (let start = 0, k = 0; start < values.length; start += sizeOf(from)) {
    for (let j = 0; j < width; j++) {
      const line = start + j * (strides[1] ?? 0) * from[0].length;
      for (let i = 0; i < height; i++) result[k++] = values[line + i * strides[0]];
    }
  }
  return result;
}

/** Sets consecutive functions on `grid` to zero at its points on a wall. */
export function clearWalls(axes: readonly Axis[], values: Float64Array, grid: Grid): void {
  let run = 1;
  for (const [axis, { low, high, periodic }] of axes.entries()) {
    const period = run * grid[axis].length;
    for (const [i, point] of grid[axis].entries()) {
      if (periodic || (point !== low && point !== high)) continue;
      for (let start = i * run; start < values.length; start += period) values.fill(0, start, start + run);
    }
    run = period;
  }
}
