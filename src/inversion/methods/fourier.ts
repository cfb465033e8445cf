/**
 * The Fourier series cut off, with no acceleration. Its cosine and sine halves take one part of F each, and
 * serve for t < T. On a grid that divides the period, one FFT sums it at every time.
 *
 * @see de Hoog, Knight and Stokes, "An improved method for numerical inversion of Laplace transforms" (1982).
 */
import { oneOf } from "../../core/checks.js";
import { complexFft } from "../../linalg/fft/complex.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { fillDoubles, type Pointer, type Scratch, viewDoubles } from "../../wasm/scratch.js";
import { type Series, type SeriesSettings, SeriesSolver } from "./fourier-series.js";
import type { Method, Solver, Subject } from "./method.js";

/** The settings of the plain Fourier series. */
export interface FourierSettings extends SeriesSettings {
  method: "fourier";
  /** The whole series, or its half that takes only Re F or only Im F. Default "whole". */
  series?: "whole" | "cosine" | "sine" | undefined;
}

const FEWEST_FOR_FFT = 32;

/** The J for which every angle is a multiple of 2π/J, if the first two show it and the grid is not sparse; else 0. */
function gridOf(angles: Float64Array): number {
  const length = Math.round((2 * Math.PI) / Math.abs(angles[1] - angles[0]));
  if (angles.length < FEWEST_FOR_FFT || !(length <= 16 * angles.length)) return 0;
  const step = (2 * Math.PI) / length;
  return angles.every((angle) => Math.abs(angle - step * Math.round(angle / step)) < 4e-15) ? length : 0;
}

function sumByFft(scratch: Scratch, series: Series, angles: Pointer, count: number, length: number): void {
  const bins = scratch.zeros(2 * length);
  kernels().foldSeries(series.re, series.im, series.count, bins, length);
  complexFft(bins, bins, length, "inverse");
  const heap = heapDoubles();
  for (let j = angles / 8; j < angles / 8 + count; j++) {
    heap[j] = length * heap[bins / 8 + 2 * (Math.round((heap[j] * length) / (2 * Math.PI)) % length)];
  }
}

export const fourier: Method<FourierSettings> = {
  keys: ["abscissa", "frequency", "order", "halfPeriod", "aliasing", "line", "series"],
  cure: 'raise order, or accelerate the series with method "de-hoog"',
  solver(subject: Subject, settings: FourierSettings): Solver {
    const half = oneOf("settings.series", settings.series ?? "whole", ["whole", "cosine", "sine"]);
    return new SeriesSolver(subject, settings, {
      plain: [500, 2, 1e-6],
      sum(scratch, series, angles, count, errors): void {
        const { re, im, count: terms } = series;
        if (half !== "whole") {
          fillDoubles(half === "cosine" ? im : re, terms, 0);
          kernels().shiftAndScale(re, im, terms, 0, 0, 2, 1, re, im);
        }
        // By parts, the rest of the series is about its last term over |1 − z|.
        const heap = heapDoubles();
        const last = Math.hypot(heap[re / 8 + terms - 1], heap[im / 8 + terms - 1]);
        for (let j = 0; j < count; j++)
          heap[errors / 8 + j] = last / Math.abs(Math.sin(heap[angles / 8 + j] / 2));
        const length = gridOf(viewDoubles(angles, count));
        if (length > 0) sumByFft(scratch, series, angles, count, length);
        else
          kernels().epsilonSeries(
            re,
            im,
            terms,
            1,
            false,
            scratch.doubles(8),
            angles,
            count,
            scratch.doubles(count),
          );
      },
    });
  },
};
