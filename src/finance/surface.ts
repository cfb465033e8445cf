/** The solution over spot and variance: more points for the same solve. */
import { flag, invalid, knownKeys, nonNegative, positive, withinLimit } from "../core/checks.js";
import { checkList, MOST_POINTS } from "./lists.js";
import { totalVariance } from "./models.js";
import type { Point, Problem, Quote } from "./problem.js";
import type { PriceSettings, PriceSurface } from "./types.js";

export type Axes = Pick<PriceSurface, "spots" | "variances">;

const SPOT_COUNT = 101;
const VARIANCE_COUNT = 21;

function evenlySpaced(low: number, high: number, count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, k) => {
    const share = k / (count - 1);
    return low * (1 - share) + high * share;
  });
}

/** Three deviations around the spot and the strike, but no more than a factor e, and not past a knock-out. */
function defaultSpots({ model, barrier }: Problem, { spot, strike, variance, expiry }: Point): Float64Array {
  const margin = Math.exp(Math.min(1, 3 * Math.sqrt(totalVariance(model, variance, expiry)) || 0.5));
  let [low, high] = [Math.min(spot, strike) / margin, Math.max(spot, strike) * margin];
  if (barrier !== undefined && !barrier.knocksIn && low < barrier.level && barrier.level < high) {
    if (barrier.side > 0) low = barrier.level;
    else high = barrier.level;
  }
  return evenlySpaced(low, high, SPOT_COUNT);
}

/** The axes that `settings.surface` asks for, if any. */
export function checkAxes(
  surface: PriceSettings["surface"],
  problem: Problem,
  isBatch: boolean,
): Axes | undefined {
  if (typeof surface !== "object" && !flag("settings.surface", surface, false)) return undefined;
  if (isBatch) throw invalid("settings.surface", "left out when there are many strikes or expiries", surface);
  const { model, points } = problem;
  const keys = model.name === "heston" ? ["spots", "variances"] : ["spots"];
  const given = typeof surface === "object" ? knownKeys("settings.surface", surface, keys) : {};
  const spots =
    given.spots === undefined
      ? defaultSpots(problem, points[0])
      : Float64Array.from(checkList("settings.surface.spots", given.spots, positive));
  if (model.name !== "heston") return { spots };
  const typical = Math.max(model.v0, model.theta) || 0.04;
  const variances =
    given.variances === undefined
      ? evenlySpaced(typical / 4, (11 * typical) / 4, VARIANCE_COUNT)
      : Float64Array.from(checkList("settings.surface.variances", given.variances, nonNegative));
  withinLimit("the number of points of settings.surface", spots.length * variances.length, MOST_POINTS);
  return { spots, variances };
}

/** The points of the surface for the option at `point`, spot fastest. */
export function surfacePoints({ spots, variances }: Axes, point: Point): Point[] {
  return [...(variances ?? [0])].flatMap((variance) =>
    [...spots].map((spot) => ({ ...point, spot, variance })),
  );
}

/** One field of every quote. */
export function column(quotes: readonly Quote[], field: keyof Quote): Float64Array {
  const values = new Float64Array(quotes.length);
  for (let k = 0; k < values.length; k++) values[k] = quotes[k][field];
  return values;
}

export function largestError(quotes: readonly Quote[]): number {
  return quotes.reduce((largest, { error }) => Math.max(largest, error), 0);
}

export function surfaceOf(axes: Axes, quotes: readonly Quote[]): PriceSurface {
  return {
    ...axes,
    prices: column(quotes, "price"),
    deltas: column(quotes, "delta"),
    gammas: column(quotes, "gamma"),
    error: largestError(quotes),
  };
}
