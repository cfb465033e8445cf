/**
 * A law just above 0, from its formula's series at infinity: each s^−p is the transform of x^(p−1)/Γ(p).
 *
 * An atom at 0 drops out, and so does what cancels for large s, as in Pareto's 1 − s·exp(s)·E₁(s).
 */
import { loggamma } from "../../core/special.js";
import { type Estimate, NO_ESTIMATE } from "../estimate.js";
import { noiseAcross } from "../inverse/panels.js";
import type { Subject } from "../inverse/subject.js";
import { bound, monomial, type Series, sumAt, type Term } from "./arithmetic.js";
import { expand, lastTerms } from "./expand.js";

const LENGTH = 24;
/** A shorter series cannot show whether it converges. */
const FEWEST_TERMS = 6;
/** The series is compared with the formula where its last terms have fallen to this. */
const TRUNCATION = 1e-13;

export class Start {
  private readonly series: Series | undefined;
  private readonly unit: number;
  /** The series serves up to this x. */
  private readonly limit: number;

  constructor(subject: Subject) {
    const {
      moments: { body },
      spread,
    } = subject;
    const series = typeof body === "function" ? undefined : expand(body, monomial(1 / spread, -1), LENGTH);
    const isPlain = series?.terms.every(({ power, logs }) => logs === 0 && power > -1e-9);
    this.series = isPlain && (series?.terms.length ?? 0) >= FEWEST_TERMS ? series : undefined;
    this.unit = spread;
    this.limit = this.series ? confirmedUpTo(subject, this.series) : 0;
  }

  /** The density at x ≥ 0, or the cdf. */
  at(x: number, isTail: boolean): Estimate {
    const { series, unit } = this;
    if (!series || !(x < this.limit)) return NO_ESTIMATE;
    const log = Math.log(x / unit);
    const shape = ({ power }: Term): number => {
      const degree = isTail ? power : power - 1;
      if (Math.abs(degree) < 1e-9) return 1;
      return power < 1e-9 ? 0 : Math.exp(degree * log - loggamma(degree + 1));
    };
    let [value, error] = [0, 0];
    for (const term of series.terms) {
      const factor = shape(term);
      value += term.value.re * factor;
      error +=
        factor * term.error + (Number.EPSILON * Math.abs(term.value.re * factor * Math.log(factor)) || 0) * 8;
    }
    for (const term of lastTerms(series)) error += (term.value.abs() + term.error) * shape(term);
    const scale = isTail ? 1 : unit;
    const isSettled = error <= 1e-6 * value && value < Infinity;
    return isSettled ? { value: value / scale, error: error / scale, trouble: "noise" } : NO_ESTIMATE;
  }
}

/**
 * 1/s for the least s at which the series converges, if it gives the formula's value there; else 0.
 * A component of a mixture may start with a power beyond the last term, and then shows only in this way.
 */
function confirmedUpTo({ moments, spread }: Subject, series: Series): number {
  const last = lastTerms(series);
  const truncation = (r: number): number => bound(last, r, ({ value, error }) => value.abs() + error);
  let r = 1;
  while (r > 1e-200 && !(truncation(r) <= TRUNCATION)) r /= 2;
  const s = 1 / (r * spread);
  const [value] = moments.sample(-s, [0]).re;
  const allowed = 10 * (TRUNCATION + noiseAcross(moments, [-s, -1.06 * s], 0) * value);
  return Math.abs(sumAt(series.terms, r).re - value) <= Math.min(1e-6, allowed) ? 1 / s : 0;
}
