import { withinLimit } from "../../core/checks.js";
import type { Complex, ComplexLike } from "../../core/complex.js";
import { progressOf } from "../../core/progress.js";
import { deliver } from "../../core/result.js";
import type { TransformInput } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { Automatic } from "../automatic/automatic.js";
import { meets } from "../automatic/estimate.js";
import { warningAt } from "../automatic/trouble.js";
import { readControls } from "../controls.js";
import { counted } from "../counted.js";
import { interleave, RealParts } from "../real-parts.js";
import { costOf, latticeValues, type Scheme } from "./algorithms.js";
import {
  type Column,
  checkedColumn,
  type GridValues,
  largestKnown,
  MOST_EVALUATIONS,
  NOT_FINITE,
  reportOn,
  UNCHECKED_GRID,
  unchecked,
} from "./column.js";
import { readDelayed, separateDelays } from "./delays.js";
import { secondScheme, timesOf } from "./grid-check.js";
import { checkGridKeys, type GridSettings, readScheme, type TimeGrid } from "./grid-settings.js";

/** F(s), or all its `components`. z = exp(−s·step) is passed only with `jumps`. */
type GridCallback = (s: Complex, z: Complex) => ComplexLike | number | ArrayLike<ComplexLike | number>;

/** f at equally spaced times. */
export interface GridInversion extends GridValues {
  /** The times, ascending. */
  times: Float64Array;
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

function warningsOn(whole: Column, times: Float64Array, scheme: Scheme, tolerance: number): string[] {
  const { values, errors, scale, reason } = whole;
  const width = errors.length / times.length;
  const errorAt = (k: number): number => largestKnown(errors.subarray(k * width, (k + 1) * width));
  const missed = times.filter((_, k) => !meets({ error: errorAt(k), scale }, tolerance));
  if (missed.length === 0) return [];
  const cause = reason ?? (values.every(Number.isFinite) ? causeFor(scheme) : NOT_FINITE);
  return [warningAt(cause, missed[0], missed.length)];
}

function join(columns: readonly Column[], parts: RealParts): Column {
  const errors = columns.map((column) => column.errors);
  const ofPair = (j: number): Float64Array =>
    errors[j].map((error, k) => Math.hypot(error, errors[j + 1][k]));
  return {
    values: interleave(parts.cartesian(columns.map((column) => column.values))),
    errors: interleave(parts.isComplex ? errors.flatMap((_, j) => (j % 2 ? [] : [ofPair(j)])) : errors),
    scale: largestKnown(columns.map((column) => column.scale)),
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
