/**
 * The sine modes of a uniform grid, which diagonalise the Laplacian and its finite elements alike. Amplitudes
 * are those of Π sin(kπ(x − low)/length). Rates of decay are multiplied by the duration T, so they have no unit.
 */
import { sineTransformGrid } from "../../linalg/fft/sine.js";
import { norm } from "../../linalg/vector.js";
import { type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";
import { type GridAxis, nodeCount, type UniformGrid } from "../grid.js";

export class SineModes {
  readonly count: number;
  /** The L2 norm of one mode. */
  readonly unit: number;
  private readonly sizes: number[];

  /** @param spread The diffusivity times T. */
  constructor(
    readonly grid: UniformGrid,
    private readonly spread: number,
  ) {
    this.sizes = grid.map(({ intervals }) => intervals - 1);
    this.count = this.sizes.reduce((count, size) => count * size, 1);
    this.unit = grid.reduce((unit, { low, high }) => unit * Math.sqrt((high - low) / 2), 1);
  }

  /** The rates of the differential equation. */
  exactRates(scratch: Scratch): Pointer {
    return this.tabulate(scratch, "sum", (angle, { step }) => this.spread * (angle / step) ** 2);
  }

  /** The rates of the finite elements, which are larger by about the share angle²/12. */
  elementRates(scratch: Scratch): Pointer {
    const rate = (angle: number, { step }: GridAxis): number =>
      (12 * this.spread * (Math.sin(angle / 2) / step) ** 2) / (2 + Math.cos(angle));
    return this.tabulate(scratch, "sum", rate);
  }

  /** What the L2 projection on the finite elements multiplies each mode by. */
  projection(scratch: Scratch): Pointer {
    const factor = (angle: number): number =>
      (12 * (Math.sin(angle / 2) / angle) ** 2) / (2 + Math.cos(angle));
    return this.tabulate(scratch, "product", factor);
  }

  /** The least rate of a mode that the grid cannot hold. */
  get ceiling(): number {
    return Math.min(...this.grid.map(({ step }) => this.spread * (Math.PI / step) ** 2));
  }

  /** The L2 norm of the series with these amplitudes. */
  norm(amplitudes: Pointer): number {
    return this.unit * norm(amplitudes, this.count);
  }

  /** Turns values at the interior nodes into amplitudes, in place. */
  analyse(values: Pointer): void {
    const scale = this.grid.reduce((product, { intervals }) => (2 * product) / intervals, 1);
    sineTransformGrid(values, this.sizes, scale);
  }

  /** The series at all the nodes. It overwrites the amplitudes. */
  synthesise(amplitudes: Pointer): Float64Array {
    sineTransformGrid(amplitudes, this.sizes);
    const values = new Float64Array(nodeCount(this.grid));
    const [length] = this.sizes;
    this.forEachLine((inner, outer) => values.set(viewDoubles(amplitudes + 8 * inner, length), outer));
    return values;
  }

  /** The interior part of values at all the nodes. */
  interiorOf(values: Float64Array, scratch: Scratch): Pointer {
    const interior = scratch.doubles(this.count);
    const [length] = this.sizes;
    const view = viewDoubles(interior, this.count);
    this.forEachLine((inner, outer) => view.set(values.subarray(outer, outer + length), inner));
    return interior;
  }

  /** Visits each interior line along x, with its start among the interior nodes and among all of them. */
  private forEachLine(visit: (inner: number, outer: number) => void): void {
    const [nx, ny = 1, nz = 1] = this.sizes;
    const [dy, dz] = [1, 2].map((axis) => Number(axis < this.grid.length));
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) visit(nx * (j + ny * k), 1 + (nx + 2) * (j + dy + (ny + 2) * (k + dz)));
    }
  }

  /** Joins, for each mode, a function of its angle per interval on each axis. */
  private tabulate(
    scratch: Scratch,
    join: "sum" | "product",
    term: (angle: number, axis: GridAxis) => number,
  ): Pointer {
    const pointer = scratch.doubles(this.count);
    const table = viewDoubles(pointer, this.count);
    table[0] = join === "sum" ? 0 : 1;
    let filled = 1;
    for (const axis of this.grid) {
      for (let k = axis.intervals - 1; k >= 1; k--) {
        const value = term((Math.PI * k) / axis.intervals, axis);
        for (let i = 0; i < filled; i++)
          table[(k - 1) * filled + i] = join === "sum" ? table[i] + value : table[i] * value;
      }
      filled *= axis.intervals - 1;
    }
    return pointer;
  }
}

/** Writes e^{rate·time} for the rates below `cut`, and 0 for the others. */
export function writeCutOff(gains: Pointer, rates: Pointer, count: number, cut: number, time: number): void {
  const [out, rate] = [viewDoubles(gains, count), viewDoubles(rates, count)];
  for (let k = 0; k < count; k++) out[k] = rate[k] < cut ? Math.exp(rate[k] * time) : 0;
}
