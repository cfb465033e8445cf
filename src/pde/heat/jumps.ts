/**
 * Loads of functions that jump, such as a hot square or disc. A rule with a few points misplaces a jump by a good
 * part of a cell, which costs an order of accuracy, so the cells that hold one are integrated again on a lattice.
 */
import type { Coefficient } from "../../formula/coefficient.js";
import { type Pointer, viewDoubles } from "../../wasm/scratch.js";
import { isUnknown, type Mesh } from "./mesh.js";

/** Points in the unit cell, with weights. */
interface CellRule {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly weights: Float64Array;
}

type Sampler = (out: Float64Array, x: Float64Array, y: Float64Array | number) => Float64Array;

/** A straight jump parts the ends of one of a cell's diagonals, which are sampled here. */
const PROBES = [1e-6, 1 / 3, 2 / 3, 1 - 1e-6];
/** A cell is rough if a third difference exceeds these shares of its first ones, and of the largest value anywhere. */
const LOCAL_SHARE = 0.2;
const GLOBAL_SHARE = 1e-4;
/** The most points in a cell of an interval and of a rectangle, and in all the rough cells together. */
const MOST_POINTS = [11_000, 1000];
const BUDGET = 2 ** 22;

/** Corrects the loads in `out`, which `addLoad` has taken of `f`. `time` holds t if f takes it. */
export function mendRoughCells(out: Pointer, mesh: Mesh, f: Coefficient, ...time: number[]): void {
  if (f.constant !== undefined) return;
  const { along, across, grid } = mesh;
  const sample: Sampler = (values, x, y) =>
    f.sampleInto(values, x, ...(grid.length === 1 ? time : [y, ...time]));
  const rough = roughCells(mesh, sample);
  const most = Math.min(MOST_POINTS[grid.length - 1], BUDGET / rough.length);
  if (rough.length === 0 || most < 50) return;
  const rule = correctionRule(mesh, most);
  const [x, y, values] = [0, 1, 2].map(() => new Float64Array(rule.weights.length));
  for (const cell of rough) {
    const [i, j] = [cell % along.cells, Math.floor(cell / along.cells)];
    for (let k = 0; k < x.length; k++) {
      x[k] = coordinate(mesh, 0, i + rule.x[k]);
      y[k] = coordinate(mesh, 1, j + rule.y[k]);
    }
    const loads = cornerLoads(rule, sample(values, x, y));
    const view = viewDoubles(out, mesh.size);
    for (const [corner, load] of loads.entries()) {
      const [a, b] = [i + (corner % 2), j + (corner >> 1)];
      if (isUnknown(along, a) && isUnknown(across, b))
        view[(b - across.first) * along.unknowns + a - along.first] += load;
    }
  }
}

function coordinate({ grid }: Mesh, axis: number, cells: number): number {
  return axis < grid.length ? grid[axis].low + cells * grid[axis].step : 0;
}

function roughCells(mesh: Mesh, sample: Sampler): number[] {
  const { cells } = mesh.along;
  const diagonals = mesh.grid.length;
  // Each line holds its point of the rising diagonal of every cell, and then that of the falling one.
  const xs = PROBES.map((offset) =>
    new Float64Array(diagonals * cells).map((_, k) =>
      coordinate(mesh, 0, k < cells ? k + offset : k - cells + 1 - offset),
    ),
  );
  const lines = xs.map(({ length }) => new Float64Array(length));
  const [p, q, r, s] = lines;
  const suspects = new Map<number, number>();
  let largest = 0;
  for (let j = 0; j < mesh.across.cells; j++) {
    for (const [k, offset] of PROBES.entries()) sample(lines[k], xs[k], coordinate(mesh, 1, j + offset));
    for (let k = 0; k < p.length; k++) {
      largest = Math.max(largest, Math.abs(q[k]));
      const third = Math.abs(s[k] - p[k] - 3 * (r[k] - q[k]));
      if (third <= GLOBAL_SHARE * largest) continue;
      if (third <= LOCAL_SHARE * (Math.abs(q[k] - p[k]) + Math.abs(r[k] - q[k]) + Math.abs(s[k] - r[k])))
        continue;
      const cell = j * cells + (k % cells);
      suspects.set(cell, Math.max(third, suspects.get(cell) ?? 0));
    }
  }
  return [...suspects].filter(([, third]) => third > GLOBAL_SHARE * largest).map(([cell]) => cell);
}

/** The largest Fibonacci lattice with at most `most` points, less the mesh's own rule. */
function correctionRule({ along, across, grid }: Mesh, most: number): CellRule {
  let [stride, count] = [1, 2];
  while (stride + count <= most) [stride, count] = [count, stride + count];
  const own = along.weights.length;
  const [x, y, weights] = [0, 1, 2].map(() => new Float64Array(count + own * across.weights.length));
  for (let k = 0; k < count; k++) {
    x[k] = (k + 0.5) / count;
    y[k] = grid.length === 1 ? 0 : (((k * stride) % count) + 0.5) / count;
    weights[k] = 1 / count;
  }
  for (let k = 0; count + k < x.length; k++) {
    const [p, q] = [k % own, Math.floor(k / own)];
    // The second hat of a cell equals the offset within it.
    x[count + k] = along.hats[1][p];
    y[count + k] = across.hats[1]?.[q] ?? 0;
    weights[count + k] = -along.weights[p] * across.weights[q];
  }
  return { x, y, weights };
}

/** The integrals against the hats of the four corners, x fastest. */
function cornerLoads({ x, y, weights }: CellRule, values: Float64Array): number[] {
  let [whole, right, top, corner] = [0, 0, 0, 0];
  for (let k = 0; k < values.length; k++) {
    const part = weights[k] * values[k];
    whole += part;
    right += part * x[k];
    top += part * y[k];
    corner += part * x[k] * y[k];
  }
  return [whole - right - top + corner, right - corner, top - corner, corner];
}
