/** The source and the boundary values on a grid. Together they are r(t) in D_t^α u + B·u = r(t). */

import { addMultiple } from "../../linalg/vector.js";
import { nodesOn, type UniformGrid } from "../../pde/grid.js";
import { type Pointer, viewDoubles, withScratch } from "../../wasm/scratch.js";
import type { Drive } from "./problem.js";
import { couplingOf, interiorOf, type Stencil } from "./stencil.js";

/** A drive, and the points at which the unknowns feel it. */
export interface Load extends Drive {
  /** The coordinates of the points, a list for each axis. */
  readonly points: readonly Float64Array[];
  /** The points in a row. Those of the boundary count as one row. */
  readonly width: number;
  /** Adds to a right-hand side what these values at the points give. They must lie outside wasm memory. */
  addTo(vector: Pointer, values: Float64Array): void;
}

export function loadOf(drive: Drive, stencil: Stencil): Load {
  return drive.sides.length === 0 ? sourceLoad(drive, stencil) : boundaryLoad(drive, stencil);
}

function sourceLoad(drive: Drive, { grid, width, size }: Stencil): Load {
  const points = interiorOf(grid).map((nodes, axis) => {
    const list = new Float64Array(size);
    for (let k = 0; k < size; k += width) {
      if (axis === 0) list.set(nodes, k);
      else list.fill(nodes[k / width], k, k + width);
    }
    return list;
  });
  const addTo = (vector: Pointer, values: Float64Array): void =>
    withScratch((scratch) => addMultiple(vector, scratch.copyIn(values), size, 1, 0, "real"));
  return { ...drive, points, width, addTo };
}

function boundaryLoad(drive: Drive, stencil: Stencil): Load {
  const { grid, width, height, size } = stencil;
  const interior = interiorOf(grid);
  const links = drive.sides.flatMap((side) =>
    placesOn(side, width, height).map((row) => ({ row, side, coupling: couplingOf(stencil, row, side) })),
  );
  const points = grid.map(({ low, high }, axis) =>
    Float64Array.from(links, ({ row, side }) => {
      if (side >> 1 === axis) return side % 2 === 0 ? low : high;
      return interior[axis][axis === 0 ? row % width : Math.floor(row / width)];
    }),
  );
  const addTo = (vector: Pointer, values: Float64Array): void => {
    const entries = viewDoubles(vector, size);
    for (let k = 0; k < links.length; k++) entries[links[k].row] += links[k].coupling * values[k];
  };
  return { ...drive, points, width: links.length, addTo };
}

/** The indices along one side of an array of `height` rows of `width`. */
function placesOn(side: number, width: number, height: number): number[] {
  const first = [0, width - 1, 0, width * (height - 1)][side];
  return Array.from({ length: side < 2 ? height : width }, (_, k) => first + k * (side < 2 ? width : 1));
}

/** Returns a function that adds a drive's values at a time to the nodes of its sides. A corner gets half from each. */
export function boundaryAdder(
  { values, sides }: Drive,
  grid: UniformGrid,
): (nodal: Float64Array, t: number) => void {
  const nodes = grid.map(nodesOn);
  const [width, height = 1] = nodes.map(({ length }) => length);
  const places = sides.flatMap((side) => placesOn(side, width, height));
  const points = nodes.map((list, axis) =>
    Float64Array.from(places, (k) => list[axis === 0 ? k % width : Math.floor(k / width)]),
  );
  const corners = grid.length > 1 ? [0, width - 1, width * (height - 1), width * height - 1] : [];
  const shares = places.map((place) => (corners.includes(place) ? 0.5 : 1));
  const samples = new Float64Array(places.length);
  return (nodal, t) => {
    values.sampleInto(samples, ...points, t);
    for (let k = 0; k < places.length; k++) nodal[places[k]] += shares[k] * samples[k];
  };
}
