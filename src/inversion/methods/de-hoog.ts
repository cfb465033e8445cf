/**
 * The Fourier series as a continued fraction, from the quotient-difference algorithm, with an estimate of its
 * remainder. The table takes O(M²) time once, and each time O(M).
 *
 * @see de Hoog, Knight and Stokes, "An improved method for numerical inversion of Laplace transforms" (1982).
 */
import { flag } from "../../core/checks.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Series, type SeriesSettings, SeriesSolver, type Summation } from "./fourier-series.js";
import type { Method, Solver, Subject } from "./method.js";

/** The settings of de Hoog, Knight and Stokes's method. */
export interface DeHoogSettings extends SeriesSettings {
  method: "de-hoog";
  /** Whether to estimate the remainder of the continued fraction. Default true. */
  remainder?: boolean | undefined;
}

/** The change from the two orders below was under the true error by up to this factor in trials. */
const SAFETY = 10;

/** Whether the series has converged by itself, where the table would divide by terms that underflow. */
function hasDecayed({ re, im, count }: Series): boolean {
  const heap = heapDoubles();
  const size = (k: number): number => Math.abs(heap[re / 8 + k]) + Math.abs(heap[im / 8 + k]);
  return size(count - 1) + size(count - 2) < 1e-18;
}

function continuedFraction(hasRemainder: boolean): Summation {
  return {
    sum(scratch, series, angles, count, errors): void {
      const { re, im } = series;
      const head = hasDecayed(series) ? series.count - 1 : series.head;
      const most = series.count - 1 - head;
      const table = scratch.zeros(6 * (most + 2));
      const fraction = table + 32 * (most + 2);
      const { quotientDifference, fractionSeries } = kernels();
      const depth = quotientDifference(re + 8 * head, im + 8 * head, most, table, fraction);
      fractionSeries(re, im, head, fraction, depth, hasRemainder, angles, count, errors);
      const heap = heapDoubles();
      for (let j = 0; j < count; j++) heap[errors / 8 + j] *= SAFETY;
    },
  };
}

export const deHoog: Method<DeHoogSettings> = {
  keys: ["abscissa", "frequency", "order", "halfPeriod", "aliasing", "line", "remainder"],
  cure: "set frequency to the highest angular frequency of f, raise order, or keep t near halfPeriod and away from jumps",
  solver(subject: Subject, settings: DeHoogSettings): Solver {
    return new SeriesSolver(
      subject,
      settings,
      continuedFraction(flag("settings.remainder", settings.remainder, true)),
    );
  },
};
