/**
 * The parabola z(φ) = α + μ(1 + iφ)², tuned to one time and to a region that holds the spectrum.
 *
 * @see in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations"
 * (2011), proposition 2.1.
 */
import { type ContourRule, equalSteps, type Sampling } from "./rule.js";

/** The region Re z ≤ vertex − curvature·(Im z)². An infinite curvature makes it a half-line. */
export interface ParabolicRegion {
  readonly vertex: number;
  readonly curvature: number;
}

export interface Parabola {
  readonly alpha: number;
  readonly mu: number;
  readonly step: number;
  readonly count: number;
  /** The quadrature error is about e^exponent times the size of the data. */
  readonly exponent: number;
}

/** The parabola that balances the errors of discretisation and truncation at time `t`, for `count` nodes. */
export function tuneParabola({ vertex, curvature }: ParabolicRegion, t: number, count: number): Parabola {
  const width = t / curvature;
  const middle = 8 * Math.PI * (5 * width + 12 * Math.PI * count);
  const root = 32 * Math.PI * Math.sqrt(width * (width + 12 * Math.PI * count));
  // The smaller root of a quadratic, in the form that holds when its leading coefficient vanishes.
  const step = (288 * Math.PI ** 2) / (middle + root);
  const alpha = vertex - 1 / (4 * curvature);
  const mu = Math.PI / (t * step * (1 + step * count));
  return { alpha, mu, step, count, exponent: alpha * t + Math.PI / step - Math.PI * count };
}

/**
 * The tuned parabola bulges further right as nodes are added, and e^{zt} then magnifies rounding errors. This
 * one stays `bulge`/t right of the region, and takes more nodes for an error `digits` below e^{vertex·t}.
 */
export function restrainedParabola(
  { vertex, curvature }: ParabolicRegion,
  t: number,
  digits: number,
  bulge: number,
): Parabola {
  const inset = t / (4 * curvature);
  const spread = inset + bulge;
  const inner = (2 * Math.PI * (1 - Math.sqrt(inset / spread))) / digits;
  const outer = Math.PI / (spread * (1 + Math.sqrt((bulge + digits) / spread)));
  const step = Math.min(inner, outer);
  const count = Math.ceil(Math.sqrt((bulge + digits) / spread) / step);
  return { alpha: vertex - inset / t, mu: spread / t, step, count, exponent: vertex * t - digits };
}

export function parabolaRule({ alpha, mu, step, count }: Parabola, sampling: Sampling): ContourRule {
  return equalSteps(
    (u) => ({ z: { re: alpha + mu * (1 - u * u), im: 2 * mu * u }, slope: { re: -2 * mu * u, im: 2 * mu } }),
    step,
    count,
    sampling,
  );
}
