/**
 * Merton's equation in x = log(spot/strike),
 * u_t = diffusion·u_xx + drift·u_x − decay·u + jumpRate·∫u(y)·density(y − x) dy, and what lies outside a mesh.
 */
import { invalid } from "../../../core/checks.js";
import type { Entries } from "../../../linalg/entries.js";
import type { LinearMap } from "../../../linalg/operator.js";
import type { Scratch } from "../../../wasm/scratch.js";
import { rangeOf } from "../../lists.js";
import { asMerton, jumpGain } from "../../models.js";
import { normalCdf, normalDensity } from "../../normal.js";
import type { Stencil } from "../../stencil.js";
import type { MertonModel } from "../../types.js";
import { type Contract, forwardsBeyond, holdingBeyond, type Legs, reachOf, zeroLegs } from "../contract.js";

export interface Equation {
  readonly contract: Contract;
  readonly diffusion: number;
  readonly drift: number;
  readonly decay: number;
  readonly jumpRate: number;
  readonly jumpMean: number;
  /** Never 0, so that a jump of fixed size is a limit like any other. */
  readonly jumpWidth: number;
  /** The distances that diffusion and drift carry the kink by expiry. They do not change with the bump. */
  readonly blur: number;
  readonly travel: number;
}

/**
 * mass·u′ = (matrix + jumps)·u + forcing, with mass·u(0) = load. Every node is an unknown. A constraint
 * c·u = g(t) has the row c·u′ = −(c·u − g)/expiry + g′, which is the constraint itself once transformed.
 */
export interface MeshSystem {
  readonly nodes: Float64Array;
  readonly mass: Entries;
  readonly matrix: Entries;
  /** The jump integral, unless there is none or `matrix` holds it. */
  readonly jumps: ((scratch: Scratch) => LinearMap) | undefined;
  readonly load: Float64Array;
  readonly forcing: Legs<Float64Array>;
  /** A number of steps in time that suits the mesh, for a second-order integrator. */
  readonly steps: number;
  /** Interpolates between the nodes. */
  stencil(x: number): Stencil;
}

/** The farthest that a mesh may reach, and that one does by default; e^x soon swamps the price. */
export const FARTHEST = 100;
const FARTHEST_CHOSEN = 20;
const NEAREST_CHOSEN = 1e-9;

export function equationOf(contract: Contract): Equation {
  const { rate, dividend, expiry, bump } = contract;
  const model = asMerton(contract.model as MertonModel);
  const { volatility, jumpRate, jumpMean, jumpVolatility } = model;
  const diffusion = (bump * volatility) ** 2 / 2;
  const carry = rate - dividend - jumpRate * jumpGain(model);
  return {
    contract,
    diffusion,
    drift: carry - diffusion,
    decay: rate + jumpRate,
    jumpRate,
    jumpMean,
    jumpWidth: Math.max(jumpVolatility, 1e-100),
    blur: volatility * Math.sqrt(expiry),
    travel: Math.abs(carry - volatility ** 2 / 2) * expiry,
  };
}

/** The rate of jumps of about `size`, per unit of size. */
export function jumpIntensity({ jumpRate, jumpMean, jumpWidth }: Equation, size: number): number {
  return (jumpRate * normalDensity((size - jumpMean) / jumpWidth)) / jumpWidth;
}

/**
 * The ends that a mesh has without a barrier. By default the strike is out of reach from both; or, since a
 * user's payoff may bend anywhere, both are out of reach from the points.
 */
export function plainEnds({ contract }: Equation, domain: ArrayLike<number> | undefined): [number, number] {
  if (domain !== undefined) return [domain[0], domain[1]];
  const reach = (direction: number): number =>
    Math.max(NEAREST_CHOSEN, Math.min(FARTHEST_CHOSEN, reachOf(contract, direction)));
  if (typeof contract.payoff === "string") return [-reach(1), reach(-1)];
  const [first, last] = rangeOf(contract.points, ({ spot }) => Math.log(spot));
  return [
    Math.max(-FARTHEST, Math.min(0, first) - reach(-1)),
    Math.min(FARTHEST, Math.max(0, last) + reach(1)),
  ];
}

/** The ends of the mesh. A barrier is one of them, and by default out of reach from the other. */
export function endsOf(equation: Equation, domain: ArrayLike<number> | undefined): [number, number] {
  const { barrier } = equation.contract;
  const [low, high] = plainEnds(equation, domain);
  if (barrier === undefined) return [low, high];
  const wall = Math.log(barrier.level);
  const beyond = domain === undefined && barrier.side * wall > 0 ? wall : 0;
  const ends: [number, number] = barrier.side > 0 ? [wall, high + beyond] : [low + beyond, wall];
  if (ends[0] < ends[1]) return ends;
  throw invalid("settings.domain", `an interval that reaches past log(barrier/strike) = ${wall}`, domain);
}

/** The part of the jump integral that lies below `low` or above `high`, at each of `nodes`. */
export function jumpTails(
  equation: Equation,
  nodes: Float64Array,
  low: number,
  high: number,
): Legs<Float64Array> {
  const { contract, jumpRate, jumpMean, jumpWidth } = equation;
  const tails = zeroLegs(nodes.length);
  for (const direction of [-1, 1]) {
    const amount = jumpRate * forwardsBeyond(contract, direction);
    for (let i = 0; amount !== 0 && i < nodes.length; i++) {
      const score = (nodes[i] + jumpMean - (direction < 0 ? low : high)) / jumpWidth;
      const growth = Math.exp(nodes[i] + jumpMean + jumpWidth ** 2 / 2);
      tails.stock[i] += amount * growth * normalCdf(direction * (score + jumpWidth));
      tails.bond[i] -= amount * normalCdf(direction * score);
    }
  }
  return tails;
}

/** Writes the load and the forcing of the first and the last row, whose constraints are the far values. */
export function imposeEnds(
  { contract }: Equation,
  { nodes, load, forcing }: Pick<MeshSystem, "nodes" | "load" | "forcing">,
): void {
  const { rate, dividend, expiry } = contract;
  for (const i of [0, nodes.length - 1]) {
    const spot = Math.exp(nodes[i]);
    const { stock, bond } = holdingBeyond(contract, i === 0 ? -1 : 1, spot);
    load[i] = stock * spot + bond;
    forcing.stock[i] = stock * spot * (1 / expiry - dividend);
    forcing.bond[i] = bond * (1 / expiry - rate);
  }
}
