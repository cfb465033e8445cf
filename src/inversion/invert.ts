import {
  between,
  finiteArray,
  flag,
  integer,
  invalid,
  isArrayLike,
  knownKeys,
  nonNegative,
  oneOf,
  withinLimit,
} from "../core/checks.js";
import { deliver, type StrictSetting } from "../core/result.js";
import { type Params, type TransformInput, toTransform } from "../formula/input.js";
import { Automatic } from "./automatic/automatic.js";
import { reportOn } from "./report.js";
import type { Inversion, Inversions } from "./result.js";

/** The settings of `invert` and `inverter`. None is needed. */
export interface InversionSettings extends StrictSetting {
  /** Default "auto". */
  method?: "auto";
  /** The error allowed, relative to the result's `scale`. Default 1e-8. */
  tolerance?: number;
  /** The values of a formula's named parameters. */
  params?: Params;
  /** The most values of F that one call may take, over all its times. Default: no limit but the method's own. */
  maxEvaluations?: number;
}

/** The inverse of one transform, at one time or many. */
export interface Inverter {
  (t: number): Inversion;
  (times: ArrayLike<number>): Inversions;
}

const SETTINGS = ["method", "tolerance", "params", "maxEvaluations", "strict"];
const MOST_TIMES = 10_000_000;

/**
 * Finds f(t) from its Laplace transform F(s) = ∫₀^∞ e^{−st} f(t) dt, with an estimate of the error.
 *
 * @param transform A formula in s, or a function of a `Complex`.
 * @param t A time, or an array of times, none negative. t = 0 gives f(0+).
 * @example
 * invert("exp(-sqrt(s))/s", 2).value; // 0.617075…, which is erfc(1/√8)
 */
export function invert(transform: TransformInput, t: number, settings?: InversionSettings): Inversion;
export function invert(
  transform: TransformInput,
  times: ArrayLike<number>,
  settings?: InversionSettings,
): Inversions;
export function invert(
  transform: TransformInput,
  when: number | ArrayLike<number>,
  settings?: InversionSettings,
): Inversion | Inversions {
  return inverter(transform, settings)(when as number);
}

/**
 * Like `invert`, but returns f as a function. It keeps what it learns of F, so that further times are cheap.
 *
 * @example
 * const j0 = inverter("1/sqrt(s^2+1)");
 * j0(2.404825557695773).value; // about 0
 */
export function inverter(transform: TransformInput, settings: InversionSettings = {}): Inverter {
  knownKeys("settings", settings, SETTINGS);
  oneOf("settings.method", settings.method ?? "auto", ["auto"]);
  const tolerance = between("settings.tolerance", settings.tolerance ?? 1e-8, 1e-300, 1);
  const strict = flag("settings.strict", settings.strict, false);
  const { maxEvaluations = Infinity } = settings;
  if (maxEvaluations !== Infinity) integer("settings.maxEvaluations", maxEvaluations, 1);
  const automatic = new Automatic(
    toTransform("the transform", transform, { params: settings.params }),
    tolerance,
  );

  return ((when: unknown): Inversion | Inversions => {
    const times = checkTimes(when);
    const before = automatic.evaluations;
    const estimates = automatic.at(times, maxEvaluations);
    const report = reportOn(times, estimates, tolerance, automatic.evaluations - before);
    if (typeof when === "number") return deliver({ value: estimates[0].value, ...report }, strict);
    const [values, errors, scales] = [0, 1, 2].map(() => new Float64Array(times.length));
    for (let k = 0; k < times.length; k++) {
      values[k] = estimates[k].value;
      errors[k] = estimates[k].error;
      scales[k] = estimates[k].scale;
    }
    return deliver({ values, errors, scales, ...report }, strict);
  }) as Inverter;
}

function checkTimes(when: unknown): ArrayLike<number> {
  if (typeof when === "number") return [nonNegative("t", when)];
  if (!isArrayLike(when)) throw invalid("t", "a number or an array of numbers", when);
  withinLimit("the number of times", when.length, MOST_TIMES);
  const times = finiteArray("t", when);
  for (let k = 0; k < times.length; k++) if (times[k] < 0) nonNegative(`t[${k}]`, times[k]);
  return times;
}
