/**
 * A three-point scheme of fourth order, with Simpson's rule for the jump integral.
 *
 * @see Lee and Sun, "Fourth order compact boundary value method for option pricing with jumps" (2009).
 */
import type { CompactSettings } from "../types.js";
import { localWeights } from "./central.js";
import { type Equation, endsOf, jumpIntensity, jumpTails, type MeshSystem } from "./equation.js";
import {
  bandsOf,
  cellsIn,
  chosenSpacing,
  type Lattice,
  latticeFromWall,
  latticeOf,
  latticeSystem,
  nodalPayoff,
  product,
  type Weights,
} from "./lattice.js";

/** Finer gaps than 2^−20 of the spacing would add only rounding errors. */
const MOST_HALVINGS = 20;

/** Adds ±h/2ᵏ and ±3h/2ᵏ for k = 1, 2, … until the finest gap is at most h². The strike must be tick 0. */
function refinedAtStrike(lattice: Lattice): Lattice {
  const { spacing } = lattice;
  const halvings = Math.max(1, Math.min(MOST_HALVINGS, Math.ceil(-Math.log2(spacing))));
  const added = Array.from({ length: halvings }, (_, k) => [-3, -1, 1, 3].map((tick) => tick / 2 ** (k + 1)));
  const ticks = Float64Array.from([...lattice.ticks, ...added.flat()]).sort();
  return { ...lattice, ticks, nodes: ticks.map((tick) => tick * spacing) };
}

/** A mesh with an even number of cells on each side of the strike, and one more out to each end. */
function meshOf(equation: Equation, settings: CompactSettings, fineness: number): Lattice {
  const spacing = (settings.spacing ?? chosenSpacing(equation, settings.domain, 3, true, 400)) / fineness;
  const [low, high] = endsOf(equation, settings.domain);
  const evenCells = (length: number): number => 2 * cellsIn(length, 2 * spacing);
  if (equation.contract.barrier === undefined) {
    return latticeOf(0, spacing, [evenCells(-low) + 1, evenCells(high) + 1], 1);
  }
  const length = spacing * Math.max(4, evenCells(high - low));
  const ends = equation.contract.barrier.side > 0 ? [low, low + length] : [high - length, high];
  return latticeFromWall(equation, ends, spacing, 1);
}

/** The weights of Simpson's rule from node `first` to node `last`. Each pair of gaps is equal. */
function simpsonWeights({ ticks, spacing }: Lattice, first: number, last: number): Float64Array {
  const weights = new Float64Array(ticks.length);
  for (let i = first; i < last; i += 2) {
    const third = ((ticks[i + 1] - ticks[i]) * spacing) / 3;
    weights[i] += third;
    weights[i + 1] += 4 * third;
    weights[i + 2] += third;
  }
  return weights;
}

export function compactSystem(equation: Equation, settings: CompactSettings, fineness: number): MeshSystem {
  const { diffusion, drift, contract } = equation;
  const { kink = contract.barrier ? "correction" : "refinement" } = settings;
  const mesh = meshOf(equation, settings, fineness);
  const lattice = kink === "refinement" ? refinedAtStrike(mesh) : mesh;
  const { nodes } = lattice;
  const bands = bandsOf(equation, lattice, (gap) => {
    const lean = (drift * gap) / (24 * diffusion);
    const mass: Weights = [1 / 12 - lean, 5 / 6, 1 / 12 + lean];
    return { mass, matrix: localWeights(equation, diffusion + drift * gap * 2 * lean, gap, mass) };
  });
  const first = contract.barrier ? 0 : 1;
  const last = nodes.length - 1 - first;
  const rule = {
    kernel: (offset: number): number => jumpIntensity(equation, offset),
    weights: simpsonWeights(lattice, first, last),
    test: bands.mass,
  };
  const load = product(bands.mass, nodalPayoff(equation, lattice, kink === "correction"));
  const tails = jumpTails(equation, nodes, nodes[first], nodes[last]);
  return latticeSystem(equation, lattice, { ...bands, load }, rule, tails);
}
