/** Gauss-Legendre panels, and how well one resolves what is sampled on it. */
import { gaussLegendre, legendre, type RealRule } from "../../core/gauss.js";
import type { Moments } from "../transform/moments.js";

/** The nodes in a panel. */
export const ORDER = 32;

export type Panel = readonly [low: number, high: number];

interface Reference extends RealRule {
  /** The weights that give the last two Legendre coefficients, scaled so that noise shows at its own size. */
  readonly probes: readonly Float64Array[];
}

let reference: Reference | undefined;

function referenceRule(): Reference {
  if (!reference) {
    const { nodes, weights } = gaussLegendre(ORDER);
    const probe = (degree: number): Float64Array => nodes.map((x, k) => 8 * weights[k] * legendre(degree, x));
    reference = { nodes, weights, probes: [probe(ORDER - 2), probe(ORDER - 1)] };
  }
  return reference;
}

/** The rule on all the `panels`, one after another. */
export function ruleOn(panels: readonly Panel[]): RealRule {
  const unit = referenceRule();
  const nodes = new Float64Array(ORDER * panels.length);
  const weights = new Float64Array(nodes.length);
  for (const [p, [low, high]] of panels.entries()) {
    const radius = (high - low) / 2;
    for (let k = 0; k < ORDER; k++) {
      nodes[ORDER * p + k] = low + radius * (1 + unit.nodes[k]);
      weights[ORDER * p + k] = radius * unit.weights[k];
    }
  }
  return { nodes, weights };
}

/** About the largest part of the values on panel `p` that no polynomial follows: noise, or finer detail. */
export function roughness(values: Float64Array, p = 0): number {
  let total = 0;
  for (const probe of referenceRule().probes) {
    let sum = 0;
    for (let k = 0; k < ORDER; k++) sum += probe[k] * values[ORDER * p + k];
    total += Math.abs(sum);
  }
  return total;
}

/** `panel` cut into equal parts no wider than `width`. */
export function divide([low, high]: Panel, width: number): Panel[] {
  const count = Math.max(1, Math.round((high - low) / width));
  const step = (high - low) / count;
  return Array.from({ length: count }, (_, k) => [low + k * step, low + (k + 1) * step]);
}

/**
 * The relative noise in M between two points of the real axis, beyond plain rounding.
 *
 * A formula such as s − λ + λ·B(s) rounds Re s alike all the way up a line. That error is smooth along the
 * line, and can be seen only across it.
 */
export function noiseAcross(moments: Moments, stretch: Panel, logUnit: number): number {
  const { re } = moments.sample(ruleOn([stretch]).nodes, new Float64Array(ORDER), logUnit);
  const logs = re.map(Math.log);
  const rounding = 8 * Number.EPSILON * (1 + Math.abs(logs[0]) + Math.abs(logUnit));
  return Math.max(0, roughness(logs) - rounding) || 0;
}
