/**
 * Gaver's functionals with Stehfest's extrapolation: f(t) ≈ (ln 2/t)·Σ Vₖ·F(k·ln 2/t) over k = 1 … 2n. It takes
 * F at real s only. The weights cancel about 1.3n digits, so a formula is evaluated in extended arithmetic.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992).
 */
import { keepRecent } from "../../core/cache.js";
import { integer } from "../../core/checks.js";
import type { Expression } from "../../formula/expression.js";
import { DOUBLE_DOUBLE, type Extended, type Field, longFloats } from "./extended/arithmetic.js";
import { Calculator, hasExtendedValues } from "./extended/evaluate.js";
import { type Guess, type Method, type Solver, type Subject, timeByTime } from "./method.js";
import { abscissaOf, type ClassicalSettings } from "./settings.js";
import { UnitRule } from "./unit-rule.js";

/** The settings of the Gaver-Stehfest method. */
export interface StehfestSettings extends ClassicalSettings {
  method: "stehfest";
  /** n: it takes 2n values of F. Default 16 for a formula of elementary functions, and otherwise 8, the best for doubles. */
  order?: number | undefined;
  /**
   * Default true for a formula. A callback gets real s alone, and its result is unchecked, unless this is set
   * to true: the check then calls it at complex s.
   */
  check?: boolean | undefined;
}

/** The highest order for which double-double arithmetic leaves ten digits. */
const MOST_FOR_DOUBLE_DOUBLE = 16;
/** Where a callback that takes only real s is asked for f(0+). */
const INSTANT = 2 ** -60;

/** n!·Vₖ for k = 1 … 2n, exactly; and n!. */
function wholeWeights(n: number): [bigint[], bigint] {
  const factorials = [1n];
  for (let k = 1; k <= 2 * n; k++) factorials.push(factorials[k - 1] * BigInt(k));
  const choose = (a: number, b: number): bigint => factorials[a] / (factorials[b] * factorials[a - b]);
  const weights = Array.from({ length: 2 * n }, (_, index) => {
    const k = index + 1;
    let sum = 0n;
    for (let j = Math.ceil(k / 2); j <= Math.min(k, n); j++) {
      sum += BigInt(j) ** BigInt(n + 1) * choose(n, j) * choose(2 * j, j) * choose(j, k - j);
    }
    return (n + k) % 2 ? -sum : sum;
  });
  return [weights, factorials[n]];
}

/** Vₖ, and its change from order n − 1. */
function weightsIn<T extends Extended<T>>(field: Field<T>, n: number): [weight: T, change: T][] {
  const [[whole, factorial], [lower]] = [wholeWeights(n), wholeWeights(n - 1)];
  const over = (x: bigint): T => field.from(x).div(field.from(factorial));
  return whole.map((weight, k) => [over(weight), over(weight - BigInt(n) * (lower[k] ?? 0n))]);
}

const ruleInDoubles = /* @__PURE__ */ keepRecent((n: number) => {
  const nodes = weightsIn(longFloats(128), n).map(([weight, change], k) => ({
    re: (k + 1) * Math.LN2,
    im: 0,
    size: weight.approximate * Math.LN2,
    angle: 0,
    change: change.approximate * Math.LN2,
  }));
  return new UnitRule(nodes, 0);
});

type ExtendedSum = (formula: Expression, t: number, shift: number) => Guess;

function sumIn<T extends Extended<T>>(field: Field<T>, n: number): ExtendedSum {
  const calculator = new Calculator(field);
  const weights = weightsIn(field, n);
  return (formula, t, shift) => {
    const step = calculator.ln2.div(field.from(t));
    let [s, sum, change, largest] = [field.from(shift), field.from(0), field.from(0), -Infinity];
    for (const [weight, weightOfChange] of weights) {
      s = s.add(step);
      const value = calculator.evaluate(formula, s);
      if (Number.isNaN(value.exponent)) return { value: Number.NaN, error: Infinity, horizon: 0 };
      sum = sum.add(weight.mul(value));
      change = change.add(weightOfChange.mul(value));
      largest = Math.max(largest, weight.exponent + value.exponent);
    }
    const factor = step.mul(calculator.exp(field.from(shift).mul(field.from(t))));
    const rounding = 2 ** (largest + factor.exponent + 2 - field.bits);
    const error = Math.abs(change.mul(factor).approximate) + rounding;
    return { value: sum.mul(factor).approximate, error, horizon: 0 };
  };
}

const doubleDoubleSum = /* @__PURE__ */ keepRecent((n: number) => sumIn(DOUBLE_DOUBLE, n));
const longSum = /* @__PURE__ */ keepRecent((n: number) => sumIn(longFloats(96 + 8 * Math.ceil(0.6 * n)), n));

export const stehfest: Method<StehfestSettings> = {
  keys: ["abscissa", "order"],
  cure: "pass a formula of elementary functions and raise order, or use a method that takes complex s",
  isRealOnly: true,
  solver(subject: Subject, settings: StehfestSettings): Solver {
    const order = settings.order === undefined ? undefined : integer("settings.order", settings.order, 1, 64);
    const shift = abscissaOf(settings);
    const { expression } = subject.transform;
    const n = order ?? MOST_FOR_DOUBLE_DOUBLE;
    const isElementary = expression !== undefined && hasExtendedValues(expression);
    const { solve } = timeByTime((t) => {
      if (isElementary) {
        subject.budget.spend(2 * n);
        // Long floats also take over where a double-double runs out of range.
        for (const sum of n > MOST_FOR_DOUBLE_DOUBLE ? [longSum] : [doubleDoubleSum, longSum]) {
          const guess = sum(n)(expression, t, shift);
          if (!Number.isNaN(guess.value)) return guess;
        }
      }
      const guess = ruleInDoubles(order ?? 8).at(subject, t || INSTANT, shift);
      return t ? guess : { ...guess, error: Infinity };
    });
    return { solve, takesZero: expression === undefined && settings.check !== true };
  },
};
