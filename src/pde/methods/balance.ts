/**
 * Unknowns in unlike units, such as the position and velocity of a fast oscillator, make a harmless matrix
 * look far from normal, and orthogonalisation then rounds the small ones away. The system for v = D⁻¹u,
 * with a diagonal D that gives each row the weight of its column, has no such trouble.
 *
 * @see Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors" (1969).
 */
import { type Entries, forEachEntry } from "../../linalg/entries.js";
import { doublesIn, type Field, type LinearMap, type Operator } from "../../linalg/operator.js";
import { maxNorm } from "../../linalg/vector.js";
import { copyDoubles, type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";
import type { Forcing } from "../forcing/forcing.js";
import { edgeAt, enclosureOf } from "../krylov/enclosure.js";
import { type Solution, worstExcess } from "../system.js";
import { settleOnFloor } from "./floor.js";
import type { Task } from "./task.js";

/** Balancing is looked into if the enclosure allows this exponent of growth, and used if it shrinks the entries so much. */
const SUSPECT_GROWTH = 100;
const LEAST_GAIN = 100;
const MOST_SWEEPS = 30;
const LEAST_EXPONENT = -200;

/** Runs `solve` on the balanced system. Returns undefined if that is not called for, or does not converge. */
export function solveBalanced(
  task: Task,
  solve: (task: Task) => Solution,
  work: Scratch,
): Solution | undefined {
  const { system, entries, times, goal, shape } = task;
  const end = times[times.length - 1];
  if (!entries || edgeAt(system.enclosure ?? [], 0) * end <= SUSPECT_GROWTH) return undefined;
  const scales = balancingScales(entries, end);
  if (!scales) return undefined;
  const balanced = balancedTask(task, entries, scales, work);
  const doubles = doublesIn(shape.size, shape.field);
  // No scale exceeds 1, so the errors of v hold for u. But u may be the smaller, and then needs a second go.
  for (let round = 0, relative = goal.relative / 4; ; round++) {
    const { snapshots } = solve({ ...balanced, goal: { ...goal, relative } });
    let shrinkage = 1;
    for (const snapshot of snapshots) {
      const before = maxNorm(snapshot.state, doubles);
      rescale(snapshot.state, scales, shape.field);
      const ratio = maxNorm(snapshot.state, doubles) / before || 1;
      snapshot.size *= ratio;
      snapshot.peak = undefined;
      shrinkage = Math.min(shrinkage, ratio);
    }
    if (worstExcess(snapshots, goal) <= 1) return { snapshots, converged: true, warnings: [] };
    if (round === 1 || shrinkage > 0.25)
      return settleOnFloor(snapshots, task) ? { snapshots, converged: true, warnings: [] } : undefined;
    relative = Math.max(1e-14, (shrinkage * goal.relative) / 2);
  }
}

type Pencil = NonNullable<Task["entries"]>;

/** Powers of two, the largest 1, that balance |A| + |M|/end, row by row over |M|; undefined if they gain little. */
function balancingScales([matrix, mass]: Pencil, end: number): Float64Array | undefined {
  const scales = new Float64Array(matrix.size).fill(1);
  const inertia = new Float64Array(matrix.size).fill(mass ? 0 : 1);
  if (mass)
    forEachMagnitude(mass, (i, _, magnitude) => {
      inertia[i] += magnitude;
    });
  let [first, total] = [0, 0];
  for (let sweep = 0, settled = false; sweep < MOST_SWEEPS && !settled; sweep++) {
    const rows = new Float64Array(matrix.size).fill(mass ? 0 : 1 / end);
    const columns = rows.slice();
    const add = (entries: Entries, weight: number): void =>
      forEachMagnitude(entries, (i, j, magnitude) => {
        const size = weight * (magnitude / inertia[i]) * (scales[j] / scales[i]);
        rows[i] += size;
        columns[j] += size;
      });
    add(matrix, 1);
    if (mass) add(mass, 1 / end);
    total = rows.reduce((sum, row) => sum + row);
    first ||= total;
    settled = rows.every((row, i) => row < 2 * columns[i] && columns[i] < 2 * row);
    // All the scales move at once, so each goes half of the way.
    for (let i = 0; i < scales.length; i++) scales[i] *= (rows[i] / columns[i]) ** 0.25;
  }
  if (!(first > LEAST_GAIN * total && scales.every((scale) => scale > 0 && scale < Infinity)))
    return undefined;
  const largest = scales.reduce((a, b) => Math.max(a, b));
  return scales.map((scale) => 2 ** Math.max(LEAST_EXPONENT, Math.round(Math.log2(scale / largest))));
}

function forEachMagnitude(entries: Entries, visit: (i: number, j: number, magnitude: number) => void): void {
  const { values } = entries;
  const last = doublesIn(1, entries.field) - 1;
  forEachEntry(entries, (i, j, k) => visit(i, j, Math.max(Math.abs(values[k]), Math.abs(values[k + last]))));
}

function balancedTask(task: Task, [matrix, mass]: Pencil, scales: Float64Array, work: Scratch): Task {
  const { system, forcing, shape } = task;
  const doubles = doublesIn(shape.size, shape.field);
  const inverses = scales.map((scale) => 1 / scale);
  const divided = (vector: Pointer): Pointer => {
    const copy = work.doubles(doubles);
    copyDoubles(vector, copy, doubles);
    rescale(copy, inverses, shape.field);
    return copy;
  };
  const { whole } = forcing;
  const width = doubles / shape.size;
  const scaledForcing: Forcing = {
    chains: forcing.chains.map((chain) => ({ ...chain, columns: chain.columns.map(divided) })),
    terms: forcing.terms.map((term) => ({ ...term, vector: divided(term.vector) })),
    whole:
      whole && ((t) => Float64Array.from(whole(t), (value, k) => value * inverses[Math.floor(k / width)])),
  };
  return {
    ...task,
    forcing: scaledForcing,
    system: {
      operator: similarOperator(system.operator, scales, inverses),
      field: system.field,
      initial: divided(system.initial),
      enclosure: enclosureOf(similarEntries(matrix, scales), mass && similarEntries(mass, scales)),
    },
  };
}

/** D⁻¹·A·D. */
function similarEntries(entries: Entries, scales: Float64Array): Entries {
  const values = entries.values.slice();
  const width = doublesIn(1, entries.field);
  forEachEntry(entries, (i, j, k) => {
    for (let part = 0; part < width; part++) values[k + part] *= scales[j] / scales[i];
  });
  return { ...entries, values };
}

/** The same for an operator. Scaling by powers of two is exact, so an argument can be scaled and restored. */
function similarOperator(operator: Operator, scales: Float64Array, inverses: Float64Array): Operator {
  const similar = (map: LinearMap): LinearMap => ({
    size: map.size,
    field: map.field,
    multiply(x, y, field): void {
      rescale(x, scales, field);
      map.multiply(x, y, field);
      rescale(x, inverses, field);
      rescale(y, inverses, field);
    },
  });
  return {
    ...similar(operator),
    mass: operator.mass && similar(operator.mass),
    factor(z, scratch) {
      const solver = operator.factor(z, scratch);
      return {
        field: solver.field,
        solve(x, field): void {
          rescale(x, scales, field);
          solver.solve(x, field);
          rescale(x, inverses, field);
        },
      };
    },
  };
}

function rescale(vector: Pointer, scales: Float64Array, field: Field): void {
  const values = viewDoubles(vector, doublesIn(scales.length, field));
  const shift = field === "complex" ? 1 : 0;
  for (let k = 0; k < values.length; k++) values[k] *= scales[k >> shift];
}
