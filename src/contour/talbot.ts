/**
 * Talbot's contours, which wrap around the negative real axis so that e^{zt} decays along both ends.
 *
 * @see Talbot, "The accurate numerical inversion of Laplace transforms" (1979).
 */
import { type Contour, type ContourRule, equalSteps, type Sampling } from "./rule.js";

/** The contour z(θ) = shift + scale·(θ cot θ + i·stretch·θ), for |θ| < π. */
export interface TalbotContour {
  /** σ: moves the contour to the right. */
  readonly shift: number;
  /** λ: the contour crosses the real axis at σ + λ. */
  readonly scale: number;
  /** ν: the ends of the contour tend to the heights ±λνπ. */
  readonly stretch: number;
}

/** The rule with `count` nodes on the upper half. With `reach` below 1, θ stops at `reach`·π. */
export function talbotRule(
  { shift, scale, stretch }: TalbotContour,
  count: number,
  sampling: Sampling,
  reach: number = 1,
): ContourRule {
  const step = (reach * Math.PI) / count;
  // Cut to 24 bits, the rise makes every height exact. On a tall contour the phase of e^z needs that.
  const rise = Math.fround(scale * stretch * step);
  const contour: Contour = (u) => {
    const angle = u * step;
    const cot = 1 / Math.tan(angle);
    return {
      z: { re: shift + scale * (u === 0 ? 1 : angle * cot), im: rise * u },
      slope: { re: u === 0 ? 0 : scale * step * (cot - angle * (1 + cot * cot)), im: rise },
    };
  };
  return equalSteps(contour, 1, count, sampling);
}

/**
 * The best rule with `count` nodes for t = 1 and singularities on the negative real axis; its error falls like
 * 15^−count. Beyond 32 nodes the contour stops growing, since rounding errors grow with it.
 * `refinement` multiplies the nodes on that same contour.
 *
 * @see Trefethen, Weideman and Schmelzer, "Talbot quadratures and rational approximations" (2006).
 */
export function optimalTalbotRule(count: number, sampling: Sampling, refinement: number = 1): ContourRule {
  const size = 2 * Math.min(count, 32);
  const reach = 0.6407;
  const contour = { shift: -0.6122 * size, scale: (0.5017 * size) / reach, stretch: 0.2645 / 0.5017 };
  return talbotRule(contour, refinement * count, sampling, reach);
}

/** Whether the point lies inside the contour. */
export function encloses({ shift, scale, stretch }: TalbotContour, re: number, im: number): boolean {
  const angle = Math.abs(im) / (scale * stretch);
  return angle < Math.PI && re < shift + scale * (angle === 0 ? 1 : angle / Math.tan(angle));
}
