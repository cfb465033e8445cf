/** The jump term of Merton's model on a graded axis. */
import { gaussLegendre } from "../../core/gauss.js";
import { kernels } from "../../wasm/kernels.js";
import { viewDoubles, withScratch } from "../../wasm/scratch.js";
import { jumpGain } from "../models.js";
import { normalCdf } from "../normal.js";
import { cellOf, stencilAround, windowOf } from "../stencil.js";
import type { MertonModel } from "../types.js";
import { CELL_NODES, cellBasis } from "./cell-basis.js";
import { envelopeAt } from "./envelope.js";
import { isWallNode, type Layout } from "./layout.js";

/** The entries of a row from column `first` on; the rest are 0. */
export interface Run {
  readonly first: number;
  readonly values: Float64Array;
}

/** A jump narrower than this share of the domain is a fixed shift. */
const POINT_JUMP = 1e-10;
/** Deviations beyond which a normal density is below rounding. */
const REACH = 8.5;
/** About a dense matrix of 1600 rows. */
const MOST_ENTRIES = 2_500_000;

/**
 * The rows of λ·E[u(x + Y)], for u over the envelope; undefined if they hold too many entries. They integrate
 * the interpolant of u against the law of Y exactly, so the grid need not resolve that law. A jump across a
 * barrier finds 0, and one past a far end finds the value at that end.
 */
export function jumpRows(model: MertonModel, layout: Layout, nodes: Float64Array): Run[] | undefined {
  const { jumpRate, jumpMean, jumpVolatility: deviation } = model;
  const { powers } = layout.envelope;
  const size = nodes.length;
  // Weighting a normal law by e^{pY} moves its mean.
  const means = powers.map((power) => jumpMean + power * deviation ** 2);
  const [nearest, farthest] = [
    Math.min(...means) - REACH * deviation,
    Math.max(...means) + REACH * deviation,
  ];
  const cells = Array.from(nodes, (x) => [cellOf(nodes, x + nearest), cellOf(nodes, x + farthest)]);
  if (cells.reduce((sum, [low, high]) => sum + high - low + CELL_NODES, 0) > MOST_ENTRIES) return undefined;

  const isShift = deviation < POINT_JUMP * (nodes[size - 1] - nodes[0]);
  const beyond = (distance: number): number =>
    isShift || Math.abs(distance) > REACH * deviation
      ? Number(distance > 0)
      : normalCdf(distance / deviation);
  const rule = gaussLegendre(CELL_NODES, 0, 1);
  return withScratch((scratch) => {
    const [axis, basis] = [scratch.copyIn(nodes), scratch.copyIn(cellBasis(nodes))];
    const [gauss, pointer] = [scratch.copyIn([...rule.nodes, ...rule.weights]), scratch.zeros(size)];
    const row = viewDoubles(pointer, size);
    const addLanding = (mean: number, factor: number, low: number, high: number): void => {
      const [below, above] = [beyond(nodes[0] - mean), beyond(mean - nodes[size - 1])];
      if (!isWallNode(layout, 0, size)) row[0] += factor * below;
      if (!isWallNode(layout, size - 1, size)) row[size - 1] += factor * above;
      if (!isShift)
        kernels().addNormalRow(pointer, axis, size, low, high, basis, gauss, mean, deviation, factor);
      else if (below + above === 0) {
        const { first, value } = stencilAround(nodes, mean, CELL_NODES);
        for (let k = 0; k < value.length; k++) row[first + k] += factor * value[k];
      }
    };
    return cells.map(([low, high], i) => {
      const { shares } = envelopeAt(layout.envelope, nodes[i]);
      const rates = powers.map((power, k) => jumpRate * shares[k] * (1 + jumpGain(model, power)));
      // An end only grows as the envelope would.
      if (i === 0 || i === size - 1)
        return { first: i, values: Float64Array.of(rates.reduce((a, b) => a + b)) };
      for (let k = 0; k < powers.length; k++) addLanding(nodes[i] + means[k], rates[k], low, high);
      const [first, end] = [windowOf(nodes, low, CELL_NODES), windowOf(nodes, high, CELL_NODES) + CELL_NODES];
      const values = row.slice(first, end);
      row.fill(0, first, end);
      return { first, values };
    });
  });
}
