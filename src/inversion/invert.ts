import type { Complex, ComplexLike } from "../core/complex.js";
import { deliver } from "../core/result.js";
import type { TransformInput } from "../formula/input.js";
import { joinFindings, joinParts } from "./complex-parts.js";
import { readTimes } from "./controls.js";
import type { DelayCallback } from "./den-iseger/delays.js";
import type { Finding } from "./engine.js";
import { Parts } from "./parts.js";
import { type AnySettings, Plan } from "./plan.js";
import { reportOn } from "./report.js";
import type { ComplexInversion, Inversion, InversionReport, Inversions } from "./result.js";
import type { InversionSettings } from "./settings.js";

/** The inverse of one transform, at one time or many. */
export interface Inverter<AtOneTime = Inversion> {
  (t: number): AtOneTime;
  (times: ArrayLike<number>): Inversions;
}

/** A transform with several components, as one function that returns them all. */
export type VectorCallback = (s: Complex) => ArrayLike<ComplexLike | number>;

/** The setting for an f that need not be real. */
export interface ComplexSetting<IsComplex extends boolean = boolean> {
  /** Whether f is complex. Default false. */
  complex?: IsComplex | undefined;
}

/** The setting that goes with a `VectorCallback`. */
export interface ComponentsSetting {
  /** The length of the array that the callback returns. */
  components: number;
}

type JumpSettings = InversionSettings & { method: "den-iseger"; jumps: true };
type Times = number | ArrayLike<number>;
type AnyInversion = Inversion | ComplexInversion | Inversions;

/**
 * Finds f(t) from its Laplace transform F(s) = ∫₀^∞ e^{−st} f(t) dt, with an estimate of the error.
 *
 * @param transform A formula in s, or a function of a `Complex`.
 * @param t A time, not negative. t = 0 gives f(0+).
 * @example
 * invert("exp(-sqrt(s))/s", 2).value; // 0.617075…, which is erfc(1/√8)
 */
export function invert(
  transform: TransformInput,
  t: number,
  settings?: InversionSettings & ComplexSetting<false>,
): Inversion;
/** Finds a complex f at one time. */
export function invert(
  transform: TransformInput,
  t: number,
  settings: InversionSettings & { complex: true },
): ComplexInversion;
/** Finds f at one time, where `complex` is not known until the program runs. */
export function invert(
  transform: TransformInput,
  t: number,
  settings: InversionSettings & ComplexSetting,
): Inversion | ComplexInversion;
/** Finds f at many times. */
export function invert(
  transform: TransformInput,
  times: ArrayLike<number>,
  settings?: InversionSettings & ComplexSetting,
): Inversions;
/** Finds a vector f, with a transform for each component, at one time or many. */
export function invert(
  transforms: readonly TransformInput[],
  when: number | ArrayLike<number>,
  settings?: InversionSettings & ComplexSetting,
): Inversions;
/** Finds a vector f at one time or many. Its components share one call of the callback at each node. */
export function invert(
  transform: VectorCallback,
  when: number | ArrayLike<number>,
  settings: InversionSettings & ComplexSetting & ComponentsSetting,
): Inversions;
/** Finds an f with jumps at one time, from V(s, z) with z = exp(−s·step). */
export function invert(transform: DelayCallback, t: number, settings: JumpSettings): Inversion;
/** Finds an f with jumps at many times. */
export function invert(
  transform: DelayCallback,
  times: ArrayLike<number>,
  settings: JumpSettings,
): Inversions;
export function invert(transform: unknown, when: Times, settings: AnySettings = {}): AnyInversion {
  return prepare(transform, settings)(when);
}

/**
 * Like `invert`, but returns f as a function. It keeps what it learns of F, so that further times are cheap.
 *
 * @example
 * const j0 = inverter("1/sqrt(s^2+1)");
 * j0(2.404825557695773).value; // about 0
 */
