/** Interpolation and differentiation on any ascending nodes. */
import { firstAbove } from "../../core/search.js";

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

/** The nodes that interpolate one cell. The jump kernel is written for this number. */
export const CELL_NODES = 6;

/**
 * Piecewise quintic interpolation in powers of t, which runs from 0 to 1 across a cell. Entry
 * 36·cell + 6·k + j is the coefficient of tᵏ in the cardinal function of node j of the cell's window.
 */
export function cellBasis(nodes: Float64Array): Float64Array {
  const basis = new Float64Array((nodes.length - 1) * CELL_NODES ** 2);
  for (let cell = 0; cell < nodes.length - 1; cell++) {
    const first = windowOf(nodes, cell, CELL_NODES);
    const width = nodes[cell + 1] - nodes[cell];
    for (let j = 0; j < CELL_NODES; j++) {
      const at = cell * CELL_NODES ** 2 + j;
      basis[at] = 1;
      for (let other = first; other < first + CELL_NODES; other++) {
        if (other === first + j) continue;
        const inverse = 1 / (nodes[first + j] - nodes[other]);
        const constant = (nodes[cell] - nodes[other]) * inverse;
        for (let k = at + (CELL_NODES - 1) * CELL_NODES; k > at; k -= CELL_NODES) {
          basis[k] = basis[k] * constant + basis[k - CELL_NODES] * width * inverse;
        }
        basis[at] *= constant;
      }
    }
  }
  return basis;
}
