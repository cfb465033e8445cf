/**
 * The Gauss rule that stands in for a Poisson sum: Σₖ F(s + 2πik) ≈ Σⱼ βⱼ F(s + iλⱼ).
 *
 * @see den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006), appendix F.
 */
import { integer, invalid } from "../../core/checks.js";
import { tridiagonalEigen } from "../../linalg/small/tridiagonal-eigen.js";

/** A node of the upper half of the rule. Its mirror image, −λ − 2π, has the same weight. */
export interface PoissonNode {
  /** λ. The first few are nearly 0, 2π, 4π, … */
  readonly frequency: number;
  /** β. */
  readonly weight: number;
  /** The unit eigenvector of the Jacobi matrix, for the eigenvalue 1/(λ + π). */
  readonly vector: readonly number[];
}

const MOST_NODES = 96;
const rules: (readonly PoissonNode[] | undefined)[] = [];

/** Checks the setting that gives the order of the rule. */
export function readNodes(nodes: unknown): number {
  if (integer("settings.nodes", nodes, 2, MOST_NODES) % 2 === 0) return nodes as number;
  throw invalid("settings.nodes", "even", nodes);
}

/** The entries beside the zero diagonal of the Jacobi matrix of order `n`. */
export function couplings(n: number): number[] {
  return Array.from({ length: n - 1 }, (_, k) => 0.5 / Math.sqrt(4 * (k + 1) ** 2 - 1));
}

/** The upper half of the rule of even order `n`, in ascending order. */
export function poissonRule(n: number): readonly PoissonNode[] {
  if (rules[n] === undefined) {
    const beside = couplings(n);
    const { values } = tridiagonalEigen(new Float64Array(n), beside, 0);
    rules[n] = Array.from(values.subarray(n / 2).reverse(), (x) => polish(x, beside));
  }
  return rules[n];
}

/** Newton's method on the eigenvector's recurrence, which is stable only when run from the last entry up. */
function polish(eigenvalue: number, beside: readonly number[]): PoissonNode {
  const last = beside.length;
  const u: number[] = [];
  let x = eigenvalue;
  for (let pass = 0; pass < 3; pass++) {
    let [value, slope, below, slopeBelow] = [1, 0, 0, 0];
    for (let k = last; k >= 0; k--) {
      u[k] = value;
      const [lower, upper] = [beside[k] ?? 0, beside[k - 1] ?? 1];
      const next = (x * value - lower * below) / upper;
      const nextSlope = (value + x * slope - lower * slopeBelow) / upper;
      [value, slope, below, slopeBelow] = [next, nextSlope, value, slope];
    }
    if (pass < 2) x -= value / slope;
  }
  const length = Math.hypot(...u);
  const vector = u.map((entry) => entry / length);
  return { frequency: 1 / x - Math.PI, weight: (vector[0] / (2 * x)) ** 2, vector };
}