export function inverter(
  transform: TransformInput,
  settings?: InversionSettings & ComplexSetting<false>,
): Inverter;
/** A complex f as a function. */
export function inverter(
  transform: TransformInput,
  settings: InversionSettings & { complex: true },
): Inverter<ComplexInversion>;
/** f as a function, where `complex` is not known until the program runs. */
export function inverter(
  transform: TransformInput,
  settings: InversionSettings & ComplexSetting,
): Inverter<Inversion | ComplexInversion>;
/** A vector f as a function, from a transform for each component. */
export function inverter(
  transforms: readonly TransformInput[],
  settings?: InversionSettings & ComplexSetting,
): Inverter<Inversions>;
/** A vector f as a function, from one callback for all components. */
export function inverter(
  transform: VectorCallback,
  settings: InversionSettings & ComplexSetting & ComponentsSetting,
): Inverter<Inversions>;
/** An f with jumps as a function, from V(s, z) with z = exp(−s·step). */
export function inverter(transform: DelayCallback, settings: JumpSettings): Inverter;
export function inverter(transform: unknown, settings: AnySettings = {}): unknown {
  return prepare(transform, settings);
}

function prepare(transform: unknown, settings: AnySettings): (when: unknown) => AnyInversion {
  const plan = new Plan(settings);
  if (plan.isComplex || plan.components !== undefined || Array.isArray(transform)) {
    return prepareParts(transform, settings.params, plan);
  }
  const [engine] = plan.enginesFor([plan.read(transform)]);
  return (when) => {
    const times = readTimes(when, 1);
    const before = engine.evaluations;
    const findings = engine.at(times, plan.allowance);
    const report = reportOn(times, findings, plan, engine.evaluations - before);
    const result =
      typeof when === "number" ? withValue(findings[0].value, report) : withArrays(findings, report);
    return deliver(result, plan.strict);
  };
}

function prepareParts(transform: unknown, params: unknown, plan: Plan): (when: unknown) => AnyInversion {
  const { isComplex, components } = plan;
  const isList = Array.isArray(transform);
  const parts = new Parts(transform, params, isComplex, components);
  const engines = plan.enginesFor(parts.transforms);
  return (when) => {
    const times = readTimes(when, engines.length);
    const before = parts.evaluations;
    const real = parts.at(engines, times, plan.allowance);
    const findings = isComplex ? inPairs(real, joinFindings) : real;
    const report = reportOn(times, findings, plan, parts.evaluations - before);
    if (!isComplex) return deliver(withArrays(findings, report), plan.strict);
    const values = inPairs(real, (first, second) => joinParts(first.value, second.value));
    const isOne = typeof when === "number" && !isList && components === undefined;
    if (isOne) return deliver(withValue(values[0], report), plan.strict);
    const interleaved = Float64Array.from(values.flatMap(({ re, im }) => [re, im]));
    return deliver({ ...withArrays(findings, report), values: interleaved }, plan.strict);
  };
}

function inPairs<T>(findings: readonly Finding[], join: (first: Finding, second: Finding) => T): T[] {
  return Array.from({ length: findings.length / 2 }, (_, k) => join(findings[2 * k], findings[2 * k + 1]));
}

function withValue<Value>(value: Value, report: InversionReport): InversionReport & { value: Value } {
  // Written out, since a spread would take a tenth of the fastest call.
  const { error, converged, method, evaluations, warnings, scale, horizon } = report;
  return { value, error, converged, method, evaluations, warnings, scale, horizon };
}

function withArrays(findings: readonly Finding[], report: InversionReport): Inversions {
  const [values, errors, scales] = [0, 1, 2].map(() => new Float64Array(findings.length));
  for (let k = 0; k < findings.length; k++) {
    values[k] = findings[k].value;
    errors[k] = findings[k].error;
    scales[k] = findings[k].scale;
  }
  return { values, errors, scales, ...report };
}
