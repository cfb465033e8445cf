/** A grid on a plane domain, with what the matrix L takes from the problem apart from its coefficients. */
import type { Field } from "../../../linalg/operator.js";
import { gridOn, type UniformGrid } from "../../../pde/grid.js";
import type { Discretisation, Weights } from "../model.js";
import { Unknowns } from "../unknowns.js";
import { Mask } from "./mask.js";

export interface Plane {
  readonly grid: UniformGrid;
  readonly orders: readonly number[];
  readonly weights: Weights;
  readonly mask: Mask;
}

/** The grid lines along one axis. The steps count entries of a vector. */
export interface Lines {
  readonly count: number;
  readonly points: number;
  readonly lineStep: number;
  readonly pointStep: number;
}

/** Neighbouring signals, each of which is one complex line or two real ones. The offsets count doubles. */
export interface Panel {
  readonly first: number;
  readonly count: number;
  /** From one part of a signal to the other. */
  readonly partStep: number;
}

/** It takes O(size) operations on an L or a U. */
export function planeOf({ model, grid, weights }: Discretisation): Plane {
  const unknowns = new Unknowns(grid, model.inside);
  const mask = new Mask(unknowns.size, model.inside && ((entry) => unknowns.has(entry)));
  return { grid, orders: model.directions.map(({ order }) => order), weights, mask };
}

export function intervalsOn({ grid }: Plane): number[] {
  return grid.map(({ intervals }) => intervals);
}

/** The same domain with fewer intervals. */
export function coarsened(plane: Plane, coarse: readonly number[]): Plane {
  const grid = gridOn(
    plane.grid.map(({ low, high }) => [low, high]),
    coarse,
  );
  return { ...plane, grid, mask: plane.mask.coarsened({ fine: intervalsOn(plane), coarse }) };
}

export function linesAlong({ grid }: Plane, axis: number): Lines {
  const [width, height] = grid.map(({ intervals }) => intervals - 1);
  return axis === 0
    ? { count: height, points: width, lineStep: width, pointStep: 1 }
    : { count: width, points: height, lineStep: 1, pointStep: width };
}

/** All the lines, in panels of up to `most` signals. A real line that is left over is paired with itself. */
export function* panelsOf({ count, lineStep }: Lines, field: Field, most: number): Generator<Panel> {
  const real = field === "real";
  const signals = real ? count >> 1 : count;
  for (let s = 0; s < signals; s += most)
    yield { first: 2 * s * lineStep, count: Math.min(most, signals - s), partStep: real ? lineStep : 1 };
  if (real && count % 2 === 1) yield { first: (count - 1) * lineStep, count: 1, partStep: 0 };
}

/** h^−order along an axis. */
export function scaleAlong({ grid, orders }: Plane, axis: number): number {
  return grid[axis].step ** -orders[axis];
}
