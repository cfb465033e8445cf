/** B, the five-point form of −div(diffusivity·grad u), or the three-point one on an interval. */
import { ArgumentError } from "../../core/errors.js";
import type { Coefficient } from "../../formula/coefficient.js";
import { COORDINATES, type GridAxis, nodesOn, sampleProduct, type UniformGrid } from "../../pde/grid.js";
import { type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";

/** Beyond these, sums and products of the couplings may leave the range of doubles. */
const WEAKEST = 1e-280;
const STRONGEST = 1e280;
const IDLE = 1e-20;

/** The unknowns are the interior nodes: `height` rows of `width`. An interval has one row. */
export interface Stencil {
  readonly grid: UniformGrid;
  readonly width: number;
  readonly height: number;
  readonly size: number;
  /** diffusivity/step² between neighbours along x, the boundary included: `height` rows of `width` + 1. */
  readonly along: Float64Array;
  /** The same along y: `height` + 1 rows of `width`, all zero on an interval. */
  readonly across: Float64Array;
}

/** The arrays of assembly/fractional/stencil.ts. */
export interface PlacedStencil {
  readonly east: Pointer;
  readonly north: Pointer;
  readonly rest: Pointer;
}

/** The coordinates of the interior nodes on each axis. */
export function interiorOf(grid: UniformGrid): Float64Array[] {
  return grid.map((axis) => nodesOn(axis).subarray(1, -1));
}

function midpointsOn({ low, high, intervals }: GridAxis): Float64Array {
  return new Float64Array(intervals).map((_, k) => low + ((high - low) * (k + 0.5)) / intervals);
}

/**
 * A diffusivity too low to move u by a rounding up to time `end`. It stands in for lower ones, and for 0, so that B
 * is positive definite.
 */
export function idleDiffusivity(grid: UniformGrid, order: number, end: number): number {
  return (IDLE * Math.min(...grid.map(({ step }) => step)) ** 2) / Math.max(1, end ** order);
}

/** @param least A lower diffusivity is raised to this, unless it is negative. */
export function stencilOn(grid: UniformGrid, diffusivity: Coefficient, least: number): Stencil {
  const interior = interiorOf(grid);
  const [width, height = 1] = interior.map(({ length }) => length);
  const [along, across = new Float64Array(2 * width)] = grid.map((axis, k) => {
    const points = interior.map((nodes, j) => (j === k ? midpointsOn(axis) : nodes));
    const values = sampleProduct(diffusivity, points);
    const square = axis.step ** 2;
    for (let i = 0; i < values.length; i++) {
      const coupling = Math.max(values[i], least) / square;
      if (!(values[i] >= 0 && coupling >= WEAKEST && coupling <= STRONGEST))
        throw unusable(values[i], points, i);
      values[i] = coupling;
    }
    return values;
  });
  return { grid, width, height, size: width * height, along, across };
}

function unusable(value: number, points: readonly Float64Array[], index: number): ArgumentError {
  const indices = [index % points[0].length, Math.floor(index / points[0].length)];
  const place = points.map((list, k) => `${COORDINATES[k]} = ${list[indices[k]]}`).join(", ");
  const allowed =
    value >= 0 ? `between ${WEAKEST} and ${STRONGEST} times the square of the step` : "0 or greater";
  return new ArgumentError(
    "INVALID_ARGUMENT",
    `problem.diffusivity must be ${allowed}; got ${value} at ${place}`,
  );
}

/** The couplings of unknown k with its neighbour on a side: left, right, bottom or top. */
export function couplingOf({ width, along, across }: Stencil, k: number, side: number): number {
  return side < 2 ? along[k + Math.floor(k / width) + side] : across[k + (side - 2) * width];
}

/** The unknown next to k on a side, or −1 where that is the boundary. */
export function neighbourOf({ width, size }: Stencil, k: number, side: number): number {
  if (side === 0) return k % width > 0 ? k - 1 : -1;
  if (side === 1) return (k + 1) % width > 0 ? k + 1 : -1;
  const other = side === 2 ? k - width : k + width;
  return other >= 0 && other < size ? other : -1;
}

export function diagonalOf({ width, height, size, along, across }: Stencil): Float64Array {
  const diagonal = new Float64Array(size);
  for (let j = 0, k = 0; j < height; j++) {
    for (let i = 0; i < width; i++, k++)
      diagonal[k] = along[k + j] + along[k + j + 1] + across[k] + across[k + width];
  }
  return diagonal;
}

export function placeStencil(
  { width, height, size, along, across }: Stencil,
  scratch: Scratch,
): PlacedStencil {
  const [east, north] = [scratch.zeros(size + 1) + 8, scratch.copyIn(across) + 8 * width];
  const rest = scratch.doubles(size);
  const [easts, rests] = [viewDoubles(east, size), viewDoubles(rest, size)];
  for (let k = 0; k < size; k++) rests[k] = across[k] + across[k + width];
  for (let j = 0, k = 0; j < height; j++, k += width) {
    easts.set(along.subarray(k + j + 1, k + j + width), k);
    rests[k] += along[k + j];
    rests[k + width - 1] += along[k + j + width];
  }
  return { east, north, rest };
}
