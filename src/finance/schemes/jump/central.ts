/** Central differences, with the trapezoidal rule for the jump integral. */
import type { CentralDifferenceSettings } from "../types.js";
import { type Equation, jumpIntensity, jumpTails, type MeshSystem } from "./equation.js";
import { bandsOf, latticeSystem, nodalPayoff, uniformLattice, type Weights } from "./lattice.js";

/** diffusion·∂² + drift·∂ − decay·mass, on nodes `gap` apart. */
export function localWeights(
  { drift, decay }: Equation,
  diffusion: number,
  gap: number,
  mass: Weights,
): Weights {
  const [spread, flow] = [diffusion / gap ** 2, drift / (2 * gap)];
  return [spread - flow - decay * mass[0], -2 * spread - decay * mass[1], spread + flow - decay * mass[2]];
}

export function centralSystem(
  equation: Equation,
  settings: CentralDifferenceSettings,
  fineness: number,
): MeshSystem {
  const lattice = uniformLattice(equation, settings, true, fineness);
  const { nodes, spacing } = lattice;
  const last = nodes.length - 1;
  const mass: Weights = [0, 1, 0];
  const bands = bandsOf(equation, lattice, (gap) => ({
    mass,
    matrix: localWeights(equation, equation.diffusion, gap, mass),
  }));
  const rule = {
    kernel: (offset: number): number => jumpIntensity(equation, offset),
    weights: nodes.map((_, i) => (i === 0 || i === last ? spacing / 2 : spacing)),
    test: undefined,
  };
  const load = nodalPayoff(equation, lattice, settings.smoothing ?? true);
  const tails = jumpTails(equation, nodes, nodes[0], nodes[last]);
  return latticeSystem(equation, lattice, { ...bands, load }, rule, tails);
}
