/** What the two kinds of cross-section are given, and what they return. */
import { largestGap, largestOf } from "../../core/arrays.js";
import type { Progress } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import type { Source } from "./ends.js";
import type { RuleSettings } from "./plan.js";
import { type Quadrature, SAFETY, type Spectrum } from "./quadrature.js";
import type { CylinderReport, CylinderSettings } from "./types.js";

/** The most numbers in all the slices together. */
export const MOST_VALUES = 2 ** 24;

/** A problem, checked but for its cross-section and data. */
export interface Task {
  readonly length: number;
  readonly sliceCount: number;
  /** The ends that have data. */
  readonly sources: readonly Source[];
  readonly pole: number;
  readonly tolerance: number;
  readonly rule: RuleSettings;
  readonly settings: CylinderSettings;
  readonly progress: Progress;
}

/** The size of a slice, and the parts of its absolute error. */
export interface Budget {
  scale: number;
  contour: number;
  solves: number;
  grid: number;
}

export interface Solution {
  /** Slice after slice. */
  readonly values: Float64Array;
  readonly budgets: Budget[];
  readonly quadrature: Quadrature;
  readonly coordinates: Pick<CylinderReport, "y" | "z" | "r" | "theta">;
  /** What to say when that part of the error is the largest. */
  readonly advice: { readonly contour: string; readonly grid?: string };
}

/** The part of `values`, which holds `count` slices, that belongs to one. */
export function sliceOf(values: Float64Array, count: number, slice: number): Float64Array {
  const size = values.length / count;
  return values.subarray(slice * size, (slice + 1) * size);
}

/** The largest difference in each of `count` slices. */
export function gapsBetween(a: Float64Array, b: Float64Array, count: number): number[] {
  return Array.from({ length: count }, (_, slice) =>
    largestGap(sliceOf(a, count, slice), sliceOf(b, count, slice)),
  );
}

/** Adds the multiple of the `data` that goes with the resolvents, in every slice. */
export function addDirect(values: Float64Array, data: readonly Float64Array[], { shares }: Quadrature): void {
  for (const [source, datum] of data.entries()) {
    for (const [slice, { direct }] of shares[source].entries()) {
      if (direct === 0) continue;
      for (let k = 0; k < datum.length; k++) values[slice * datum.length + k] += direct * datum[k];
    }
  }
}

/** The budgets of `values`, made from this `data` by solves of relative error `drift`. The grid's part is left at 0. */
export function budgetsOf(
  values: Float64Array,
  count: number,
  data: readonly Float64Array[],
  quadrature: Quadrature,
  drift: number,
): Budget[] {
  const sizes = data.map(largestOf);
  return Array.from({ length: count }, (_, slice) => {
    const total = (part: "gain" | "miss" | "spread"): number =>
      sizes.reduce((sum, size, source) => sum + (size && size * quadrature.shares[source][slice][part]), 0);
    const [foreseen, found] = [total("gain"), largestOf(sliceOf(values, count, slice))];
    const contour = SAFETY * total("miss");
    // Where modes pile up at a point, so do their errors.
    const pile = foreseen > 0 && found - contour > foreseen ? (found - contour) / foreseen : 1;
    return {
      scale: Math.max(foreseen, found),
      contour: pile * contour,
      solves: pile * (quadrature.rounding + 2 * drift) * total("spread"),
      grid: 0,
    };
  });
}

export function errorOf({ contour, solves, grid }: Budget): number {
  return contour + solves + grid;
}

/** Why a contour fell short, if its settings explain that. */
export function blameSettings(
  { method, nodes, decay, wedge }: RuleSettings,
  spectrum: Spectrum,
): string | undefined {
  if (decay !== undefined && -(decay ** 2) < spectrum.edge - 1e-3 * Math.abs(spectrum.edge)) {
    return `settings.decay puts the end of the spectrum at ${brief(-(decay ** 2))}, but it reaches ${brief(spectrum.edge)}; lower decay or leave it out.`;
  }
  if (wedge !== undefined && wedge < spectrum.wedge) {
    return `settings.wedge is ${brief(wedge)}, but the spectrum fills an angle of ${brief(spectrum.wedge)}; raise wedge or leave it out.`;
  }
  if (nodes !== undefined) return `settings.nodes = ${nodes} does not reach it; change it or leave it out.`;
  if (method === "auto" && decay === undefined) return undefined;
  return "This contour does not reach it; leave out settings.method and settings.decay.";
}

export const ROUNDING_ADVICE =
  "Rounding errors, or inexact shifted solves, allow no better; raise settings.tolerance.";
