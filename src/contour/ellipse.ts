/**
 * An arc of an ellipse as a contour. An inner ellipse holds the singularities; the conformal map that
 * takes one edge of a strip to it takes the strip's middle to the contour.
 *
 * @see Guglielmi, López-Fernández and Nino, "Numerical inverse Laplace transform for convection-diffusion
 * equations" (2020).
 */
import type { ComplexLike } from "../core/complex.js";
import { minimize } from "../core/search.js";
import { type Contour, type ContourRule, equalSteps } from "./rule.js";

/** An ellipse with its centre and its right vertex on the real axis, and its vertical semi-axis. */
export interface Ellipse {
  readonly centre: number;
  readonly right: number;
  readonly height: number;
}

/** The lowest ellipse that holds those `points` whose real parts lie between `centre` and `right`. */
export function enclosingEllipse(centre: number, right: number, points: readonly ComplexLike[]): Ellipse {
  let height = 0;
  for (const { re, im } of points) {
    const share = (re - centre) / (right - centre);
    if (share >= 0 && share < 1) height = Math.max(height, Math.abs(im) / Math.sqrt(1 - share * share));
  }
  return { centre, right, height };
}

/** The ellipse that lies `strip` further out. With a strip of half-width a, the contour lies at a. */
export function widened({ centre, right, height }: Ellipse, strip: number): Ellipse {
  const [cosh, sinh] = [Math.cosh(strip), Math.sinh(strip)];
  const width = right - centre;
  return { centre, right: centre + width * cosh + height * sinh, height: width * sinh + height * cosh };
}

/** The intervals that reach `tolerance` at time `t` on the arc |x| ≤ `arc`·π. */
export function intervalsNeeded(
  inner: Ellipse,
  strip: number,
  arc: number,
  t: number,
  tolerance: number,
): number {
  return (arc / strip) * (widened(inner, 2 * strip).right * t - Math.log(tolerance / (2 * Math.PI * arc)));
}

/** The half-width in (0, 1] that needs the fewest intervals on the whole right half. */
export function bestStrip(inner: Ellipse, t: number, tolerance: number): number {
  return minimize((strip) => intervalsNeeded(inner, strip, 0.5, t, tolerance), 0, 1, 1e-7).x;
}

/** z(x) = centre + width·cos x + i·height·sin x. */
function ellipseContour({ centre, right, height }: Ellipse): Contour {
  const width = right - centre;
  return (x) => ({
    z: { re: centre + width * Math.cos(x), im: height * Math.sin(x) },
    slope: { re: -width * Math.sin(x), im: height * Math.cos(x) },
  });
}

/** Where to cut the contour off. */
export interface Truncation {
  /** The parameter runs to ±arc·π. */
  readonly arc: number;
  /** ‖û(z)·z′‖/2π there. */
  readonly size: number;
  readonly passes: number;
}

/**
 * Finds where the integrand has fallen to `tolerance`, by a fixed-point iteration on its size that ends
 * at a relative change of `precision`. `normAt(z)` is ‖û(z)‖, at the cost of one solve.
 */
export function truncate(
  ellipse: Ellipse,
  t: number,
  tolerance: number,
  normAt: (z: ComplexLike) => number,
  precision: number = 0.1,
): Truncation {
  let size = 100;
  for (let passes = 1; ; passes++) {
    const cosine = (Math.log(tolerance / size) / t - ellipse.centre) / (ellipse.right - ellipse.centre);
    const arc = Math.acos(Math.min(0.99, Math.max(0, cosine))) / Math.PI;
    const { z, slope } = ellipseContour(ellipse)(arc * Math.PI);
    const before = size;
    size = (normAt(z) * Math.hypot(slope.re, slope.im)) / (2 * Math.PI);
    if (passes === 8 || !(Math.abs(size - before) > precision * size)) return { arc, size, passes };
  }
}

/** The factor by which errors in the solves can grow on their way into the result. */
export function errorGrowth({ centre, right, height }: Ellipse, arc: number, t: number): number {
  return (right - centre + height) * arc * Math.exp(right * t);
}

/** The trapezoidal rule of `intervals` intervals on |x| ≤ `arc`·π, which has ⌊intervals/2⌋ nodes here. */
export function ellipseRule(ellipse: Ellipse, arc: number, intervals: number): ContourRule {
  const sampling = intervals % 2 === 0 ? "trapezoid" : "midpoint";
  return equalSteps(
    ellipseContour(ellipse),
    (2 * arc * Math.PI) / intervals,
    Math.floor(intervals / 2),
    sampling,
  );
}

/** The nodes between those of an even `ellipseRule`. The mean of the two sums is that of twice the intervals. */
export function ellipseMidpoints(ellipse: Ellipse, arc: number, intervals: number): ContourRule {
  return equalSteps(ellipseContour(ellipse), (2 * arc * Math.PI) / intervals, intervals / 2, "midpoint");
}
