/** The ellipse around the pseudospectrum, outside which the elliptic contour runs. */
import { type Ellipse, enclosingEllipse } from "../../contour/ellipse.js";
import type { ComplexLike } from "../../core/complex.js";
import { rightmost } from "../../linalg/small/eigenvalues.js";
import type { EllipseSettings } from "../evolve-types.js";
import { leastSingularValue, livePoints } from "./spectrum.js";
import { polesOf, type Task } from "./task.js";

/** e^{zt} is 1e-18 at the centre. */
const DEPTH = Math.log(1e-18);
/** The inner ellipse holds the points with σmin(z − A) ≤ max(FLOOR_LEVEL, LEVEL·e^{t·Re z}). */
const LEVEL = 1e-9;
const FLOOR_LEVEL = 1e-13;
/** A Ritz value counts as an eigenvalue if t·σmin is below this there. */
const RITZ_RESIDUAL = 1e-4;
const SECTIONS = 16;

/**
 * The ellipse that holds the eigenvalues, the poles and the critical curve of the pseudospectrum. If
 * `sceptical`, it leaves out the Ritz values that have not converged, which lie far out on arcs.
 */
export function innerEllipse(
  task: Task,
  settings: EllipseSettings,
  earliest: number,
  latest: number,
  sceptical: boolean,
): Ellipse {
  const { operator } = task.system;
  const inside = (re: number, im: number): boolean => {
    const level = Math.max(FLOOR_LEVEL, LEVEL * Math.exp(Math.min(0, re * earliest))) / earliest;
    const signs = operator.field === "complex" ? [1, -1] : [1];
    return signs.some((sign) => leastSingularValue(operator, { re, im: sign * im }) <= level);
  };
  const known = settings.right !== undefined && settings.height !== undefined;
  const spectrum = known ? [] : livePoints(operator, earliest, []);
  const points = polesOf(task);
  const top = Math.max(rightmost([...points, ...spectrum]), settings.left ?? -Infinity);
  let right =
    settings.right !== undefined && (known || settings.right > top) ? settings.right : top + 1 / latest;
  for (let step = 1 / latest; !known && step < 700 / latest && inside(right, 0); step *= 1.5) right += step;
  const centre = settings.left ?? Math.min(0, right) + DEPTH / earliest;
  if (settings.height !== undefined) return { centre, right, height: settings.height };
  const lifted = ({ re, im }: ComplexLike): ComplexLike => ({ re, im: Math.abs(im) + 0.1 / latest });
  const heightFor = (point: ComplexLike): number => enclosingEllipse(centre, right, [lifted(point)]).height;
  const isEigenvalue = (point: ComplexLike): boolean => {
    const residual = leastSingularValue(operator, point);
    return residual * earliest < RITZ_RESIDUAL || residual === Infinity;
  };
  const governing = spectrum
    .sort((a, b) => heightFor(b) - heightFor(a))
    .find((point) => !sceptical || point.im === 0 || isEigenvalue(point));
  if (governing) points.push(lifted(governing));
  for (let k = 0; k < SECTIONS; k++) {
    const re = centre + ((right - centre) * k) / SECTIONS;
    let [low, high] = [1e-3 / latest, right - centre];
    if (!inside(re, low)) continue;
    for (let halving = 0; halving < 9; halving++) {
      const middle = (low + high) / 2;
      [low, high] = inside(re, middle) ? [middle, high] : [low, middle];
    }
    points.push({ re, im: high });
  }
  return enclosingEllipse(centre, right, points);
}
