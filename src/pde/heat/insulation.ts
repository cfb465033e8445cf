/**
 * With no Dirichlet side and no reaction, constants are steady and A is singular. Rounding in A then makes the
 * level of the solution drift for as long as the integration lasts, and no integrator can see that.
 */
import { valueCount, valuesOf } from "../../linalg/direct/placed.js";
import { viewDoubles } from "../../wasm/scratch.js";
import type { Elements } from "./elements.js";
import type { Direction, Mesh } from "./mesh.js";
import type { Model } from "./model.js";

function keepsConstants({ sides, reaction }: Model): boolean {
  return reaction.constant === 0 && sides.every(({ dirichlet }) => !dirichlet);
}

/** Whether the mean of u never changes, so that it can be set aside and only the rest be integrated. */
export function conservesMean(model: Model): boolean {
  const drives = [...model.velocity, model.source.whole, ...model.sides.map(({ data }) => data.whole)];
  return keepsConstants(model) && drives.every(({ constant }) => constant === 0);
}

/** Shifts a function given at all the nodes so that its mean is `wanted`. Returns the mean that it had. */
export function setMean(values: Float64Array, wanted: number, { along, across, size }: Mesh): number {
  const share = ({ nodes, cells }: Direction, k: number): number =>
    (nodes > 1 && (k === 0 || k === cells) ? 0.5 : 1) / cells;
  let mean = 0;
  for (let k = 0; k < size; k++)
    mean += share(along, k % along.nodes) * share(across, Math.floor(k / along.nodes)) * values[k];
  for (let k = 0; k < size; k++) values[k] += wanted - mean;
  return mean;
}

/** The relative drift in unit time: the sum of A's entries, which should be zero, over that of M's. */
export function driftRate(model: Model, { stiffness: { matrix }, mesh }: Elements): number {
  if (!keepsConstants(model) || conservesMean(model)) return 0;
  const entries = viewDoubles(valuesOf(matrix), valueCount(matrix.layout));
  let [sum, lost] = [0, 0];
  for (let k = 0; k < entries.length; k++) {
    // Knuth's exact sum of two doubles, whose order must not be simplified.
    const next = sum + entries[k];
    const kept = next - sum;
    lost += sum - (next - kept) + (entries[k] - kept);
    sum = next;
  }
  return Math.abs(sum + lost) / (mesh.along.cells * mesh.across.cells);
}
