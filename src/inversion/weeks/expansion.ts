import { knownKeys, positive } from "../../core/checks.js";
import type { Complex } from "../../core/complex.js";
import { deliver, type Report, type StrictSetting } from "../../core/result.js";
import type { Params, TransformInput } from "../../formula/input.js";
import { Automatic } from "../automatic/automatic.js";
import { meets } from "../automatic/estimate.js";
import { readControls } from "../controls.js";
import { counted } from "../counted.js";
import type { ComplexSetting, ComponentsSetting, VectorCallback } from "../invert.js";
import { interleave, PARTS_KEYS, RealParts } from "../real-parts.js";
import { UNCHECKED } from "../report.js";
import { ADVICE, confirm, diagnosticsOf, OVERFLOW, probeTimes, type WeeksDiagnostics } from "./diagnosis.js";
import type { ControlledSeries, WeeksStatus } from "./doubling.js";
import { evaluator, type WeeksValue, type WeeksValues } from "./evaluate.js";
import { chooseParameters, expand } from "./expand.js";
import { type Series, sumSeries } from "./series.js";
import { readWeeksPlan, WEEKS_KEYS, type WeeksOptions } from "./settings.js";

/** The settings of `weeksExpansion`. None is needed. */
export interface WeeksExpansionSettings extends WeeksOptions, StrictSetting {
  /** The error allowed, relative to the expansion's `scale`. Default 1e-8. `pseudoTolerance` replaces it. */
  tolerance?: number | undefined;
  /** The values of a formula's named parameters. */
  params?: Params | undefined;
}

/** f(t) ≈ e^{σt} Σ aₖ e^{−bt/2} Lₖ(bt). `error` is the largest from 0 to the last time it was made for. */
export interface WeeksExpansion<AtOneTime = WeeksValue> extends Readonly<Report> {
  /** The σ that was used. */
  readonly sigma: number;
  /** The b that was used. */
  readonly b: number;
  /** The number of terms. */
  readonly terms: number;
  /** A copy of a₀, a₁, …; for a vector, the components of each. Complex values are interleaved. */
  readonly coefficients: Float64Array;
  /** An estimate of |error|·e^{−σt} that holds for all t at once. */
  readonly pseudoError: number;
  /** What the coefficients themselves say. Only `converged` takes the check into account. */
  readonly status: WeeksStatus;
  /** The error report of the least accurate component. Undefined with fixed `terms`. */
  readonly diagnostics: WeeksDiagnostics | undefined;
  /** The largest size of f over the times, which `tolerance` is relative to. */
  readonly scale: number;
  /** The values of F that it took to make and check the expansion. */
  readonly evaluations: number;
  /** f at one time. It takes no values of F. */
  evaluate(t: number): AtOneTime;
  /** f at many times, into `out` if that is given. */
  evaluate(times: ArrayLike<number>, out?: Float64Array): WeeksValues;
}

/**
 * Expands f in Laguerre functions, after which each value costs a few operations for each term. f must be
 * smooth at every t ≥ 0, the origin included.
 *
 * @param transform A formula in s, or a function of a `Complex`.
 * @param lastTime The expansion is tuned for, and checked on, the times from 0 to this.
 * @example
 * const j0 = weeksExpansion("1/sqrt(s^2+1)", 20);
 * j0.evaluate([1, 2, 3]).values;
 * @see Weeks, "Numerical inversion of Laplace transforms using Laguerre functions" (1966).
 */
