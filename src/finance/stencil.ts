/** Interpolation and differentiation on any ascending nodes. */
import { firstAbove } from "../core/search.js";

/** The weights of the nodes from `first` on, in a function's value, slope and second derivative at one place. */
export interface Stencil {
  readonly first: number;
  readonly value: number[];
  readonly slope: number[];
  readonly bend: number[];
}

/** The stencil at `x` of the polynomial through `count` nodes, each cardinal function built a factor at a time. */
export function stencilAt(nodes: ArrayLike<number>, first: number, count: number, x: number): Stencil {
  const stencil: Stencil = { first, value: [], slope: [], bend: [] };
  for (let j = first; j < first + count; j++) {
    let value = 1;
    let slope = 0;
    let bend = 0;
    for (let k = first; k < first + count; k++) {
      if (k === j) continue;
      const inverse = 1 / (nodes[j] - nodes[k]);
      const offset = x - nodes[k];
      bend = (bend * offset + 2 * slope) * inverse;
      slope = (slope * offset + value) * inverse;
      value *= offset * inverse;
    }
    stencil.value.push(value);
    stencil.slope.push(slope);
    stencil.bend.push(bend);
  }
  return stencil;
}

/** The index of the interval between nodes that holds `x`, or of the nearest one. */
export function cellOf(nodes: ArrayLike<number>, x: number): number {
  return Math.max(0, Math.min(firstAbove(nodes, x) - 1, nodes.length - 2));
}

/** The first of the `count` nodes that lie as evenly around `cell` as the ends allow. */
export function windowOf(nodes: ArrayLike<number>, cell: number, count: number): number {
  return Math.max(0, Math.min(cell + 1 - (count >> 1), nodes.length - count));
}

/** The stencil at `x` of the `count` nodes around it. */
export function stencilAround(nodes: ArrayLike<number>, x: number, count: number): Stencil {
  const used = Math.min(count, nodes.length);
  return stencilAt(nodes, windowOf(nodes, cellOf(nodes, x), used), used, x);
}

/** Σ weights[k]·values[start + k·stride]. */
export function weigh(
  weights: readonly number[],
  values: ArrayLike<number>,
  start: number,
  stride = 1,
): number {
  let sum = 0;
  for (let k = 0; k < weights.length; k++) sum += weights[k] * values[start + k * stride];
  return sum;
}
