import { withinLimit } from "../../core/checks.js";
import type { Complex, ComplexLike } from "../../core/complex.js";
import { progressOf } from "../../core/progress.js";
import { deliver, type Report } from "../../core/result.js";
import type { TransformInput } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { Automatic } from "../automatic/automatic.js";
import { meets } from "../automatic/estimate.js";
import { warningAt } from "../automatic/trouble.js";
import { readControls } from "../controls.js";
import { counted } from "../counted.js";
import { interleave, RealParts } from "../real-parts.js";
import { costOf, latticeValues, type Scheme } from "./algorithms.js";
import { readDelayed, separateDelays } from "./delays.js";
import { applyVeto, errorsFrom, placesToProbe, secondScheme, timesOf } from "./grid-check.js";
import { checkGridKeys, type GridSettings, readScheme, type TimeGrid } from "./grid-settings.js";

/** F(s), or all its `components`. z = exp(−s·step) is passed only with `jumps`. */
type GridCallback = (s: Complex, z: Complex) => ComplexLike | number | ArrayLike<ComplexLike | number>;

/** f on a grid. `error` is the largest, and `converged` holds for all values or is false. */
export interface GridValues extends Report {
  /** f at each point; for a vector, its components at each point. Complex values are interleaved. */
  values: Float64Array;
  /** The absolute error of each value, real or complex. */
  errors: Float64Array;
  /** The size of f over the whole grid, which `tolerance` is relative to. */
  scale: number;
  /** The values of F that this call took. */
  evaluations: number;
}

/** f at equally spaced times. */
export interface GridInversion extends GridValues {
  /** The times, ascending. */
  times: Float64Array;
}

/** One real f on a lattice. `reason` is the automatic method's, if it could not confirm a value. */
export interface Column {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  readonly scale: number;
  readonly reason?: string | undefined;
}

/** The most values of F in one computation. */
export const MOST_EVALUATIONS: number = 2 ** 30;

export const UNCHECKED_GRID: string =
  "The result is unchecked, and has no estimate of its error. Leave out check: false for one that can be trusted.";

export const NOT_FINITE: string =
  "the sums are NaN or infinite: F is not finite on the line, or f overflows. Check F and abscissa";

export function largestOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  return largest;
}

/**
 * Finds f on a whole grid of times by den Iseger's method: about 64 values of F for each time, and one FFT.
 *
 * @param transform A formula in s, a callback, or an array of them. With `jumps`, a function of s and z.
 * @example
 * invertGrid("1/(s^2+1)", { step: 0.1, count: 100 }).values[10]; // sin 1
 * @see den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006).
 */
export function invertGrid(
  transform: string | number | GridCallback | readonly TransformInput[],
  grid: TimeGrid,
  settings: GridSettings = {},
): GridInversion {
  checkGridKeys(settings);
  const scheme = readScheme(grid, settings);
  const { tolerance, isChecked, strict } = readControls(settings);
  const progress = progressOf(settings);
  const read = scheme.jumps
    ? (): Transform => readDelayed(transform, settings.params, scheme.step)
    : undefined;
  const parts = new RealParts(transform, settings, read);
  const cost = withinLimit(
    "the number of evaluations",
    parts.transforms.length * costOf(scheme),
    MOST_EVALUATIONS,
  );
  const planned = cost + (isChecked ? parts.transforms.length * costOf(secondScheme(scheme, 0)) : 0);

  let done = 0;
  const columns = parts.transforms.map((part): Column => {
    const sampled = counted(scheme.jumps ? separateDelays(part, scheme.step) : part, (count) => {
      parts.spend(part, count);
      progress(done / planned);
      done += count;
    });
    if (!isChecked) return unchecked(latticeValues(sampled, scheme));
    const automatic = new Automatic(part, tolerance);
    const column = checkedColumn(sampled, automatic, scheme, settings.abscissa, tolerance);
    parts.spend(part, automatic.evaluations);
    return column;
  });
  progress(1);

  const times = timesOf(scheme);
  const whole = join(columns, parts);
  const warnings = isChecked ? warningsOn(whole, times, scheme, tolerance) : [UNCHECKED_GRID];
  return deliver({ times, ...reportOn(whole, warnings, parts.evaluations) }, strict);
}

