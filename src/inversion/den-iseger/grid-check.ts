/**
 * The errors of values on a lattice. A second computation, with another rule on another line, gives an error
 * at every time. It shares a blindness to fast oscillation and strong growth, so the automatic method is
 * asked at a sample of the times, and has a veto.
 */
import { fastLength } from "../../linalg/fft/complex.js";
import type { Estimate } from "../automatic/estimate.js";
import { explain, type Trouble } from "../automatic/trouble.js";
import type { Scheme } from "./algorithms.js";

/** Troubles of the automatic method that neither computation on the lattice would notice. */
const UNSEEN: readonly Trouble[] = ["resonance", "crowded", "faint-growth"];

/** The error is taken to be this many times the difference, as the second computation has errors too. */
export const SAFETY = 10;

export function timesOf({ first, stride, count, step }: Scheme): Float64Array {
  return new Float64Array(count).map((_, j) => (first + j * stride) * step);
}

function isLocal({ algorithm }: Scheme): boolean {
  return algorithm === "robust" || algorithm === "filter";
}

/** A better scheme for the same times that shares no node with `scheme`. `shift` is its abscissa. */
export function secondScheme(scheme: Scheme, shift: number): Scheme {
  const { first, stride, count, nodes, width, periods, step } = scheme;
  const better = {
    ...scheme,
    algorithm: "complex" as const,
    nodes: Math.max(16, nodes + Math.min(nodes, 32)),
  };
  // Periods with no common factor: no part of a two-sided f can alias onto the same time in both.
  if (first < 0) return { ...better, length: 2 * scheme.length + 1 };
  const length = fastLength(Math.max(10 * (first + stride * count), 1.1 * scheme.length));
  const line = { length, damping: 46 / length + shift * step };
  if (!isLocal(scheme)) return { ...better, ...line };
  const narrower = Math.min(0.08, 0.7 * width);
  return {
    ...scheme,
    ...line,
    algorithm: "filter",
    width: narrower,
    periods: periods + Math.ceil(1.41 / narrower),
  };
}

/** The errors that the difference between two computations implies. f is as large as `sizes` near the values. */
export function errorsFrom(
  values: Float64Array,
  second: Float64Array,
  scheme: Scheme,
  sizes: Float64Array,
): Float64Array {
  const gaps = values.map((value, j) => Math.abs(value - second[j]));
  // Where errors spread along the lattice, a neighbour stands in for a difference that vanishes by chance.
  const reach = isLocal(scheme) ? 0 : 1;
  const size = sizes.reduce((most, y, j) => Math.max(most, y / growthAt(scheme, j) || 0), 0);
  return gaps.map((gap, j) => {
    const largest = Math.max(gap, gaps[Math.max(j - reach, Math.min(j, 1))], gaps[j + reach] ?? 0);
    const error = SAFETY * (largest + Number.EPSILON * size * growthAt(scheme, j));
    return Number.isNaN(error) ? Infinity : error;
  });
}

function growthAt({ first, stride, damping }: Scheme, j: number): number {
  return Math.exp(damping * (first + j * stride));
}

/** The first 128 places, then about 44 to each octave, and the last. */
export function placesToProbe(count: number): number[] {
  const places = [];
  for (let j = 0; j < count - 1; j += Math.max(1, j >> 6)) places.push(j);
  return [...places, count - 1];
}

/**
 * Raises the `errors` around each place where the automatic method's `probes` disagree or see trouble, and
 * returns its own reason for such trouble. With `jumps`, a train of poles is expected and every probe may sit
 * on a corner, where its estimate is rough.
 */
export function applyVeto(
  values: Float64Array,
  errors: Float64Array,
  places: readonly number[],
  probes: readonly Estimate[],
  { allowed, jumps }: { allowed: number; jumps: boolean },
): string | undefined {
  let reason: string | undefined;
  places.forEach((place, k) => {
    const { value, error, trouble } = probes[k];
    if (jumps && trouble === "crowded") return;
    const distance = Math.abs(values[place] - value);
    const isBlind = !(error < Infinity) || (error > allowed && UNSEEN.includes(trouble));
    if (!isBlind && distance <= errors[place] + (jumps ? 10 : 1) * error) return;
    if (isBlind && trouble !== "unbounded")
      reason = `the value could not be confirmed, as ${explain(trouble)}`;
    const raised = distance + error < Infinity ? 2 * distance + error : Infinity;
    for (let j = (places[k - 1] ?? -1) + 1; j < (places[k + 1] ?? errors.length); j++) {
      errors[j] = Math.max(errors[j], raised);
    }
  });
  return reason;
}
