/**
 * Linear or bilinear elements on a uniform grid. An interval is a rectangle whose second direction is flat.
 * The unknowns are the nodes off the Dirichlet sides, x fastest. All integrals are divided by the volume of a cell.
 */
import type { RealRule } from "../../core/gauss.js";
import type { GridAxis, UniformGrid } from "../grid.js";
import type { Side } from "./model.js";

export interface Direction {
  readonly cells: number;
  readonly nodes: number;
  /** The first node that is unknown, and how many are. */
  readonly first: number;
  readonly unknowns: number;
  /** The quadrature points: the first of each cell, then the second of each, and so on. */
  readonly points: Float64Array;
  readonly weights: ArrayLike<number>;
  /** For each node of a cell, its hat function at the cell's points, and the slope of that. */
  readonly hats: readonly ArrayLike<number>[];
  readonly slopes: readonly number[];
}

export interface Mesh {
  readonly grid: UniformGrid;
  readonly along: Direction;
  readonly across: Direction;
  /** The number of unknowns. */
  readonly size: number;
}

export function flatDirection(): Direction {
  const points = new Float64Array(1);
  return { cells: 1, nodes: 1, first: 0, unknowns: 1, points, weights: [1], hats: [[1]], slopes: [0] };
}

/** `rule` is on [0, 1], and must be exact for cubics. */
export function meshOn(grid: UniformGrid, sides: readonly Side[], rule: RealRule): Mesh {
  const [along, across = flatDirection()] = grid.map((axis, k) =>
    directionOf(axis, sides[2 * k].dirichlet, sides[2 * k + 1].dirichlet, rule),
  );
  return { grid, along, across, size: along.unknowns * across.unknowns };
}

function directionOf(axis: GridAxis, lowFixed: boolean, highFixed: boolean, rule: RealRule): Direction {
  const { low, step, intervals: cells } = axis;
  const points = new Float64Array(rule.nodes.length * cells);
  for (const [q, offset] of rule.nodes.entries()) {
    for (let i = 0; i < cells; i++) points[q * cells + i] = low + (i + offset) * step;
  }
  return {
    cells,
    nodes: cells + 1,
    first: Number(lowFixed),
    unknowns: cells + 1 - Number(lowFixed) - Number(highFixed),
    points,
    weights: rule.weights,
    hats: [rule.nodes.map((offset) => 1 - offset), rule.nodes],
    slopes: [-1 / step, 1 / step],
  };
}

export function isUnknown({ first, unknowns }: Direction, node: number): boolean {
  return node >= first && node < first + unknowns;
}

/** Visits each line of unknowns along x, with its start among the unknowns and among all the nodes. */
export function forEachLine({ along, across }: Mesh, visit: (unknown: number, node: number) => void): void {
  for (let j = 0; j < across.unknowns; j++)
    visit(j * along.unknowns, (j + across.first) * along.nodes + along.first);
}
