/** The nodes that lie inside the domain: where they are, and how a vector of them maps to the whole grid. */
import type { Coefficient, Coordinate } from "../../formula/coefficient.js";
import { nodeCount, nodesOn, type UniformGrid } from "../../pde/grid.js";
import { fillDoubles, type Pointer, viewDoubles, writeDoubles } from "../../wasm/scratch.js";
import type { Inside } from "./model.js";

/** Neighbours on one line of constant y. */
interface Run {
  /** The index of the first, in a vector and among all the nodes. */
  readonly entry: number;
  readonly node: number;
  readonly x: Float64Array;
  /** `x`, and in two dimensions y. */
  readonly place: readonly Coordinate[];
  /** Room for a value at each. All the runs share it. */
  readonly values: Float64Array;
}

/** A function is evaluated on at most this many nodes at once, so that its work stays in the cache. */
const LONGEST_RUN = 2048;

export class Unknowns {
  /** The entries of a vector, which has zeros for the interior nodes of the box that are outside the domain. */
  readonly size: number;
  private readonly runs: Run[] = [];
  private readonly axes: Float64Array[];

  constructor(
    private readonly grid: UniformGrid,
    private readonly inside: Inside | undefined,
  ) {
    this.size = grid.reduce((size, { intervals }) => size * (intervals - 1), 1);
    this.axes = grid.map(nodesOn);
    const width = grid[0].intervals - 1;
    const buffer = new Float64Array(Math.min(width, LONGEST_RUN));
    for (let row = 0; row * width < this.size; row++) {
      for (let start = 0; start < width; ) {
        let end = start;
        while (end < width && end - start < LONGEST_RUN && this.has(row * width + end)) end++;
        if (end > start) this.addRun(row, start, buffer.subarray(0, end - start));
        start = Math.max(end, start + 1);
      }
    }
  }

  /** The coarsest grids on an L or a U have no node inside. */
  get empty(): boolean {
    return this.runs.length === 0;
  }

  /** Whether the node of an entry lies inside the domain. */
  has(entry: number): boolean {
    if (this.inside === undefined) return true;
    const [across, up] = [this.grid[0].intervals, this.grid[1].intervals];
    return this.inside(((entry % (across - 1)) + 1) / across, (Math.floor(entry / (across - 1)) + 1) / up);
  }

  /** The coordinates of an entry's node. */
  placeOf(entry: number): number[] {
    return this.coordinatesOf([entry]).map(([coordinate]) => coordinate);
  }

  /** Those of many, as one array for each axis. */
  coordinatesOf(entries: ArrayLike<number>): Float64Array[] {
    const width = this.grid[0].intervals - 1;
    return this.axes.map((nodes, axis) => {
      const coordinates = new Float64Array(entries.length);
      for (let k = 0; k < entries.length; k++)
        coordinates[k] = nodes[1 + (axis === 0 ? entries[k] % width : Math.floor(entries[k] / width))];
      return coordinates;
    });
  }

  /** Writes the vector of `f`, which takes the coordinates and then `time`, if there is one. */
  write(f: Coefficient, out: Pointer, ...time: number[]): void {
    if (this.inside) fillDoubles(out, this.size, 0);
    for (const { entry, place, values } of this.runs)
      writeDoubles(out + 8 * entry, f.sampleInto(values, ...place, ...time));
  }

  /** Writes the vector of some values at all the nodes. */
  gather(nodal: Float64Array, out: Pointer): void {
    if (this.inside) fillDoubles(out, this.size, 0);
    for (const { entry, node, x } of this.runs)
      writeDoubles(out + 8 * entry, nodal.subarray(node, node + x.length));
  }

  /** The values at all the nodes. */
  spread(vector: Pointer): Float64Array {
    const nodal = new Float64Array(nodeCount(this.grid));
    for (const { entry, node, x } of this.runs) nodal.set(viewDoubles(vector + 8 * entry, x.length), node);
    return nodal;
  }

  private addRun(row: number, start: number, values: Float64Array): void {
    const [xs, ys] = this.axes;
    const x = xs.subarray(start + 1, start + 1 + values.length);
    const entry = row * (xs.length - 2) + start;
    const node = (ys ? (row + 1) * xs.length : 0) + start + 1;
    this.runs.push({ entry, node, x, place: ys ? [x, ys[row + 1]] : [x], values });
  }
}
