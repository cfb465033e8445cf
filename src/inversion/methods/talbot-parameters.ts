/**
 * The choice of a Talbot contour from the singularities of F.
 *
 * @see Talbot, "The accurate numerical inversion of Laplace transforms" (1979).
 * @see Lin, "Numerical inversion of Laplace transforms by the trapezoidal-type methods" (2003), chapter 3.
 */
import { encloses, type TalbotContour } from "../../contour/talbot.js";
import { findRoot } from "../../core/search.js";

/** A singularity of F. Its mirror image in the real axis is implied. */
export interface Singularity {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. Default 0. */
  readonly im?: number | undefined;
  /** The order of a pole, or 0 for a branch point. Default 1. */
  readonly order?: number | undefined;
}

/** A singularity in the closed upper half-plane, with nothing left out. */
export type Point = Readonly<Record<keyof Singularity, number>>;

/** Talbot's contour and number of nodes for `digits` correct digits from arithmetic of `precision` digits. */
export function classicalContour(
  points: readonly Point[],
  t: number,
  digits: number,
  precision: number,
  abscissa: number = 0,
): { contour: TalbotContour; count: number } {
  const rightmost = Math.max(...points.map(({ re }) => re));
  const base = Math.max(abscissa, rightmost);
  const angleOf = ({ re, im }: Point): number => Math.atan2(im, re - base);
  const claim = (point: Point): number => (point.im > 0 ? point.im / angleOf(point) : 0);
  const dominant = points.reduce((a, b) => ((claim(b) - claim(a) || b.order - a.order) > 0 ? b : a));
  const { order } = dominant;
  const v = dominant.im * t;
  const omega = Math.min(0.4 * (precision + 1) + v / 2, (2 * (precision + 1)) / 3);
  const wanted = digits + 2 * Math.min(order - 1, 1) + Math.floor(order / 4);

  let contour = { shift: base, scale: omega / t, stretch: 1 };
  let forPole = 0;
  if (v > 0 && 1.8 * v > omega * angleOf(dominant)) {
    const kappa = 1.6 + 12 / (v + 25);
    const phi = 1.05 + 1050 / Math.max(553, 800 - v);
    const mu = (omega / t + base - rightmost) / (kappa / phi - 1 / Math.tan(phi));
    contour = { shift: rightmost - mu / Math.tan(phi), scale: (kappa * mu) / phi, stretch: dominant.im / mu };
  } else if (v > 0 && order > 0) {
    const offset = (dominant.re - base) * t;
    forPole = (2.3 * wanted + offset) / poleDistance(offset / omega, v / omega) || 0;
  }

  const { shift, scale, stretch } = contour;
  const forExponential = scale * t * (nodeDensity((2.3 * digits + omega) / (scale * t)) + (stretch - 1) / 2);
  const gamma = (shift - base) / scale;
  const y = v / 1000;
  const eta = Math.min(1.78, 1.236 + 0.0064 * 1.78 ** wanted) * (1.09 - 0.92 * y + 0.8 * y * y);
  const forTransform =
    (2.3 * wanted + omega) * (v > 0 ? (eta * stretch) / (3 + 4 * gamma + Math.exp(-gamma)) : 0.5);
  return { contour, count: Math.floor(Math.max(forPole, forExponential, forTransform)) + 1 };
}

function nodeDensity(e: number): number {
  if (e <= 4.4) return (16 + 4.3 * e) / (24.8 - 2.5 * e);
  return e <= 10 ? (50 + 3 * e) / (129 / e - 4) : (44 + 19 * e) / (256 / e + 0.4);
}

/** −Re z for the root of z/(1 − e^{−z}) = p + iq: the rate at which a pole there fades from the error. */
function poleDistance(p: number, q: number): number {
  const angle = Math.atan2(q, p);
  const distance = (y: number): number => Math.log((y - q) / (Math.hypot(p, q) * Math.sin(y - angle)));
  const residual = (y: number): number => p - (y - q) / Math.tan(y - angle) + distance(y);
  return distance(findRoot(residual, angle + 1e-9, angle + Math.PI - 1e-9));
}

/**
 * Lin's tuning: lowers `errorOn` along σ, λ and ν in turn, with steps that double for as long as they help.
 * Every contour tried encloses the points.
 */
export function tunedContour(
  start: TalbotContour,
  points: readonly Point[],
  errorOn: (contour: TalbotContour) => number,
): TalbotContour {
  let best = start;
  let least = errorOn(start);
  const improves = (trial: TalbotContour): boolean => {
    const isValid =
      trial.scale > 0 && trial.stretch > 0 && points.every(({ re, im }) => encloses(trial, re, im));
    const error = isValid ? errorOn(trial) : Infinity;
    if (error < least) [best, least] = [trial, error];
    return best === trial;
  };
  for (let sweep = 0, before = Infinity; sweep < 25 && least < 0.999 * before; sweep++) {
    before = least;
    for (const key of ["scale", "shift", "stretch"] as const) {
      const from = best;
      const moved = (step: number): TalbotContour => ({ ...from, [key]: from[key] + step });
      let step = 1e-4 * (Math.abs(from[key]) || Math.max(1, Math.hypot(from.scale, from.stretch)));
      if (!improves(moved(step))) {
        step = -step;
        if (!improves(moved(step))) continue;
      }
      for (let k = 0; k < 25 && improves(moved(2 * step)); k++) step *= 2;
    }
  }
  return best;
}
