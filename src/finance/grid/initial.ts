import { gaussLegendre } from "../../core/gauss.js";
import { findRoot } from "../../core/search.js";
import { stencilAt, weigh } from "../stencil.js";
import { CELL_NODES } from "./cell-basis.js";
import type { Layout } from "./layout.js";

/** A cardinal function reaches this many cells to either side of its node. */
const SUPPORT = CELL_NODES / 2;
/** The nodes beyond each end that give every node of the axis a centred cardinal function. */
export const GHOSTS = CELL_NODES - 1;

/** A point of a quadrature in the index of the nodes: its weight, and the cardinal functions there. */
interface Sample {
  readonly weight: number;
  readonly cardinals: number[];
}

const WINDOW = [-2, -1, 0, 1, 2, 3];

function cardinalsAt(t: number): number[] {
  return stencilAt(WINDOW, 0, CELL_NODES, t).value;
}

/** For each cell that matters, the first node of its window and a quadrature that is cut at `breaks`. */
function quadratureOf(
  padded: Float64Array,
  breaks: readonly number[],
): { first: number; samples: Sample[] }[] {
  const gauss = gaussLegendre(CELL_NODES, 0, 1);
  const samplesOn = (from: number, to: number): Sample[] =>
    Array.from(gauss.nodes, (t, k) => ({
      weight: (to - from) * gauss.weights[k],
      cardinals: cardinalsAt(from + (to - from) * t),
    }));
  const whole = samplesOn(0, 1);
  let next = 0;
  return Array.from({ length: padded.length - GHOSTS }, (_, first) => {
    const cuts = [0];
    for (; next < breaks.length && breaks[next] < padded[first + SUPPORT]; next++) {
      if (breaks[next] <= padded[first + SUPPORT - 1]) continue;
      const cut = findRoot((t) => weigh(cardinalsAt(t), padded, first) - breaks[next], 0, 1, 1e-14);
      if (cut > 0) cuts.push(cut);
    }
    return {
      first,
      samples: cuts.length === 1 ? whole : cuts.flatMap((from, k) => samplesOn(from, cuts[k + 1] ?? 1)),
    };
  });
}

/**
 * The payoff at the nodes of `padded` less its ghosts, as means weighted by the cardinal functions of quintic
 * interpolation in the index. A sum over such means integrates any smooth function against the payoff to sixth
 * order, so kinks and jumps, wherever they lie, do not lower the order. Next to a barrier, where the means
 * would reach across it, the nodes take the payoff itself.
 *
 * @see Kreiss, Thomée and Widlund, "Smoothing of initial data and rates of convergence for parabolic
 * difference equations" (1970).
 */
export function smoothedPayoff({ initial, breaks, wall }: Layout, padded: Float64Array): Float64Array {
  const cells = quadratureOf(padded, breaks);
  const values = initial(
    Float64Array.from(
      cells.flatMap(({ first, samples }) => samples.map(({ cardinals }) => weigh(cardinals, padded, first))),
    ),
  );
  const sums = new Float64Array(padded.length);
  let count = 0;
  for (const { first, samples } of cells) {
    for (const { weight, cardinals } of samples) {
      const share = weight * values[count++];
      for (let j = 0; j < CELL_NODES; j++) sums[first + j] += share * cardinals[j];
    }
  }
  const means = sums.slice(GHOSTS, -GHOSTS);
  if (wall) {
    const start = wall.side > 0 ? 1 : means.length - SUPPORT;
    means.set(initial(padded.slice(GHOSTS + start, GHOSTS + start + SUPPORT - 1)), start);
    means[wall.side > 0 ? 0 : means.length - 1] = 0;
  }
  return means;
}
