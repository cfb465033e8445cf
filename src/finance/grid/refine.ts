/** Refines the grid until successive solutions agree. */
import type { Progress } from "../../core/progress.js";
import { rangeOf } from "../lists.js";
import { localLength } from "./axis.js";
import type { Claim, Probe, Reading } from "./claim.js";
import { type Layout, layoutOf, placeOf } from "./layout.js";
import { type Grid, gridOf, solveOn } from "./level.js";

/** The ratio of successive steps. At sixth order it cuts the error 7.5 times. */
const REFINEMENT = 1.4;
const BEST_RATIO = REFINEMENT ** -6;
/** Changes that have twice fallen below this share of the one before show a steady order. */
const STEADY_RATIO = 1 / 3;
/** Below this many nodes one more grid is cheap, so a steady order is not relied on. */
const LARGE_GRID = 8000;
/** Refinement is given up after this many grids that do not lower the error. */
const MOST_STALLS = 4;
/** The relative change of volatility from which a barrier option's vega is found. */
const VEGA_BUMP = 2 ** -8;

/** The solution on one grid. */
interface Level {
  readonly grid: Grid;
  readonly readings: Reading[];
  /** For each probe, the distances between the solutions on the last grids, latest first. */
  readonly changes: number[][];
  /** The largest ratio of an error to what is allowed. */
  readonly excess: number;
}

/**
 * How much two solutions differ near a probe. The slopes count too, over a share of the local length, since
 * the values alone may cross just there.
 */
function change(layout: Layout, probe: Probe, a: Reading, b: Reading): number {
  const length = localLength(layout.spot.features, placeOf(layout, probe).onAxis);
  const byVariance = (Math.sqrt(probe.variance) / 2) * (a.vega - b.vega);
  return Math.hypot(a.value - b.value, (length * (a.slope - b.slope)) / 4, byVariance / 4);
}

/**
 * The error of the last solution, from the changes that led to it, latest first. It is twice the geometric series
 * that they begin, but no change is believed to have fallen faster than the order allows. Until the order has
 * shown itself steady, the error is at least the last change.
 */
function errorFrom([latest, earlier, earliest = 0]: readonly number[]): number {
  if (earlier === undefined) return Infinity;
  const series = (ratio: number): number => (2 * ratio) / (1 - ratio);
  const slowest = Math.max(latest / earlier, earlier / earliest, BEST_RATIO);
  if (slowest < STEADY_RATIO) return Math.max(latest, BEST_RATIO * earlier) * series(slowest);
  return Math.max(earlier / 6, latest * Math.max(1, series(Math.min(latest / earlier || 0, 0.8))));
}

function levelOn(
  grid: Grid,
  claim: Claim,
  layout: Layout,
  before: Level | undefined,
  tick: () => void,
): Level {
  const { probes } = claim;
  const solved = solveOn(grid, claim, layout, 1, tick);
  const remembered = grid.initial.length < LARGE_GRID ? 1 : 2;
  const changes = solved.map((reading, k) =>
    before
      ? [change(layout, probes[k], before.readings[k], reading), ...before.changes[k].slice(0, remembered)]
      : [],
  );
  // Grids in one variable are cheap enough for a wider margin.
  const safety = layout.variance ? 1.5 : 3;
  let excess = 0;
  const readings = solved.map((reading, k) => {
    const floor = layout.floor(probes[k]);
    const ofGrid = safety * errorFrom(changes[k]);
    const reducible = Number.isNaN(ofGrid + reading.error) ? Infinity : ofGrid + reading.error;
    // There is no use in refining far below an error that no grid removes.
    const target = floor < probes[k].allowed ? probes[k].allowed - floor : floor;
    excess = Math.max(excess, reducible < Infinity ? reducible / target : Infinity);
    return { ...reading, error: reducible + floor };
  });
  return { grid, readings, changes, excess };
}

/** Without a barrier vega is σT·S²·gamma. With one it takes two more solves on the same grid. */
function withVega({ grid, readings }: Level, claim: Claim, layout: Layout, tick: () => void): Reading[] {
  const { model, probes } = claim;
  if (model.name === "heston" || model.volatility === 0) return readings;
  if (layout.wall === undefined) {
    return readings.map((r, k) => ({ ...r, vega: model.volatility * probes[k].expiry * (r.bend - r.slope) }));
  }
  const [less, more] = [1 - VEGA_BUMP, 1 + VEGA_BUMP].map((factor) =>
    solveOn(grid, claim, layout, factor, tick),
  );
  return readings.map((r, k) => ({
    ...r,
    vega: (more[k].value - less[k].value) / (2 * VEGA_BUMP * model.volatility),
  }));
}

/** A step from which three grids are likely to be enough. */
function firstStep({ probes }: Claim, layout: Layout): number {
  const [allowed] = rangeOf(probes, (probe) => probe.allowed);
  return Math.max(0.2, Math.min(layout.variance ? 0.5 : 0.3, 2.1 * allowed ** (1 / 6)));
}

function constantReadings({ probes }: Claim, value: number, error: number): Reading[] {
  return probes.map(() => ({ value, slope: value, bend: value, byExpiry: value, vega: value, error }));
}

/** The expected payoff at each probe, with an error that covers the domain, the grid and time integration. */
export function solveClaim(claim: Claim, progress: Progress): Reading[] {
  const layout = layoutOf(claim);
  if (typeof layout === "number") return constantReadings(claim, 0, layout);
  let [best, last]: (Level | undefined)[] = [];
  let done = 0;
  const tick = (): void => progress(done);
  for (let step = firstStep(claim, layout), stalls = 0; stalls < MOST_STALLS; step /= REFINEMENT) {
    const grid = gridOf(claim, layout, step);
    if (grid === undefined) break;
    last = levelOn(grid, claim, layout, last, tick);
    stalls = best === undefined || last.excess < best.excess ? 0 : stalls + 1;
    if (best === undefined || last.excess <= best.excess) best = last;
    if (last.excess <= 1) break;
    done += (1 - done) / 5;
  }
  return best ? withVega(best, claim, layout, tick) : constantReadings(claim, Number.NaN, Infinity);
}
