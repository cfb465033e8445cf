/** Collocation at the Radau points 0 < c₁ < … < cₛ = 1: order 2s − 1, L-stable and stiffly accurate. */
import { gaussLegendre, legendre } from "../../../core/gauss.js";
import { findRoot } from "../../../core/search.js";

export interface RadauRule {
  readonly stages: number;
  /** 0, and then the s points. */
  readonly nodes: readonly number[];
  /** 1/Π(nodes[j] − nodes[k]) over k ≠ j. */
  readonly barycentric: readonly number[];
  /** The weights that give the coefficient of the highest Chebyshev polynomial in an interpolant. */
  readonly lastTerm: readonly number[];
  /** Row i takes values at the nodes to the derivative at node i. */
  readonly derivative: readonly (readonly number[])[];
  /** Λ in D = Λ·U, where D is `derivative` without node 0 and U is upper triangular with a unit diagonal. */
  readonly lower: readonly (readonly number[])[];
}

export function radauRule(stages: number): RadauRule {
  const nodes = [0, ...radauPoints(stages)];
  const barycentric = barycentricWeights(nodes);
  const derivative = nodes.map((c, i) => {
    const row = nodes.map((other, j) => (j === i ? 0 : barycentric[j] / barycentric[i] / (c - other)));
    row[i] = -row.reduce((sum, entry) => sum + entry);
    return row;
  });
  return {
    stages,
    nodes,
    barycentric,
    lastTerm: lastTermWeights(nodes),
    derivative,
    lower: croutLower(derivative.slice(1).map((row) => row.slice(1))),
  };
}

/** The weights that take values at the nodes to the value of their interpolant at θ. */
export function interpolationWeights({ nodes, barycentric }: RadauRule, theta: number): number[] {
  return barycentric.map((w, j) =>
    nodes.reduce((product, c, k) => (k === j ? product : product * (theta - c)), w),
  );
}

/** The weights that take values at points of [0, 1] to the highest Chebyshev coefficient of their interpolant. */
export function lastTermWeights(points: readonly number[]): number[] {
  return barycentricWeights(points).map((weight) => (2 * weight) / 4 ** (points.length - 1));
}

function barycentricWeights(points: readonly number[]): number[] {
  return points.map((c, j) => points.reduce((w, other, k) => (k === j ? w : w / (c - other)), 1));
}

/** The zeros of Pₛ − Pₛ₋₁, moved to [0, 1]. One lies between each two zeros of Pₛ, and the last is 1. */
function radauPoints(stages: number): number[] {
  const difference = (c: number): number => legendre(stages, 2 * c - 1) - legendre(stages - 1, 2 * c - 1);
  const { nodes } = gaussLegendre(stages, 0, 1);
  return Array.from(nodes, (low, k) => (k === stages - 1 ? 1 : findRoot(difference, low, nodes[k + 1])));
}

/** Eliminates by columns, in place. */
function croutLower(rows: number[][]): number[][] {
  for (const [k, pivots] of rows.entries()) {
    for (let j = k + 1; j < rows.length; j++) {
      const factor = pivots[j] / pivots[k];
      for (const row of rows.slice(k)) row[j] -= factor * row[k];
    }
  }
  return rows;
}
