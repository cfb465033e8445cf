/** One real f on a lattice, with its errors: what the grids in one and in two variables share. */
import type { Report } from "../../core/result.js";
import type { Transform } from "../../formula/transform.js";
import type { Automatic } from "../automatic/automatic.js";
import { latticeValues, type Scheme } from "./algorithms.js";
import { applyVeto, errorsFrom, placesToProbe, secondScheme } from "./grid-check.js";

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

/** The largest magnitude among the values that are not NaN. */
export function largestKnown(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  return largest;
}

export function reportOn(
  { values, errors, scale }: Column,
  warnings: string[],
  evaluations: number,
): GridValues {
  const [error, converged] = [largestKnown(errors), warnings.length === 0];
  return { values, errors, scale, evaluations, error, converged, method: "den-iseger", warnings };
}

export function unchecked(values: Float64Array): Column {
  return { values, errors: values.map(() => Infinity), scale: largestKnown(values) };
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
    const scale = largestKnown(first < 0 ? values : probes.map((probe) => probe.scale));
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
  return largestKnown(shifted.errors) < largestKnown(plain.errors) ? shifted : plain;
}
