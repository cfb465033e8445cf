/**
 * Linear finite elements. Every row is divided by the spacing.
 *
 * @see Lee and Sheen, "Numerical approximation of option pricing model under jump diffusion using the
 * Laplace transformation method" (2011).
 */
import { gaussLegendre } from "../../../core/gauss.js";
import { findBreaks } from "../../breaks.js";
import { normalCdf, normalDensity } from "../../normal.js";
import { logRatio } from "../../problem.js";
import { holdingBeyond, type Legs, payoffsAt, zeroLegs } from "../contract.js";
import { MOST_UNKNOWNS } from "../scheme.js";
import type { FiniteElementSettings } from "../types.js";
import { localWeights } from "./central.js";
import { type Equation, jumpIntensity, type MeshSystem } from "./equation.js";
import { bandsOf, type Lattice, latticeSystem, uniformLattice, type Weights } from "./lattice.js";

const MASS: Weights = [1 / 6, 2 / 3, 1 / 6];
const LOAD_POINTS = 6;
/** The jump density is negligible this many deviations out. */
const JUMP_REACH = 10;

/** The mean of the jump intensity under a hat at `offset`, in a form whose tails do not cancel. */
function hatIntensity({ jumpRate, jumpMean, jumpWidth }: Equation, spacing: number, offset: number): number {
  const excess = (at: number): number => {
    const distance = Math.abs(at - jumpMean);
    const score = distance / jumpWidth;
    return score > 40 ? 0 : jumpWidth * normalDensity(score) - distance * normalCdf(-score);
  };
  const bend = excess(offset - spacing) - 2 * excess(offset) + excess(offset + spacing);
  return (jumpRate * (bend + Math.max(0, spacing - Math.abs(offset - jumpMean)))) / spacing ** 2;
}

/** Places between which the payoff is smooth. */
function breaksOf({ contract }: Equation, low: number, high: number): number[] {
  const { payoff, unit } = contract;
  if (typeof payoff === "string") return [0];
  const { edges } = findBreaks((xs) => payoffsAt(contract, xs.map(Math.exp)), low, high, 0, high - low);
  return [...edges, ...payoff.breakpoints.map((spot) => logRatio(spot, unit))];
}

/** The integrals of the payoff against the hats, by Gauss's rule between the nodes and its breaks. */
function loadOf(equation: Equation, { nodes, spacing }: Lattice): Float64Array {
  const [low, high] = [nodes[0], nodes[nodes.length - 1]];
  const breaks = breaksOf(equation, low, high).filter((x) => x > low && x < high);
  const edges = Float64Array.from([...nodes, ...breaks]).sort();
  const [starts, load] = [edges.subarray(0, -1), new Float64Array(nodes.length)];
  const rule = gaussLegendre(LOAD_POINTS, 0, 1);
  for (let k = 0; k < LOAD_POINTS; k++) {
    const xs = starts.map((start, piece) => start + (edges[piece + 1] - start) * rule.nodes[k]);
    const payoffs = payoffsAt(equation.contract, xs.map(Math.exp));
    for (let piece = 0, cell = 0; piece < starts.length; piece++) {
      while (nodes[cell + 1] <= starts[piece]) cell++;
      const amount = (rule.weights[k] * (edges[piece + 1] - starts[piece]) * payoffs[piece]) / spacing;
      const share = (xs[piece] - nodes[cell]) / spacing;
      load[cell] += amount * (1 - share);
      load[cell + 1] += amount * share;
    }
  }
  return load;
}

/** The jump sums over the far values on the lattice's continuation, built up from the farthest jump inwards. */
function outerSums(
  equation: Equation,
  { nodes, spacing }: Lattice,
  kernel: (offset: number) => number,
): Legs<Float64Array> {
  const { contract, jumpRate, jumpMean, jumpWidth } = equation;
  const sums = zeroLegs(nodes.length);
  const longest = Math.abs(jumpMean) + jumpWidth * (jumpWidth + JUMP_REACH);
  for (const direction of [-1, 1]) {
    const held = holdingBeyond(contract, direction, Math.exp(nodes[direction < 0 ? 0 : nodes.length - 1]));
    if (jumpRate === 0 || (held.stock === 0 && held.bond === 0)) continue;
    let [stock, bond] = [0, 0];
    for (let cells = Math.min(MOST_UNKNOWNS, 2 + Math.ceil(longest / spacing)); cells > 0; cells--) {
      const offset = direction * cells * spacing;
      const weight = spacing * kernel(offset);
      stock += weight && held.stock * weight * Math.exp(offset);
      bond += held.bond * weight;
      if (cells > nodes.length) continue;
      const i = direction < 0 ? cells - 1 : nodes.length - cells;
      sums.stock[i] += stock * Math.exp(nodes[i]);
      sums.bond[i] += bond;
    }
  }
  return sums;
}

export function elementSystem(
  equation: Equation,
  settings: FiniteElementSettings,
  fineness: number,
): MeshSystem {
  const sampled = settings.jumpRule === "midpoint";
  const lattice = uniformLattice(equation, settings, sampled, fineness);
  const { nodes, spacing } = lattice;
  const bands = bandsOf(equation, lattice, (gap) => ({
    mass: MASS,
    matrix: localWeights(equation, equation.diffusion, gap, MASS),
  }));
  const kernel = (offset: number): number =>
    sampled ? jumpIntensity(equation, offset) : hatIntensity(equation, spacing, offset);
  const rule = { kernel, weights: nodes.map(() => spacing), test: sampled ? undefined : bands.mass };
  const parts = { ...bands, load: loadOf(equation, lattice) };
  return latticeSystem(equation, lattice, parts, rule, outerSums(equation, lattice, kernel));
}
