/**
 * With no reaction, the rows of A sum to zero but for rounding. What is left makes the level of the solution drift,
 * which no integrator can see. It matters where diffusion is slow to undo it: on a thin domain, or with insulated sides.
 */
import { valueCount, valuesOf } from "../../linalg/direct/placed.js";
import { viewDoubles } from "../../wasm/scratch.js";
import type { Elements } from "./elements.js";
import type { Direction, Mesh } from "./mesh.js";
import type { Model } from "./model.js";

/** Whether the mean of u never changes, so that it can be set aside and only the rest be integrated. */
export function conservesMean(model: Model): boolean {
  const drives = [
    ...model.velocity,
    model.reaction,
    model.source.whole,
    ...model.sides.map(({ data }) => data.whole),
  ];
  return model.sides.every(({ dirichlet }) => !dirichlet) && drives.every(({ constant }) => constant === 0);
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

/** The relative drift up to time t. Its rate is the sum of A's entries over that of M's. */
export function driftOf(model: Model, { stiffness, mesh, form }: Elements): (t: number) => number {
  if (model.reaction.constant !== 0) return () => 0;
  const { matrix, coupling } = stiffness;
  const sum = exactSum([
    viewDoubles(valuesOf(matrix), valueCount(matrix.layout)),
    Float64Array.from(coupling.values),
  ]);
  const rate = Math.abs(sum) / (mesh.along.cells * mesh.across.cells);
  const lifetime = (reach(model) / Math.PI) ** 2 / form.leastDiffusivity;
  return (t) => rate * Math.min(t, lifetime);
}

/** The half-wavelength of the slowest mode that can drift; infinite if that is the constant. */
function reach(model: Model): number {
  const lengths = model.domain.map(([low, high]) => high - low);
  if (conservesMean(model)) return Math.max(...lengths);
  const held = (axis: number): number =>
    model.sides.filter((side) => side.axis === axis && side.dirichlet).length;
  return Math.min(...lengths.map((length, axis) => (2 * length) / held(axis)));
}

function exactSum(lists: readonly Float64Array[]): number {
  let [sum, lost] = [0, 0];
  for (const terms of lists) {
    for (let k = 0; k < terms.length; k++) {
      // Knuth's exact sum of two doubles, whose order must not be simplified.
      const next = sum + terms[k];
      const kept = next - sum;
      lost += sum - (next - kept) + (terms[k] - kept);
      sum = next;
    }
  }
  return sum + lost;
}
