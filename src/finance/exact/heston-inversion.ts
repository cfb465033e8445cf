/**
 * Heston calls and puts as a Bromwich integral. With x = log(forward/strike) and M(s) = E[e^{sX}],
 *
 *     E[min(S, strike)] = strike/(2πi) ∫ e^{sx}·M(s)/(s(1 − s)) ds,   0 < Re s < 1.
 *
 * M is finite in that strip whatever the parameters, and singular only on the real axis. So the line may
 * be bent into a hyperbola, on which the integrand decays doubly exponentially in the parameter even where
 * it would only oscillate on the line: far strikes, short expiries, |ρ| = 1. Strikes share the values of M.
 *
 * @see Lewis, "A simple option formula for general jump-diffusion and other exponential Lévy processes" (2001).
 * @see Boyarchenko and Levendorskii, "Sinh-acceleration: efficient evaluation of probability distributions,
 * option pricing, and Monte Carlo simulations" (2019).
 */
import { totalVariance } from "../models.js";
import {
  combine,
  forwardQuote,
  inGroups,
  moneyness,
  type Point,
  type Problem,
  type Quote,
  zeroQuote,
} from "../problem.js";
import type { HestonModel } from "../types.js";
import { integrate, type Smile } from "./heston-contour.js";

/** Midway between the line and the angle π/4 at which a Gaussian stops decaying. */
const TILT = Math.PI / 8;

/**
 * +1 to bend left. Near the axis the integrand is Gaussian, and a far strike must bend away from e^{sx}.
 * Far out it turns as e^{s(x − ρ(v0 + κθT)/σ)}, which decides for the other strikes.
 */
function sideFor({ problem, model, expiry, variance }: Smile, point: Point): number {
  const x = moneyness(problem, point);
  const far = x * x > 16 * totalVariance(model, variance, expiry);
  const turn = far ? x : model.sigma * x - model.rho * (variance + model.kappa * model.theta * expiry);
  return turn < 0 ? -1 : 1;
}

/** Tries one contour for all of `points`, then for halves of those that it fails, then other contours. */
function valueOnSide(smile: Smile, points: readonly Point[], side: number): Quote[] {
  const failed = zeroQuote(Infinity);
  const quotes = integrate(smile, { crossing: 0.5, tilt: side * TILT }, points) ?? points.map(() => failed);
  if (points.length === 1) return [tryOtherContours(smile, points[0], side, quotes[0])];
  let position = 0;
  const left = quotes.filter((quote) => !(quote.error <= smile.tolerance)).length;
  const wanted = quotes.map((quote) => (quote.error <= smile.tolerance ? 0 : 2 * position++ < left ? 1 : 2));
  const halves = [1, 2].map((half) => points.filter((_, k) => wanted[k] === half));
  const again = halves.flatMap((half) => (half.length > 0 ? valueOnSide(smile, half, side) : [])).reverse();
  return quotes.map((quote, k) => (wanted[k] === 0 ? quote : (again.pop() as Quote)));
}

function tryOtherContours(smile: Smile, point: Point, side: number, first: Quote): Quote {
  // For a strike far above the forward, e^{(s − 1)x} magnifies rounding unless the contour crosses near 1.
  const crossing = 1 - 1 / Math.max(2, -moneyness(smile.problem, point));
  let best = first;
  for (const share of [1, -1, 0.25, -0.25, 0]) {
    if (best.error <= smile.tolerance) break;
    const [quote] = integrate(smile, { crossing, tilt: share * side * TILT }, [point]) ?? [best];
    if (quote.error < best.error || Number.isNaN(best.error)) best = quote;
  }
  return best;
}

/** Calls or puts that have the same expiry and the same starting variance. */
export function hestonQuotes(
  problem: Problem,
  model: HestonModel,
  points: readonly Point[],
  tolerance: number,
): Quote[] {
  const [{ expiry, variance }] = points;
  const smile = {
    problem,
    model,
    expiry,
    variance,
    tolerance: Math.min(tolerance, 1e-6 * problem.scale) / 2,
  };
  const capped = inGroups(
    points,
    (point) => sideFor(smile, point),
    (group, side) => valueOnSide(smile, group, side),
  );
  const isCall = problem.payoff === "call";
  return points.map((point, k) =>
    combine(forwardQuote(problem, point, isCall ? 1 : 0, isCall ? 0 : point.strike), -1, capped[k]),
  );
}
