import { windowOf } from "../stencil.js";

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
