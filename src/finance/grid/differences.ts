/** Sixth-order differences on a smoothly graded axis. */
import { stencilAround, stencilAt } from "../stencil.js";
import { CELL_NODES } from "./cell-basis.js";

/** A row reaches this many nodes to either side, and has `ROW` entries with its own node in the middle. */
export const RADIUS = 3;
export const ROW = 2 * RADIUS + 1;

/** Each array has one row for each node. Rows are cut short at the ends of the axis. */
export interface Differences {
  readonly nodes: Float64Array;
  readonly slope: Float64Array;
  readonly bend: Float64Array;
  /** The slope from nodes that lean to the right, and to the left. */
  readonly forward: Float64Array;
  readonly backward: Float64Array;
}

const OFFSETS = [0, 1, 2, 3, 4, 5, 6];

/**
 * Differences are taken in the node's index, in which the solution is smoothest, and the chain rule uses the
 * same differences of the nodes. So they are exact for straight lines.
 */
function fillRow(
  nodes: Float64Array,
  i: number,
  left: number,
  right: number,
  slope: Float64Array,
  bend?: Float64Array,
): void {
  const count = left + right + 1;
  const unit = stencilAt(OFFSETS, 0, count, left);
  let [stretch, curve] = [0, 0];
  for (let k = 0; k < count; k++) {
    stretch += unit.slope[k] * (nodes[i - left + k] - nodes[i]);
    curve += unit.bend[k] * (nodes[i - left + k] - nodes[i]);
  }
  for (let k = 0, at = i * ROW + RADIUS - left; k < count; k++, at++) {
    slope[at] = unit.slope[k] / stretch;
    if (bend) bend[at] = (unit.bend[k] - curve * slope[at]) / stretch ** 2;
  }
}

export function differencesOn(nodes: Float64Array): Differences {
  const [slope, bend, forward, backward] = [0, 1, 2, 3].map(() => new Float64Array(nodes.length * ROW));
  for (let i = 0; i < nodes.length; i++) {
    const [left, right] = [Math.min(RADIUS, i), Math.min(RADIUS, nodes.length - 1 - i)];
    fillRow(nodes, i, left, right, slope, bend);
    if (right > 0) fillRow(nodes, i, Math.min(left, right - 1), right, forward);
    if (left > 0) fillRow(nodes, i, left, Math.min(right, left - 1), backward);
  }
  return { nodes, slope, bend, forward, backward };
}

/**
 * Writes row `i` of diffusion·∂² + drift·∂ to `row`. Where the drift outweighs the diffusion across a cell
 * the slope leans upwind, which damps what the grid cannot carry. The ends have no diffusion, and a drift
 * only if it points inwards.
 */
export function transportRow(
  axis: Differences,
  i: number,
  diffusion: number,
  drift: number,
  row: Float64Array,
): void {
  const { nodes, slope, bend } = axis;
  const isEnd = i === 0 || i === nodes.length - 1;
  const spread = isEnd ? 0 : diffusion;
  const flow = isEnd ? drift : (drift * (nodes[i + 1] - nodes[i - 1])) / 4;
  const lean = flow === 0 ? 0 : 1 / (1 + (spread / flow) ** 2);
  const upwind = drift > 0 ? axis.forward : axis.backward;
  for (let k = 0, at = i * ROW; k < ROW; k++, at++) {
    row[k] = spread * bend[at] + drift * (slope[at] + lean * (upwind[at] - slope[at]));
  }
}

/**
 * The second derivative at `x`, interpolated from the differences at the inner nodes. Those obey the equation,
 * whereas the short rows at an end leave a wrinkle in the values that an interpolant's own derivative magnifies.
 */
export function bendAt({ nodes, bend }: Differences, valueAt: (node: number) => number, x: number): number {
  const { first, value } = stencilAround(nodes.subarray(1, -1), x, CELL_NODES);
  let sum = 0;
  value.forEach((weight, k) => {
    const i = first + 1 + k;
    for (let j = Math.max(0, i - RADIUS); j <= Math.min(nodes.length - 1, i + RADIUS); j++)
      sum += weight * bend[i * ROW + RADIUS + j - i] * valueAt(j);
  });
  return sum;
}
