/** Space-fractional matrices on a plane: as the library holds them, and entry by entry from their definition. */
import type { Discretisation, Sides } from "../../src/fractional/space/model.js";
import { readProblem } from "../../src/fractional/space/problem.js";
import { Sampler } from "../../src/fractional/space/sampler.js";
import { Unknowns } from "../../src/fractional/space/unknowns.js";
import { gridOn } from "../../src/pde/grid.js";
import type { Scratch } from "../../src/wasm/scratch.js";
import { grunwaldWeights } from "./fractional.js";

type Coefficient = (x: number, y: number) => number;

export interface PlaneCase {
  /** The box is [0, lengths[0]] × [0, lengths[1]]. */
  lengths: number[];
  intervals: number[];
  orders: number[];
  shape: "rectangle" | "L" | "U";
  weights: "grunwald" | "weighted-shifted";
  /** Left, right, bottom and top. */
  coefficients: Coefficient[];
}

export function problemOf({ lengths, orders, shape, coefficients: [left, right, bottom, top] }: PlaneCase) {
  return { order: orders, domain: lengths.map((length) => [0, length]), shape, left, right, bottom, top };
}

export function discretised(given: PlaneCase, scratch: Scratch): Discretisation & { sides: Sides[] } {
  const { model, domain } = readProblem(problemOf(given), undefined);
  const grid = gridOn(domain, given.intervals);
  const sampler = new Sampler(model, new Unknowns(grid, model.inside));
  const sides = sampler.allocateSides(scratch);
  sampler.writeSides(0, sides);
  return { model, grid, weights: given.weights, sides };
}

/** The interior nodes of the box, x fastest, with their indices from 1. */
export function nodesOf({ intervals: [across, up], lengths, shape }: PlaneCase) {
  return Array.from({ length: (across - 1) * (up - 1) }, (_, p) => {
    const [i, j] = [(p % (across - 1)) + 1, Math.floor(p / (across - 1)) + 1];
    const cut = { rectangle: false, L: 2 * i >= across, U: 3 * i >= across && 3 * i <= 2 * across }[shape];
    return {
      index: [i, j],
      x: (lengths[0] * i) / across,
      y: (lengths[1] * j) / up,
      inside: !(cut && 2 * j >= up),
    };
  });
}

/** h^−order·wₖ along an axis. */
export function scaledWeights({ orders, intervals, lengths, weights }: PlaneCase, axis: number): number[] {
  const order = orders[axis];
  const share = weights === "grunwald" ? 1 : order / 2;
  return grunwaldWeights(order, intervals[axis] + 1).map(
    (weight, k, all) =>
      (share * weight + (1 - share) * (all[k - 1] ?? 0)) * (intervals[axis] / lengths[axis]) ** order,
  );
}

/** The rows of L. */
export function denseOf(given: PlaneCase): number[][] {
  const nodes = nodesOf(given);
  const weights = [0, 1].map((axis) => scaledWeights(given, axis));
  return nodes.map((row) => {
    const values = given.coefficients.map((f) => (row.inside ? f(row.x, row.y) : 0));
    return nodes.map(({ index, inside }) =>
      weights.reduce((sum, w, axis) => {
        if (!inside || index[1 - axis] !== row.index[1 - axis]) return sum;
        const behind = row.index[axis] - index[axis];
        return sum + values[2 * axis] * (w[1 + behind] ?? 0) + values[2 * axis + 1] * (w[1 - behind] ?? 0);
      }, 0),
    );
  });
}
