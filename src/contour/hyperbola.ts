/** Hyperbolic contours, for spectra in a sector about the negative real axis. */
import { minimize } from "../core/search.js";
import { type Contour, type ContourRule, equalSteps, type Sampling } from "./rule.js";

/** The shape of z(u) = vertex + μ(1 + sin(iu − angle)), which does not depend on the number of nodes. */
export interface Hyperbola {
  readonly angle: number;
  /** The parameter runs from 0 to this. */
  readonly reach: number;
  /** With N nodes the error is about e^(−rate·N). */
  readonly rate: number;
  /** μ·t₁/N. */
  readonly scale: number;
}

/**
 * The best hyperbola for singularities within the angle `sector` (below π/2) of the negative real axis,
 * and for times from t₀ to t₁ = `ratio`·t₀.
 *
 * @see Weideman and Trefethen, "Parabolic and hyperbolic contours for computing the Bromwich integral"
 * (2007); Pang and Sun, "Fast numerical contour integral method for fractional diffusion equations" (2016).
 */
export function tuneHyperbola(sector: number, ratio: number): Hyperbola {
  const opening = Math.PI - 2 * sector;
  const shape = (angle: number): Hyperbola => {
    const [inner, outer] = [opening - 2 * angle, 4 * angle - opening];
    const reach = Math.acosh((inner * ratio + outer) / (outer * Math.sin(angle)));
    return { angle, reach, rate: (Math.PI * inner) / reach, scale: (Math.PI * outer) / reach };
  };
  return shape(minimize((angle) => -shape(angle).rate, opening / 4, opening / 2, 1e-9).x);
}

/**
 * The best hyperbola bulges further right as nodes are added, and e^{zt} then magnifies rounding errors. This
 * one keeps μ·t₁ at `bulge`, and takes more nodes for an error of e^(−`digits`).
 *
 * @see López-Fernández, Palencia and Schädle, "A spectral order method for inverting sectorial Laplace
 * transforms" (2006).
 */
export function restrainedHyperbola(sector: number, ratio: number, digits: number, bulge: number): Hyperbola {
  const opening = Math.PI - 2 * sector;
  // At this angle the errors from the two sides of the strip are equal.
  const angle = opening / (2 + (2 * digits) / (digits + bulge));
  const reach = Math.acosh((1 + (digits * ratio) / bulge) / Math.sin(angle));
  const rate = (Math.PI * (opening - 2 * angle)) / reach;
  return { angle, reach, rate, scale: (bulge * rate) / digits };
}

/** `count` equal steps on a tuned hyperbola, for times up to `latest` and a sector with its tip at `vertex`. */
export function hyperbolaRule(
  { angle, reach, scale }: Hyperbola,
  latest: number,
  count: number,
  vertex: number = 0,
  sampling: Sampling = "midpoint",
): ContourRule {
  const mu = (scale * count) / latest;
  const [across, up] = [mu * Math.sin(angle), mu * Math.cos(angle)];
  const contour: Contour = (u) => ({
    z: { re: vertex + mu - across * Math.cosh(u), im: up * Math.sinh(u) },
    slope: { re: -across * Math.sinh(u), im: up * Math.cosh(u) },
  });
  return equalSteps(contour, reach / count, count, sampling);
}

/** The hyperbola z(y) = gamma − √(y² + nu²) + i·sigma·y, with nodes graded for times beyond `tau`. */
export interface GradedHyperbola {
  readonly gamma: number;
  readonly nu: number;
  readonly sigma: number;
  readonly tau: number;
}

/**
 * The trapezoidal rule in η = tanh(tau·y/2) on [0, 1). Its order at time t is about t/tau.
 *
 * @see Sheen, Sloan and Thomée, "A parallel method for time discretization of parabolic equations based
 * on Laplace transformation and quadrature" (2003).
 */
export function gradedHyperbolaRule({ gamma, nu, sigma, tau }: GradedHyperbola, count: number): ContourRule {
  const contour: Contour = (eta) => {
    const y = (2 * Math.atanh(eta)) / tau;
    const radius = Math.hypot(y, nu);
    const speed = 2 / ((1 - eta * eta) * tau);
    return {
      z: { re: gamma - radius, im: sigma * y },
      slope: { re: (-y / radius) * speed, im: sigma * speed },
    };
  };
  return equalSteps(contour, 1 / count, count, "trapezoid");
}
