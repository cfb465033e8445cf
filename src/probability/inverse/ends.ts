/** The ends of a law's support, from the rate at which ln M grows along the real axis. */
import type { Side } from "../estimate.js";
import { extrapolate, type Limit } from "../limit.js";
import type { Subject } from "./subject.js";
import type { Tilts } from "./tilts.js";

/** A walk that gets this many spreads⁻¹ out, or to moments this large, is taken to meet no singularity. */
const FAR = 1e3;
const LARGE_LOG = 300;

/** The end on one side: ±Infinity if there is none, and with error Infinity if M cannot be followed. */
export function endOf(subject: Subject, side: Side, tilts: Tilts): Limit {
  const { moments, spread, isLattice } = subject;
  const none = { value: side * Infinity, error: 0 };
  if (side > 0 || subject.low === -Infinity) {
    if (!tilts.at(0)) return { ...none, error: Infinity };
    if (!goesFar(tilts, spread)) return none;
  }
  if (isLattice) return lastPoint(subject, side);

  const logs: number[] = [];
  const first = (side * 0.25) / spread;
  for (let k = 0; k < 40; k++) {
    const log = moments.logAt(first * 2 ** k);
    if (!(Math.abs(log) < 1e8)) break;
    logs.push(log);
  }
  if (!isConvex(logs)) return none;
  // Near an end b, ln M(c) = b·c − p·ln c + a + …, and this difference removes p and a.
  const slopes = logs.slice(2).map((log, k) => (log - 2 * logs[k + 1] + logs[k]) / (first * 2 ** k));
  const last = slopes.length - 1;
  const change = Math.abs(slopes[last] - slopes[last - 1]);
  const noise = 64 * Number.EPSILON * (Math.abs(slopes[last]) + spread);
  const isSettling = change <= noise || change < 0.95 * Math.abs(slopes[last - 1] - slopes[last - 2]);
  if (!isSettling) return none;
  const aitken = extrapolate(slopes, last, noise);
  const { value, error } = aitken.error < change ? aitken : { value: slopes[last], error: change + noise };

  return error < 0.1 * spread ? { value: simplest(value, error), error } : none;
}

function goesFar(tilts: Tilts, spread: number): boolean {
  for (let k = 0, tilt = tilts.at(0); tilt; tilt = tilts.at(++k)) {
    if (Math.abs(tilt.c) * spread > FAR || Math.abs(tilt.logMoment) > LARGE_LOG) return true;
  }
  return false;
}

/** Whether values at doubling distances lie on a convex curve, as ln M does until it has passed a singularity. */
function isConvex(logs: readonly number[]): boolean {
  return logs.slice(2).every((log, k) => log - 3 * logs[k + 1] + 2 * logs[k] > -1e-6 * (1 + Math.abs(log)));
}

/** On a lattice the slope of ln M nears the last point exponentially, so it is read as far out as M can be had. */
function lastPoint({ moments }: Subject, side: Side): Limit {
  let far = side * 500;
  const isClean = (c: number): boolean => {
    const log = moments.logAt(c);
    const [fine, coarse] = [1e-6, 1e-3].map((step) => (moments.logAt(c + step) - log) / step);
    return Math.abs(log) < 1e9 && Math.abs(fine - coarse) < 1e-3 * (1 + Math.abs(coarse));
  };
  while (Math.abs(far) > 1e-3 && !(isClean(far) && isClean(0.9 * far))) far /= 1.2;
  const step = far / 10;
  const logs = [5, 6, 7, 8, 9, 10].map((k) => moments.logAt(k * step));
  const slopes = logs.slice(1).map((log, k) => (log - logs[k]) / step);
  const { value, error } = extrapolate(slopes, 4, 1e-6);
  // Past a singularity M may settle too, but not as steeply as it rose before.
  const doubling = Array.from({ length: 40 }, (_, k) => moments.logAt(far * 2 ** (k - 39)));
  const isRising = slopes.slice(1).every((slope, k) => side * (slope - slopes[k]) > -1e-4);
  const isSettled =
    isRising &&
    isConvex(doubling.filter((log) => Math.abs(log) > 1e-3)) &&
    error < 0.25 &&
    Math.abs(slopes[4] - slopes[3]) <= Math.abs(slopes[3] - slopes[2]) + 1e-6;
  return { value: isSettled ? Math.round(value) + 0 : side * Infinity, error: 0 };
}

/** The number with the fewest decimal digits within `error` of `value`. */
function simplest(value: number, error: number): number {
  if (Math.abs(value) <= error) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= error) return rounded;
  }
  return value;
}
