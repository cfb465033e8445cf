/**
 * Series Σ c·r^p·(ln r)^m in a small positive r, with any real powers p.
 *
 * Each coefficient carries its rounding error, and one that is no larger counts as zero. So what cancels in a
 * formula cancels exactly here, even if its constants, such as 0.3 + 0.7, do not add up in doubles.
 */
import { Complex } from "../../core/complex.js";

export interface Term {
  readonly power: number;
  /** The power of ln r. */
  readonly logs: number;
  readonly value: Complex;
  readonly error: number;
}

export interface Series {
  /** From the largest as r → 0. The first is not zero. */
  readonly terms: readonly Term[];
  /** Terms of this power and above are unknown. */
  readonly order: number;
}

/** A coefficient within this many times its error is zero. */
export const ZERO = 16;
/** Powers this close differ by rounding alone. */
const SAME = 1e-11;

/** Thrown where a formula has no series of this kind, or none that is worked out here. */
export class NoSeries extends Error {}

export function monomial(value: Complex | number, power = 0, logs = 0, error = 0): Series {
  const coefficient = Complex.from(value);
  const size = coefficient.abs();
  if (!(size < Infinity)) throw new NoSeries();
  const term = { power, logs, value: coefficient, error: error + 2 * Number.EPSILON * size };
  return { terms: size === 0 ? [] : [term], order: Infinity };
}

/** The power of the first term, or a bound on it. */
export function leadOf({ terms, order }: Series): number {
  return terms[0]?.power ?? order;
}

export function sumAt(terms: readonly Term[], r: number): { re: number; im: number } {
  const log = Math.log(r);
  let [re, im] = [0, 0];
  for (const { power, logs, value } of terms) {
    const factor = Math.exp(power * log) * log ** logs;
    re += value.re * factor;
    im += value.im * factor;
  }
  return { re, im };
}

/** A bound on the terms all round the half circle of radius r, were their coefficients as large as `size`. */
export function bound(terms: readonly Term[], r: number, size: (term: Term) => number): number {
  const log = Math.hypot(Math.log(r), Math.PI);
  return terms.reduce((sum, term) => sum + size(term) * r ** term.power * log ** term.logs, 0);
}

/** Arithmetic that keeps the first `length` terms of each result. */
export class SeriesArithmetic {
  constructor(private readonly length: number) {}

  add(...parts: readonly Series[]): Series {
    return this.collect(
      parts.flatMap(({ terms }) => terms),
      Math.min(...parts.map(({ order }) => order)),
    );
  }

  /** a·b, as far as the power `until`. */
  multiply(a: Series, b: Series, until = Infinity): Series {
    const order = Math.min(until, a.order + leadOf(b), b.order + leadOf(a));
    const terms: Term[] = [];
    for (const x of a.terms) {
      for (const y of b.terms) {
        if (x.power + y.power > order) break;
        const error = x.error * sizeOf(y.value) + y.error * sizeOf(x.value);
        terms.push({ power: x.power + y.power, logs: x.logs + y.logs, value: x.value.mul(y.value), error });
      }
    }
    return this.collect(terms, order);
  }

  times(factor: Complex | number, a: Series): Series {
    return this.multiply(monomial(factor), a);
  }

  /** Σ coefficient(k)·δᵏ, for a δ that vanishes at 0. The coefficients are asked for in order, from k = 0. */
  compose(coefficient: (k: number) => Complex | number, delta: Series): Series {
    const lead = leadOf(delta);
    if (!(lead > SAME)) throw new NoSeries();
    let sum: Series = { ...monomial(coefficient(0)), order: this.length * lead };
    for (let k = 1, power = delta; leadOf(power) < sum.order - SAME || k === 1; k++) {
      sum = this.add(sum, this.times(coefficient(k), power));
      power = this.multiply(power, delta, sum.order);
      if (power.terms.length === 0) return { ...sum, order: Math.min(sum.order, power.order) };
    }
    return sum;
  }

  /** Writes a as first·(1 + δ). */
  factor(a: Series): { first: Term; delta: Series } {
    const [first, ...rest] = a.terms;
    if (!first || first.logs > 0) throw new NoSeries();
    const inverse = first.value.inv();
    const divisor = monomial(inverse, -first.power, 0, (first.error * inverse.abs()) / first.value.abs());
    return { first, delta: this.multiply(divisor, { terms: rest, order: a.order }) };
  }

  /** Sorts the terms, adds those that are alike, and cuts the series off. */
  private collect(terms: Term[], known: number): Series {
    terms.sort((x, y) => (Math.abs(x.power - y.power) > SAME ? x.power - y.power : y.logs - x.logs));
    const sums: Term[] = [];
    let order = known;
    for (let k = 0; k < terms.length && terms[k].power < order - SAME; ) {
      const { power, logs } = terms[k];
      if (sums.length === this.length) order = power;
      let [value, error] = [new Complex(0), 0];
      for (; k < terms.length && terms[k].power <= power + SAME && terms[k].logs === logs; k++) {
        value = value.add(terms[k].value);
        error += terms[k].error;
      }
      if (!(error + sizeOf(value) < Infinity)) order = power;
      else if (sizeOf(value) > ZERO * error) sums.push({ power, logs, value, error });
      else if (sums.length > 0) sums.push({ power, logs, value: new Complex(0), error: ZERO * error });
    }
    return { terms: sums.filter(({ power }) => power < order - SAME), order };
  }
}

function sizeOf({ re, im }: Complex): number {
  return Math.max(Math.abs(re), Math.abs(im));
}
