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
import { Complex } from "../../core/complex.js";
import { kernels } from "../../wasm/kernels.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import { hestonExponent } from "../heston-moments.js";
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

/** s(u) = crossing + i·width·(sinh(u + i·tilt) − i·sin tilt). A positive tilt bends it to the left. */
interface Hyperbola {
  readonly crossing: number;
  readonly tilt: number;
}

/** The options of one expiry and one starting variance. */
interface Smile {
  readonly problem: Problem;
  readonly model: HestonModel;
  readonly expiry: number;
  readonly variance: number;
  readonly tolerance: number;
}

/** Midway between the line and the angle π/4 at which a Gaussian stops decaying. */
const TILT = Math.PI / 8;
const FIRST_STEP = 0.09;
const MOST_HALVINGS = 5;
const LAST_PARAMETER = 100;
/** A contour is given up if the integrand grows by more than e to this power along it. */
const MOST_GROWTH = 12;
/** The log of the share of the spot at which the integrand is cut off. */
const LOG_NEGLIGIBLE = -34;
/** A node is s, log M(s), and the weights of the value and of four derivatives. */
const NODE_DOUBLES = 14;
/** For each strike the kernel keeps those five sums, and a bound on their rounding. */
const SUM_DOUBLES = 6;

/** Appends the node at parameter `u`. Returns Re s, and the log of the size of gamma's integrand at x = 0. */
function addNode(smile: Smile, { crossing, tilt }: Hyperbola, u: number, nodes: number[]): [number, number] {
  const { model, expiry, variance } = smile;
  const width = 2 * Math.min(crossing, 1 - crossing);
  const grown = Math.exp(u);
  const [cosh, sinh] = [(grown + 1 / grown) / 2, (grown - 1 / grown) / 2];
  const [along, across] = [width * Math.cos(tilt), width * Math.sin(tilt)];
  const s = new Complex(crossing - across * (cosh - 1), along * sinh);
  const { level, slope, slopeRate } = hestonExponent(model, s, expiry);
  const exponent = slope.mul(variance).add(level);
  // s′(u)/(πi), the weight of a contour rule, which is also that of the density.
  const density = new Complex(along * cosh, across * sinh).mul((u === 0 ? 0.5 : 1) / Math.PI);
  const bySpot = density.div(new Complex(1 - s.re, -s.im));
  const value = bySpot.div(s);
  const byTime = value.mul(slope.mul(model.kappa * model.theta).add(slopeRate.mul(variance)));
  const byVariance = value.mul(slope);
  nodes.push(s.re, s.im, exponent.re, exponent.im, value.re, value.im, bySpot.re, bySpot.im);
  nodes.push(density.re, density.im, byTime.re, byTime.im, byVariance.re, byVariance.im);
  return [s.re, exponent.re + u];
}

/**
 * Walks along the contour until the integrand is negligible for every x in [low, high]. Returns the nodes
 * at even and at odd steps, or nothing if the integrand grows instead.
 */
function walk(smile: Smile, contour: Hyperbola, low: number, high: number): number[][] | undefined {
  const nodes: number[][] = [[], []];
  let start = 0;
  for (let k = 0, quiet = 0; quiet < 2; k++) {
    const u = k * FIRST_STEP;
    const [re, logSize] = addNode(smile, contour, u, nodes[k % 2]);
    const size = logSize + (re - 1) * (re > 1 ? high : low);
    if (k === 0) start = Math.max(0, size);
    // Gamma's integrand exceeds the price's by |s|², and need not decay where the density is infinite.
    if (!(size - 2 * u < start + MOST_GROWTH)) return undefined;
    if (u > LAST_PARAMETER) return size - 2 * u < LOG_NEGLIGIBLE ? nodes : undefined;
    quiet = size < LOG_NEGLIGIBLE ? quiet + 1 : 0;
  }
  return nodes;
}

/** The trapezoidal rule, with its step halved until two rules agree for every strike. */
function integrate(smile: Smile, contour: Hyperbola, points: readonly Point[]): Quote[] | undefined {
  const xs = points.map((point) => moneyness(smile.problem, point));
  const low = xs.reduce((a, b) => Math.min(a, b));
  const high = xs.reduce((a, b) => Math.max(a, b));
  const first = walk(smile, contour, low, high);
  if (first === undefined) return undefined;
  return withScratch((scratch) => {
    const [moneynesses, sums] = [scratch.copyIn(xs), scratch.zeros(SUM_DOUBLES * (xs.length + 1))];
    const add = (nodes: number[]): Float64Array => {
      kernels().addStrikeSums(
        scratch.copyIn(nodes),
        nodes.length / NODE_DOUBLES,
        moneynesses,
        xs.length,
        sums,
      );
      return readDoubles(sums, SUM_DOUBLES * xs.length);
    };
    let [coarse, fine] = [add(first[0]), add(first[1])];
    let intervals = (first[0].length + first[1].length) / NODE_DOUBLES - 1;
    for (let halvings = 0, step = FIRST_STEP; ; halvings++, step /= 2, intervals *= 2) {
      const quotes = points.map((point, k) => quoteOf(smile, point, step, fine, coarse, SUM_DOUBLES * k));
      const floor = (k: number): number => 4 * roundingOf(smile, points[k], step, fine, SUM_DOUBLES * k);
      const settled = quotes.every(({ error }, k) => error <= smile.tolerance || error <= floor(k));
      if (settled || halvings === MOST_HALVINGS) return quotes;
      const nodes: number[] = [];
      for (let k = 0; k < intervals; k++) addNode(smile, contour, (k + 0.5) * step, nodes);
      [coarse, fine] = [fine, add(nodes)];
    }
  });
}

function stockOf({ problem, expiry }: Smile, point: Point): number {
  return point.spot * Math.exp(-problem.dividend * expiry);
}

function roundingOf(smile: Smile, point: Point, step: number, sums: Float64Array, at: number): number {
  return stockOf(smile, point) * (4 * Number.EPSILON * step * sums[at + 5] + Math.exp(LOG_NEGLIGIBLE));
}

/** The value of min(S, strike), from the sums at `step` and at twice that. */
function quoteOf(
  smile: Smile,
  point: Point,
  step: number,
  fine: Float64Array,
  coarse: Float64Array,
  at: number,
): Quote {
  const { rate, dividend } = smile.problem;
  const unit = stockOf(smile, point) * step;
  const [price, slope] = [unit * fine[at], unit * fine[at + 1]];
  // Two rules may agree on one sum by chance, but hardly on that and its derivative too.
  const change = Math.max(
    Math.abs(fine[at] - 2 * coarse[at]),
    Math.abs(fine[at + 3] - 2 * coarse[at + 3]) * smile.expiry,
  );
  return {
    price,
    delta: slope / point.spot,
    gamma: (-unit * fine[at + 2]) / point.spot / point.spot,
    theta: rate * price - (rate - dividend) * slope - unit * fine[at + 3],
    vega: 2 * Math.sqrt(smile.variance) * unit * fine[at + 4],
    error: unit * change + roundingOf(smile, point, step, fine, at),
  };
}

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
