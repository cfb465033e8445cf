/**
 * The Fourier series, extrapolated by Wynn's epsilon algorithm in O(M²) time for each t: on its complex partial
 * sums, which equals the continued fraction in exact arithmetic, or on their real parts as Crump did.
 *
 * @see de Hoog, Knight and Stokes, "An improved method for numerical inversion of Laplace transforms" (1982).
 */
import { kernels } from "../../wasm/kernels.js";
import { type SeriesSettings, SeriesSolver } from "./fourier-series.js";
import type { Method, Solver, Subject } from "./method.js";

/** The settings of the two methods that use the epsilon algorithm. */
export interface EpsilonSettings extends SeriesSettings {
  method: "epsilon" | "crump";
}

/** The doubles of one entry of the kernel's table. */
export const EPSILON_ENTRY = 8;

export const epsilon: Method<EpsilonSettings> = {
  keys: ["abscissa", "frequency", "order", "halfPeriod", "aliasing", "line"],
  cure: "set frequency to the highest angular frequency of f, or keep t near halfPeriod and away from jumps",
  solver(subject: Subject, settings: EpsilonSettings): Solver {
    const isReal = settings.method === "crump";
    return new SeriesSolver(subject, settings, {
      sum(scratch, { re, im, count: terms, head }, angles, count, errors): void {
        const table = scratch.doubles(EPSILON_ENTRY * (terms - head));
        kernels().epsilonSeries(re, im, terms, terms - head, isReal, table, angles, count, errors);
      },
    });
  },
};