export function reportOn(
  { values, errors, scale }: Column,
  warnings: string[],
  evaluations: number,
): GridValues {
  const [error, converged] = [largestOf(errors), warnings.length === 0];
  return { values, errors, scale, evaluations, error, converged, method: "den-iseger", warnings };
}

function warningsOn(whole: Column, times: Float64Array, scheme: Scheme, tolerance: number): string[] {
  const { values, errors, scale, reason } = whole;
  const width = errors.length / times.length;
  const errorAt = (k: number): number => largestOf(errors.subarray(k * width, (k + 1) * width));
  const missed = times.filter((_, k) => !meets({ error: errorAt(k), scale }, tolerance));
  if (missed.length === 0) return [];
  const cause = reason ?? (values.every(Number.isFinite) ? causeFor(scheme) : NOT_FINITE);
  return [warningAt(cause, missed[0], missed.length)];
}

export function unchecked(values: Float64Array): Column {
  return { values, errors: values.map(() => Infinity), scale: largestOf(values) };
}

/** The values of `scheme` and their errors. With no `abscissa`, the line moves right of any growth found. */
export function checkedColumn(
  transform: Transform,
  automatic: Automatic,
  scheme: Scheme,
  abscissa: number | undefined,
  tolerance: number,
): Column {
  const { first, stride, count, step, damping } = scheme;
  const places = first < 0 ? [] : placesToProbe(count);
  const probes = automatic.at(
    places.map((j) => (first + j * stride) * step),
    Infinity,
  );
  const columnAt = (shift: number): Column => {
    const shifted = { ...scheme, damping: damping + shift * step };
    const values = latticeValues(transform, shifted);
    const second = latticeValues(transform, secondScheme(shifted, abscissa ?? shift));
    const sizes = values.map(Math.abs);
    // The automatic method's scale does not fall with f, so it is no guide to a line left of the axis.
    if (shifted.damping > 0) for (const [k, place] of places.entries()) sizes[place] = probes[k].scale;
    const errors = errorsFrom(values, second, shifted, sizes);
    const scale = largestOf(first < 0 ? values : probes.map((probe) => probe.scale));
    return {
      values,
      errors,
      scale,
      reason: applyVeto(values, errors, places, probes, { allowed: tolerance * scale, jumps: scheme.jumps }),
    };
  };
  const plain = columnAt(0);
  const growth = abscissa === undefined ? (probes.at(-1)?.growth ?? 0) : 0;
  // The growth is only a bound, and a line too far right loses digits.
  const shifted = growth > 0 ? columnAt(growth) : plain;
  return largestOf(shifted.errors) < largestOf(plain.errors) ? shifted : plain;
}

function join(columns: readonly Column[], parts: RealParts): Column {
  const errors = columns.map((column) => column.errors);
  const ofPair = (j: number): Float64Array =>
    errors[j].map((error, k) => Math.hypot(error, errors[j + 1][k]));
  return {
    values: interleave(parts.cartesian(columns.map((column) => column.values))),
    errors: interleave(parts.isComplex ? errors.flatMap((_, j) => (j % 2 ? [] : [ofPair(j)])) : errors),
    scale: largestOf(columns.map((column) => column.scale)),
    reason: columns.find((column) => column.reason)?.reason,
  };
}

function causeFor({ algorithm, first }: Scheme): string {
  const missed = "a second computation or the automatic method differs by more than the tolerance";
  if (first < 0) {
    return `${missed}. If f has not died away over the period, raise oversampling; else take a smaller step or more nodes`;
  }
  if (algorithm === "robust" || algorithm === "filter") {
    return `${missed}: f is not smooth within a step of this time, or oscillates too fast. Take a smaller step`;
  }
  return (
    `${missed}. If f changes much in one step, take a smaller step or more nodes. If it is not smooth, set ` +
    'jumps or singularities, or use the algorithm "filter". If it grows, check abscissa'
  );
}
