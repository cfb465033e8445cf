/** Uniform grids on an interval, a rectangle or a box. Values on them are flat, x fastest, boundary included. */
import { arrayOfLength, finiteArray, integer, invalid, isArrayLike } from "../core/checks.js";
import type { Coefficient } from "../formula/coefficient.js";

export type Interval = readonly [number, number];

export interface GridAxis {
  readonly low: number;
  readonly high: number;
  readonly intervals: number;
  readonly step: number;
}

export type UniformGrid = readonly GridAxis[];

export const COORDINATES = ["x", "y", "z"] as const;

/** Beyond these lengths, the squares of a grid's steps leave the range of doubles. */
const SHORTEST = 1e-100;
const LONGEST = 1e100;

/** `[low, high]`, or a list of up to `dimensions` such pairs. */
export function readDomain(name: string, input: unknown, dimensions: number): Interval[] {
  if (!isArrayLike(input) || input.length === 0 || input.length > dimensions)
    throw invalid(name, `[low, high], or a list of up to ${dimensions} such pairs`, input);
  if (!isArrayLike(input[0])) return [readInterval(name, input)];
  return Array.from(input, (pair, axis) => readInterval(`${name}[${axis}]`, pair));
}

function readInterval(name: string, input: unknown): Interval {
  const [low, high] = Array.from(finiteArray(name, input, 2));
  if (high - low >= SHORTEST && high - low <= LONGEST) return [low, high];
  throw invalid(`the length of ${name}, high − low,`, `between ${SHORTEST} and ${LONGEST}`, high - low);
}

/** One count for all the axes, or one for each. */
export function readIntervals(name: string, input: unknown, dimensions: number): number[] {
  if (!isArrayLike(input)) return new Array(dimensions).fill(integer(name, input, 2));
  return Array.from(arrayOfLength(name, input, dimensions), (n, axis) => integer(`${name}[${axis}]`, n, 2));
}

/** The intervals of the grid that has `samples` at its nodes and equally many on each axis. */
export function intervalsOf(name: string, samples: ArrayLike<unknown>, dimensions: number): number[] {
  const side = Math.round(samples.length ** (1 / dimensions));
  if (side >= 3 && side ** dimensions === samples.length) return new Array(dimensions).fill(side - 1);
  const allowed =
    "values at 3 or more nodes on each axis, boundary included, and equally many on each unless settings.intervals is given";
  throw invalid(name, allowed, samples, "SIZE_MISMATCH");
}

/** Checked values at all the nodes. They may be the user's own array, so they must not be changed. */
export function readNodal(name: string, samples: ArrayLike<unknown>, grid: UniformGrid): Float64Array {
  const count = nodeCount(grid);
  if (samples.length !== count)
    throw invalid(name, `${count} values, one for each node, boundary included`, samples, "SIZE_MISMATCH");
  const values = finiteArray(name, samples);
  return values instanceof Float64Array ? values : Float64Array.from(values);
}

export function gridOn(domain: readonly Interval[], counts: readonly number[]): UniformGrid {
  return domain.map(([low, high], k) => ({
    low,
    high,
    intervals: counts[k],
    step: (high - low) / counts[k],
  }));
}

export function nodeCount(grid: UniformGrid): number {
  return grid.reduce((count, { intervals }) => count * (intervals + 1), 1);
}

export function nodesOn({ low, high, intervals }: GridAxis): Float64Array {
  const nodes = new Float64Array(intervals + 1);
  for (let k = 0; k < intervals; k++) nodes[k] = low + ((high - low) * k) / intervals;
  nodes[intervals] = high;
  return nodes;
}

/** The fields `x`, `y` and `z` of a result, as far as the grid has them. */
export function coordinatesOf(grid: UniformGrid): { x: Float64Array } {
  return Object.fromEntries(grid.map((axis, k) => [COORDINATES[k], nodesOn(axis)])) as { x: Float64Array };
}

/** `f` on the tensor product of `points`, one list for each axis. */
export function sampleProduct(f: Coefficient, points: readonly Float64Array[]): Float64Array {
  const [line, ys = [0], zs = [0]] = points;
  const values = new Float64Array(line.length * ys.length * zs.length);
  let start = 0;
  for (const z of zs) {
    for (const y of ys) {
      f.sampleInto(values.subarray(start, start + line.length), ...[line, y, z].slice(0, points.length));
      start += line.length;
    }
  }
  return values;
}
