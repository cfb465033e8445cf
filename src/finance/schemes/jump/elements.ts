/**
 * Linear finite elements. Every row is divided by the spacing.
 *
 * @see Lee and Sheen, "Numerical approximation of option pricing model under jump diffusion using the
 * Laplace transformation method" (2011).
 */
import { gaussLegendre } from "../../../core/gauss.js";
import { normalCdf, normalDensity } from "../../exact/normal.js";
import { forwardsBeyond, type Legs, payoffAt, signOf, zeroLegs } from "../contract.js";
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

/** The integrals of the payoff against the hats, by Gauss's rule on the part of each cell that pays. */
function loadOf({ contract }: Equation, { nodes, spacing }: Lattice): Float64Array {
  const rule = gaussLegendre(LOAD_POINTS, 0, 1);
  const load = new Float64Array(nodes.length);
  const paying = signOf(contract) > 0 ? Math.max : Math.min;
  for (let i = 0; i < nodes.length - 1; i++) {
    const [low, high] = [paying(0, nodes[i]), paying(0, nodes[i + 1])];
    for (let k = 0; k < LOAD_POINTS && low < high; k++) {
      const x = low + (high - low) * rule.nodes[k];
      const amount = (rule.weights[k] * (high - low) * payoffAt(contract, Math.exp(x))) / spacing;
      const share = (x - nodes[i]) / spacing;
      load[i] += amount * (1 - share);
      load[i + 1] += amount * share;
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
    const amount = spacing * forwardsBeyond(contract, direction);
    let [stock, bond] = [0, 0];
    for (
      let cells = Math.min(MOST_UNKNOWNS, 2 + Math.ceil(longest / spacing));
      amount * jumpRate !== 0 && cells > 0;
      cells--
    ) {
      const offset = direction * cells * spacing;
      const weight = amount * kernel(offset);
      stock += weight && weight * Math.exp(offset);
      bond -= weight;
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
