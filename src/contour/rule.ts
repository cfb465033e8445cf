import type { ComplexLike } from "../core/complex.js";

/**
 * A quadrature for (1/2πi)∫ g(z) dz along a contour that is symmetric about the real axis and runs
 * upwards. It holds the upper half only: for g(z̄) = conj g(z) the integral is Re Σ weight_k·g(node_k),
 * and for any g it is ½ Σ [weight_k·g(node_k) + conj(weight_k)·g(conj node_k)].
 *
 * The weights leave out e^{zt}, so one rule serves a window of times and kernels other than the
 * exponential. A node on the real axis has its weight halved already. Both arrays are interleaved.
 */
export interface ContourRule {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/** Where the trapezoidal rule samples the parameter: at (k + ½)·step, or at k·step. */
export type Sampling = "midpoint" | "trapezoid";

/** A point z(u) of a contour and the derivative z′(u), for u ≥ 0, with z(0) on the real axis. */
export type Contour = (u: number) => { z: ComplexLike; slope: ComplexLike };

/** The rule with `count` equal steps of the parameter along the upper half of `contour`. */
export function equalSteps(contour: Contour, step: number, count: number, sampling: Sampling): ContourRule {
  const nodes = new Float64Array(2 * count);
  const weights = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    const u = (sampling === "midpoint" ? k + 0.5 : k) * step;
    const { z, slope } = contour(u);
    const factor = (u === 0 ? step / 2 : step) / Math.PI;
    nodes[2 * k] = z.re;
    nodes[2 * k + 1] = z.im;
    weights[2 * k] = factor * slope.im;
    weights[2 * k + 1] = -factor * slope.re;
  }
  return { nodes, weights };
}
