/** What the initial state, the source and the boundary data put into M·w′ = A·w + b(t). */
import type { Coefficient, Coordinate } from "../../formula/coefficient.js";
import { addMultiple } from "../../linalg/vector.js";
import { type Pointer, viewDoubles } from "../../wasm/scratch.js";
import { nodesOn } from "../grid.js";
import { type Integrands, integrateRows } from "./integrals.js";
import { type Direction, flatDirection, isUnknown, type Mesh } from "./mesh.js";
import type { Model, Side } from "./model.js";

/** Adds ∫f·φ for each unknown. `time` holds t if f takes it. */
export function addLoad(
  out: Pointer,
  { along, across, grid }: Mesh,
  f: Coefficient,
  ...time: number[]
): void {
  const sample: Integrands["sample"] = ([values], y) =>
    f.sampleInto(values, along.points, ...(grid.length === 1 ? time : [y, ...time]));
  integrateRows("load", along, across, loadOf(sample, !f.dependsOn("y")), (j, row) => {
    if (!isUnknown(across, j)) return;
    const line = out + 8 * (j - across.first) * along.unknowns;
    addMultiple(line, row + 8 * along.first, along.unknowns, 1, 0, "real");
  });
}

function loadOf(sample: Integrands["sample"], uniform: boolean): Integrands {
  return { count: 1, uniform, sample, factor: (_, test) => test[0] };
}

/** Adds ∫D·f·φ along a Neumann side. */
export function addFlux(out: Pointer, mesh: Mesh, model: Model, side: Side, f: Coefficient, t: number): void {
  const { along, across, grid, size } = mesh;
  const [normal, tangent] = side.axis === 0 ? [along, across] : [across, along];
  const [normalStride, stride] = side.axis === 0 ? [1, along.unknowns] : [along.unknowns, 1];
  const start = side.high ? (normal.unknowns - 1) * normalStride : 0;
  const place = placeOn(mesh, side, tangent.points);
  const diffusivity = model.diffusivity.sample(...place);
  const flux = f.sample(...place, t).map((value, k) => (value * diffusivity[k]) / grid[side.axis].step);
  const loads = grid.length === 1 ? flux : lineLoad(tangent, flux);
  const view = viewDoubles(out, size);
  for (let k = 0; k < tangent.unknowns; k++) view[start + k * stride] += loads[tangent.first + k];
}

function lineLoad(direction: Direction, samples: Float64Array): Float64Array {
  const loads = new Float64Array(direction.nodes);
  const integrands = loadOf(([values]) => values.set(samples), true);
  integrateRows("load", direction, flatDirection(), integrands, (_, row) =>
    loads.set(viewDoubles(row, loads.length)),
  );
  return loads;
}

/** Adds f at the nodes of a Dirichlet side to `nodal`. Where two such sides meet, each gives half. */
export function addSideValues(nodal: Float64Array, mesh: Mesh, side: Side, f: Coefficient, t: number): void {
  const { along, across, grid } = mesh;
  const [normal, tangent] = side.axis === 0 ? [along, across] : [across, along];
  const [normalStride, stride] = side.axis === 0 ? [1, along.nodes] : [along.nodes, 1];
  const start = side.high ? normal.cells * normalStride : 0;
  const values = f.sample(...placeOn(mesh, side, grid.length === 1 ? 0 : nodesOn(grid[1 - side.axis])), t);
  for (let k = 0; k < values.length; k++)
    nodal[start + k * stride] += (isUnknown(tangent, k) ? 1 : 0.5) * values[k];
}

/** The coordinates of the points of a side that lie at `positions` along it. */
export function placeOn({ grid }: Mesh, { axis, high }: Side, positions: Coordinate): Coordinate[] {
  return grid.map((own, k) => (k !== axis ? positions : high ? own.high : own.low));
}
