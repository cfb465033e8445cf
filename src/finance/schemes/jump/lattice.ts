/** Meshes of equal intervals, and three-point schemes on them. */
import { withinLimit } from "../../../core/checks.js";
import { type BandLayout, bandEntries, type Entries, forEachEntry } from "../../../linalg/entries.js";
import { cellOf, stencilAround } from "../../stencil.js";
import { type Legs, payoffAt } from "../contract.js";
import { MOST_UNKNOWNS } from "../scheme.js";
import type { UniformMeshSettings } from "../types.js";
import { type Equation, endsOf, imposeEnds, type MeshSystem, plainEnds } from "./equation.js";
import { type JumpRule, jumpMap } from "./jump-map.js";

/** Node i lies at origin + ticks[i]·spacing. A tick is a whole number, or a binary fraction if it was added. */
export interface Lattice {
  readonly spacing: number;
  readonly ticks: Float64Array;
  readonly nodes: Float64Array;
  readonly fineness: number;
}

/** The weights of the left neighbour, the node and the right neighbour. */
export type Weights = readonly [number, number, number];

/** A scheme's rows, at a node whose neighbours lie `gap` away. */
export type Rows = (gap: number) => { readonly mass: Weights; readonly matrix: Weights };

const READ_NODES = 6;
const FEWEST_INTERVALS = 4;
const FEWEST_CHOSEN = 16;

/** The `cells` of width `spacing` below and above `origin`, each cut into `fineness` parts. */
export function latticeOf(
  origin: number,
  spacing: number,
  [below, above]: number[],
  fineness: number,
): Lattice {
  const length = withinLimit("the number of intervals", (below + above) * fineness, MOST_UNKNOWNS) + 1;
  const ticks = Float64Array.from({ length }, (_, i) => i - below * fineness);
  const fine = spacing / fineness;
  return { spacing: fine, ticks, nodes: ticks.map((tick) => origin + tick * fine), fineness };
}

/** The cells that it takes to cover `length`. */
export function cellsIn(length: number, spacing: number): number {
  return Math.max(1, Math.ceil(length / spacing - 1e-9));
}

/** A lattice that runs from the barrier to the far end. */
export function latticeFromWall(
  { contract }: Equation,
  [low, high]: number[],
  spacing: number,
  fineness: number,
): Lattice {
  const cells = Math.max(FEWEST_INTERVALS, cellsIn(high - low, spacing));
  return contract.barrier?.side === 1
    ? latticeOf(low, spacing, [0, cells], fineness)
    : latticeOf(high, spacing, [cells, 0], fineness);
}

/** A spacing that puts `perBlur` nodes across the smoothed kink, and resolves the jumps if they are `sampled`. */
export function chosenSpacing(
  equation: Equation,
  domain: ArrayLike<number> | undefined,
  perBlur: number,
  sampled: boolean,
  most: number,
): number {
  const { blur, travel, jumpRate, jumpWidth } = equation;
  const [low, high] = endsOf(equation, domain);
  const length = Math.min(blur, 1, blur ** 2 / travel || 0);
  const wanted = Math.min(length / perBlur, sampled && jumpRate > 0 ? jumpWidth / 2 : Infinity);
  return Math.max(Math.min(wanted, (high - low) / FEWEST_CHOSEN), (high - low) / most);
}

/** The mesh of a second-order scheme. The strike is a node, unless a barrier or the user places the nodes. */
export function uniformLattice(
  equation: Equation,
  { domain, intervals }: UniformMeshSettings,
  sampled: boolean,
  fineness: number,
): Lattice {
  const [low, high] = plainEnds(equation, domain);
  const spacing = intervals ? (high - low) / intervals : chosenSpacing(equation, domain, 6, sampled, 1000);
  if (equation.contract.barrier)
    return latticeFromWall(equation, endsOf(equation, domain), spacing, fineness);
  if (domain !== undefined && intervals !== undefined)
    return latticeOf(low, spacing, [0, intervals], fineness);
  const below = Math.min(cellsIn(-low, spacing), (intervals ?? Infinity) - 1);
  return latticeOf(0, spacing, [below, intervals ? intervals - below : cellsIn(high, spacing)], fineness);
}

/**
 * The payoff at the nodes. The correction gives the two nodes around the strike the terms that the
 * Euler-Maclaurin formula says a kink takes from a sum, which leaves an error of fourth order.
 */
export function nodalPayoff(
  { contract }: Equation,
  { nodes, spacing }: Lattice,
  corrected: boolean,
): Float64Array {
  const values = nodes.map((x) => payoffAt(contract, Math.exp(x)));
  if (!corrected || nodes[0] >= 0 || nodes[nodes.length - 1] <= 0) return values;
  const cell = cellOf(nodes, 0);
  const share = nodes[cell + 1] / spacing;
  const [second, third] = [share ** 2 - share + 1 / 6, share * (share - 0.5) * (share - 1)];
  const [amount, tilt] = [spacing * (second / 2 + (spacing * third) / 6), (spacing * third) / 3];
  values[cell] += amount * share - tilt;
  values[cell + 1] += amount * (1 - share) + tilt;
  return values;
}

/** The mass and the local matrix. A node's neighbours lie the larger of its two gaps away. */
export function bandsOf(
  { contract }: Equation,
  { ticks, spacing }: Lattice,
  rows: Rows,
): Record<"mass" | "matrix", Entries<BandLayout>> {
  const size = ticks.length;
  const reach = ticks.every(Number.isInteger) ? 1 : 2;
  const [mass, matrix] = [0, 1].map(() =>
    bandEntries(size, reach, reach, new Float64Array((2 * reach + 1) * size)),
  );
  for (let i = 1; i < size - 1; i++) {
    const [left, right] = [ticks[i] - ticks[i - 1], ticks[i + 1] - ticks[i]];
    const row = rows(spacing * Math.max(left, right));
    [left < right ? -2 : -1, 0, right < left ? 2 : 1].forEach((offset, k) => {
      mass.values[(reach + offset) * size + i] = row.mass[k];
      matrix.values[(reach + offset) * size + i] = row.matrix[k];
    });
  }
  for (const i of [0, size - 1]) {
    mass.values[reach * size + i] = 1;
    matrix.values[reach * size + i] = -1 / contract.expiry;
  }
  return { mass, matrix };
}

export function product(matrix: Entries, x: Float64Array): Float64Array {
  const y = new Float64Array(x.length);
  forEachEntry(matrix, (i, j, index) => {
    y[i] += matrix.values[index] * x[j];
  });
  return y;
}

/** Puts a three-point scheme together. `tails` is the part of the jump integral that `rule` leaves out. */
export function latticeSystem(
  equation: Equation,
  lattice: Lattice,
  parts: Pick<MeshSystem, "mass" | "matrix" | "load">,
  rule: JumpRule,
  tails: Legs<Float64Array>,
): MeshSystem {
  const { nodes, spacing, fineness } = lattice;
  const tested = (tail: Float64Array): Float64Array => (rule.test ? product(rule.test, tail) : tail);
  const cellsCrossed = (equation.blur + equation.travel) / (spacing * fineness);
  const system: MeshSystem = {
    ...parts,
    nodes,
    jumps: equation.jumpRate > 0 ? (scratch) => jumpMap(lattice, rule, scratch) : undefined,
    forcing: { stock: tested(tails.stock), bond: tested(tails.bond) },
    steps: fineness * Math.ceil(Math.max(16, Math.min(500, 4 * cellsCrossed))),
    stencil: (x) => stencilAround(nodes, x, READ_NODES),
  };
  imposeEnds(equation, system);
  return system;
}
