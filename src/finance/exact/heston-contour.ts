/** The trapezoidal rule on one hyperbola, for the integral that heston-inversion.ts states. */
import { Complex } from "../../core/complex.js";
import { kernels } from "../../wasm/kernels.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import { hestonExponent } from "../heston-moments.js";
import { moneyness, type Point, type Problem, type Quote } from "../problem.js";
import type { HestonModel } from "../types.js";

/** s(u) = crossing + i·width·(sinh(u + i·tilt) − i·sin tilt). A positive tilt bends it to the left. */
interface Hyperbola {
  readonly crossing: number;
  readonly tilt: number;
}

/** The options of one expiry and one starting variance. */
export interface Smile {
  readonly problem: Problem;
  readonly model: HestonModel;
  readonly expiry: number;
  readonly variance: number;
  readonly tolerance: number;
}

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
export function integrate(smile: Smile, contour: Hyperbola, points: readonly Point[]): Quote[] | undefined {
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
