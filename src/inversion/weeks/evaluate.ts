/** The values of a finished expansion. */
import { outputArray } from "../../core/checks.js";
import { Complex } from "../../core/complex.js";
import { brief, deliver, type Report } from "../../core/result.js";
import { readTimes } from "../controls.js";
import { interleave } from "../real-parts.js";
import { type Series, sumSeries } from "./series.js";

/** An expansion at one time. */
export interface WeeksValue<Value = number> extends Report {
  /** f(t). */
  value: Value;
}

/** An expansion at many times, or one of a vector f. `error` is the largest. */
export interface WeeksValues extends Report {
  /** f at each time, in the order asked; for a vector, its components at each time. Complex values are interleaved. */
  values: Float64Array;
  /** The absolute error of each value, real or complex. */
  errors: Float64Array;
}

interface Terms {
  readonly isComplex: boolean;
  readonly isVector: boolean;
  readonly lastTime: number;
  readonly strict: boolean;
  /** Those of the expansion, which every value inherits. */
  readonly warnings: readonly string[];
}

type Evaluate = {
  (t: number): unknown;
  (times: ArrayLike<number>, out?: Float64Array): WeeksValues;
};

/** `series` holds one for each real component, or a real and an imaginary part for each complex one. */
export function evaluator(series: readonly Series[], terms: Terms): Evaluate {
  const { isComplex, isVector, lastTime, strict } = terms;
  return ((when: unknown, out?: Float64Array): WeeksValue<number | Complex> | WeeksValues => {
    const times = series.length === 1 && arePlainTimes(when) ? when : readTimes(when, series.length);
    const values = outputArray("out", out, series.length * times.length);
    const sums = series.map((one) => sumSeries(one, times, series.length === 1 ? values : undefined));
    if (series.length > 1) {
      const columns = sums.map((sum) => sum.values);
      interleave(columns, values);
    }
    const whole = isComplex ? sums.flatMap((sum, j) => (j % 2 ? [] : [addErrors(sum, sums[j + 1])])) : sums;
    const error = whole.reduce((most, { largest }) => Math.max(most, largest), 0);

    const warnings = [...terms.warnings];
    // A grid that is meant to end at lastTime may pass it by a rounding error.
    if (sums[0].latest > lastTime * (1 + 1e-12)) {
      warnings.push(
        `The expansion was made for times up to ${brief(lastTime)}, and its error at ${brief(sums[0].latest)} ` +
          "is unchecked. Make one with a later lastTime.",
      );
    }
    const report = { error, converged: warnings.length === 0, method: "weeks", warnings };
    if (typeof when === "number" && !isVector) {
      return deliver({ value: isComplex ? new Complex(values[0], values[1]) : values[0], ...report }, strict);
    }
    return deliver({ values, errors: interleave(whole.map((sum) => sum.errors)), ...report }, strict);
  }) as Evaluate;
}

/** A short cut past the general check, which would take a fifth of the time of a short series. */
function arePlainTimes(when: unknown): when is Float64Array {
  if (!(when instanceof Float64Array) || when.length > 1e6) return false;
  for (let k = 0; k < when.length; k++) if (!(when[k] >= 0 && when[k] < Infinity)) return false;
  return true;
}

type Errors = Pick<ReturnType<typeof sumSeries>, "errors" | "largest">;

function addErrors(re: Errors, im: Errors): Errors {
  return { errors: re.errors.map((error, k) => error + im.errors[k]), largest: re.largest + im.largest };
}
