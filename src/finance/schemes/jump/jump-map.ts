/** The jump integral on a lattice: one Toeplitz product, and a dense row and column for each added node. */
import { byParts } from "../../../linalg/by-parts.js";
import { place, placedMap } from "../../../linalg/direct/placed.js";
import { bandEntries, type Entries } from "../../../linalg/entries.js";
import type { LinearMap } from "../../../linalg/operator.js";
import { toeplitzMap } from "../../../linalg/toeplitz/convolution.js";
import { diagonalsOf } from "../../../linalg/toeplitz/diagonals.js";
import { addCombination, project } from "../../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";

/** Row i of the integral is Σ kernel(nodes[j] − nodes[i])·weights[j]·u[j]. */
export interface JumpRule {
  kernel(offset: number): number;
  readonly weights: Float64Array;
  /** The mass matrix, if the scheme applies it to the integral. */
  readonly test: Entries | undefined;
}

interface Mesh {
  readonly spacing: number;
  readonly ticks: Float64Array;
}

type RealMap = (x: Pointer, y: Pointer) => void;

/** The kernel between the `count` whole ticks. */
function convolution(count: number, spacing: number, { kernel }: JumpRule, scratch: Scratch): RealMap {
  const values = Float64Array.from({ length: 2 * count - 1 }, (_, k) => kernel((count - 1 - k) * spacing));
  // A long tail of negligible entries would only lengthen the transform.
  const least = 1e-18 * values.reduce((largest, value) => Math.max(largest, value), 0);
  const kept = values.map((value) => (Math.abs(value) < least ? 0 : value));
  const map = toeplitzMap(diagonalsOf(kept, "real"), scratch);
  return (x, y) => map.multiply(x, y, "real");
}

/** The kernel between all the nodes. The added ones and the whole ticks among them are treated densely. */
function kernelMap({ ticks, spacing }: Mesh, rule: JumpRule, scratch: Scratch): RealMap {
  const size = ticks.length;
  const count = ticks[size - 1] - ticks[0] + 1;
  const convolve = convolution(count, spacing, rule, scratch);
  if (count === size) return convolve;
  const start = ticks.findIndex((tick) => !Number.isInteger(tick));
  const inner = [...ticks.subarray(start)].filter((tick) => Math.abs(tick) <= -ticks[start]);
  const [end, rest] = [start + inner.length, size - start - inner.length];
  const line = (tick: number, sign: number): Pointer =>
    scratch.copyIn(ticks.map((other) => rule.kernel(sign * (other - tick) * spacing)));
  const [rows, columns] = [1, -1].map((sign) => inner.map((tick) => line(tick, sign)));
  const whole = scratch.doubles(count);
  return (x, y) => {
    copyDoubles(x, whole, start);
    fillDoubles(whole + 8 * start, count - start - rest, 0);
    copyDoubles(x + 8 * end, whole + 8 * (count - rest), rest);
    convolve(whole, whole);
    copyDoubles(whole, y, start);
    copyDoubles(whole + 8 * (count - rest), y + 8 * end, rest);
    addCombination(y, columns, inner.length, x + 8 * start, 1, size, "real");
    project(y + 8 * start, rows, inner.length, x, size, "real");
  };
}

/** The integral as a matrix, whose first and last rows are zero. */
export function jumpMap(mesh: Mesh, rule: JumpRule, scratch: Scratch): LinearMap {
  const size = mesh.ticks.length;
  const weigh = placedMap(place(bandEntries(size, 0, 0, rule.weights), scratch));
  const test = rule.test && placedMap(place(rule.test, scratch));
  const spread = kernelMap(mesh, rule, scratch);
  const [weighted, sums] = [scratch.doubles(size), scratch.zeros(size)];
  const apply: RealMap = (x, y) => {
    weigh.multiply(x, weighted, "real");
    fillDoubles(sums, size, 0);
    spread(weighted, sums);
    if (test) test.multiply(sums, y, "real");
    else copyDoubles(sums, y, size);
    fillDoubles(y, 1, 0);
    fillDoubles(y + 8 * (size - 1), 1, 0);
  };
  return {
    size,
    field: "real",
    multiply: (x, y, field) =>
      field === "real" ? apply(x, y) : byParts(size, x, y, (part) => apply(part, part)),
  };
}
