/** The space-fractional operator on (0, 2), outside the public call. */

import { toCoefficient } from "../../src/formula/coefficient.js";
import { LineOperator } from "../../src/fractional/space/line/operator.js";
import type { Weights } from "../../src/fractional/space/model.js";
import type { Field, LinearMap } from "../../src/linalg/operator.js";
import { gridOn } from "../../src/pde/grid.js";
import { readDoubles, type Scratch, withScratch } from "../../src/wasm/scratch.js";

export interface Line {
  order: number;
  intervals: number;
  left: (x: number) => number;
  right: (x: number) => number;
  weights?: Weights;
}

export function atNodes(intervals: number, f: (x: number) => number): Float64Array {
  return new Float64Array(intervals - 1).map((_, i) => f((2 * (i + 1)) / intervals));
}

export function lineOf({ order, intervals, left, right, weights = "grunwald" }: Line, scratch: Scratch) {
  const zero = toCoefficient("zero", 0, ["x", "t"]);
  const model = {
    directions: [{ order, left: zero, right: zero }],
    source: zero,
    products: [],
    inside: undefined,
  };
  const operator = new LineOperator({ model, grid: gridOn([[0, 2]], [intervals]), weights }, scratch);
  operator.load([
    { left: scratch.copyIn(atNodes(intervals, left)), right: scratch.copyIn(atNodes(intervals, right)) },
  ]);
  return operator;
}

export function imageOf(map: Required<LinearMap>, x: ArrayLike<number>, adjoint = false): Float64Array {
  const field: Field = x.length > map.size ? "complex" : "real";
  return withScratch((scratch) => {
    const y = scratch.doubles(x.length);
    map[adjoint ? "multiplyAdjoint" : "multiply"](scratch.copyIn(x), y, field);
    return readDoubles(y, x.length);
  });
}

export function columnsOf(map: Required<LinearMap>): Float64Array[] {
  const zeros = new Float64Array(map.size);
  return Array.from(zeros, (_, j) =>
    imageOf(
      map,
      zeros.map((_, i) => Number(i === j)),
    ),
  );
}