export function weeksExpansion(
  transform: TransformInput,
  lastTime: number,
  settings?: WeeksExpansionSettings & ComplexSetting<false>,
): WeeksExpansion;
/** Expands a complex f. */
export function weeksExpansion(
  transform: TransformInput,
  lastTime: number,
  settings: WeeksExpansionSettings & { complex: true },
): WeeksExpansion<WeeksValue<Complex>>;
/** Expands a vector f, from a transform for each component. */
export function weeksExpansion(
  transforms: readonly TransformInput[],
  lastTime: number,
  settings?: WeeksExpansionSettings & ComplexSetting,
): WeeksExpansion<WeeksValues>;
/** Expands a vector f, from one callback for all components. */
export function weeksExpansion(
  transform: VectorCallback,
  lastTime: number,
  settings: WeeksExpansionSettings & ComplexSetting & ComponentsSetting,
): WeeksExpansion<WeeksValues>;
export function weeksExpansion(
  transform: unknown,
  lastTime: number,
  settings: WeeksExpansionSettings = {},
): WeeksExpansion<unknown> {
  knownKeys("settings", settings, [...WEEKS_KEYS, ...PARTS_KEYS, "tolerance", "check", "strict"]);
  const times = probeTimes(positive("lastTime", lastTime));
  const plan = readWeeksPlan(settings);
  const { tolerance, isChecked, strict } = readControls(settings);
  const parts = new RealParts(transform, settings);

  const sampled = parts.transforms.map((part) => counted(part, (count) => parts.spend(part, count)));
  const parameters = chooseParameters(sampled, plan, lastTime, tolerance);
  const own = sampled.map((part) => expand(part, parameters, plan, times, tolerance));
  const checked = own.map((series, j) => {
    if (!isChecked) return { ...series, warning: undefined };
    const automatic = new Automatic(parts.transforms[j], tolerance);
    const verdict = confirm(series, automatic, times, Math.max(tolerance, 1e-8));
    parts.spend(parts.transforms[j], automatic.evaluations);
    return { ...series, ...verdict };
  });

  const scale = sizeOf(own, times, "values");
  const isWithin = (all: readonly Series[]): boolean =>
    plan.pseudoTolerance === undefined
      ? meets({ error: sizeOf(all, times, "errors") * (parts.isComplex ? 2 : 1), scale }, tolerance)
      : pseudoErrorOf(all, parts) <= plan.pseudoTolerance;
  const worst = own.reduce((a, b) => (b.pseudoError > a.pseudoError ? b : a));
  const status = statusOf(worst, isWithin(own));
  const warnings = isChecked ? [] : [UNCHECKED];
  if (status !== "ok") warnings.push(scale < Infinity || status === "no-decay" ? ADVICE[status] : OVERFLOW);
  else if (!isWithin(checked)) warnings.push(...new Set(checked.flatMap(({ warning }) => warning ?? [])));

  const series = inCartesianForm(checked, parts);
  return deliver(
    {
      ...parameters,
      terms: series[0].coefficients.length,
      coefficients: interleave(series.map(({ coefficients }) => coefficients.slice())),
      pseudoError: pseudoErrorOf(checked, parts),
      status,
      diagnostics: "parts" in worst ? diagnosticsOf(worst) : undefined,
      scale,
      evaluations: parts.evaluations,
      error: sizeOf(checked, times, "errors") * (parts.isComplex ? 2 : 1),
      converged: warnings.length === 0,
      method: "weeks",
      warnings,
      evaluate: evaluator(series, {
        isComplex: parts.isComplex,
        isVector: parts.isVector,
        lastTime,
        strict,
        warnings: [...warnings],
      }),
    },
    strict,
  );
}

/** The largest of the values or the errors of any series at the `times`. NaN counts as infinite. */
function sizeOf(all: readonly Series[], times: readonly number[], key: "values" | "errors"): number {
  const sizes = all.map((series) => Math.max(...sumSeries(series, times)[key].map(Math.abs)));
  return sizes.reduce((most, size) => (size >= 0 ? Math.max(most, size) : Infinity), 0);
}

function pseudoErrorOf(all: readonly Series[], { isComplex }: RealParts): number {
  return all.reduce((most, { pseudoError }) => Math.max(most, pseudoError), 0) * (isComplex ? Math.SQRT2 : 1);
}

function statusOf(series: Series | ControlledSeries, isWithin: boolean): WeeksStatus {
  if (isWithin) return "ok";
  if ("status" in series) return series.status === "ok" ? "nearly" : series.status;
  return series.pseudoError < Infinity ? "slow-decay" : "no-decay";
}

/** Series of one length for the real and imaginary parts of f. The errors of a pair add up to the pair's. */
function inCartesianForm(all: readonly Series[], parts: RealParts): Series[] {
  const terms = all.reduce((most, { coefficients }) => Math.max(most, coefficients.length), 0);
  const padded = all.map(({ coefficients }) => new Float64Array(terms).map((_, k) => coefficients[k] ?? 0));
  return parts.cartesian(padded).map((coefficients, j) => ({ ...all[j], coefficients }));
}
