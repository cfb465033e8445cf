/**
 * The functions of a formula, applied to series. Each root and logarithm takes its principal branch for small r.
 *
 * @see Olver and others, "NIST Handbook of Mathematical Functions" (2010), 6.6.2, 10.25.2, 10.27.4 and 10.31.1.
 */
import { Complex } from "../../core/complex.js";
import { gamma } from "../../core/special.js";
import type { Expression } from "../../formula/expression.js";
import { leadOf, monomial, NoSeries, type Series, SeriesArithmetic } from "./arithmetic.js";

const I = { re: 0, im: 1 };
const EULER_GAMMA = 0.5772156649015329;

/** The coefficients that start with `first`, where the k-th is `ratio`(k) times the one before. */
export function byRatio(first: Complex | number, ratio: (k: number) => number): (k: number) => Complex {
  const known = [Complex.from(first)];
  return (k) => {
    while (known.length <= k) known.push(known[known.length - 1].mul(ratio(known.length)));
    return known[k];
  };
}

export class SeriesFunctions extends SeriesArithmetic {
  apply(node: Expression, [a, b]: readonly Series[]): Series {
    if (node.kind === "number") return monomial(new Complex(node.re, node.im));
    if (node.kind === "negate") return this.times(-1, a);
    if (node.kind === "add") return this.add(a, b);
    if (node.kind === "subtract") return this.add(a, this.times(-1, b));
    if (node.kind === "multiply") return this.multiply(a, b);
    if (node.kind === "divide") return this.multiply(a, this.power(b, -1));
    if (node.kind === "power") {
      const { right } = node;
      return right.kind === "number" && right.im === 0
        ? this.power(a, right.re)
        : this.exp(this.multiply(b, this.log(a)));
    }
    if (node.kind !== "call") throw new NoSeries();
    const [order] = node.args;
    if (node.name === "besselk" && order.kind === "number") return this.besselK(Math.abs(order.re), b);
    if (node.name === "besseli" && order.kind === "number") return this.besselI(order.re, b);
    return this.call(node.name, a);
  }

  private call(name: string, a: Series): Series {
    if (name === "exp") return this.exp(a);
    if (name === "expm1") return this.add(this.exp(a), monomial(-1));
    if (name === "log") return this.log(a);
    if (name === "log1p") return this.log(this.add(a, monomial(1)));
    if (name === "sqrt") return this.power(a, 0.5);
    if (name === "erf") return this.erf(a);
    if (name === "erfc") return this.add(monomial(1), this.times(-1, this.erf(a)));
    if (name === "erfcx") return this.multiply(this.exp(this.multiply(a, a)), this.call("erfc", a));
    if (name === "expint") return this.expint(a);
    if (name === "atan") {
      const log = (sign: number): Series => this.call("log1p", this.times(new Complex(0, sign), a));
      return this.times(new Complex(0, 0.5), this.add(log(-1), this.times(-1, log(1))));
    }
    const [, kind, hyperbolic] = /^(sin|cos|tan|cot|sec|csc)(h?)$/.exec(name) ?? [];
    if (!kind) throw new NoSeries();
    return this.wave(kind, Complex.from(hyperbolic ? 1 : I), a);
  }

  /** A circular function of a if `unit` is i, or a hyperbolic one if it is 1. */
  private wave(kind: string, unit: Complex, a: Series): Series {
    const [up, down] = [unit, unit.neg()].map((factor) => this.exp(this.times(factor, a)));
    const cos = this.times(0.5, this.add(up, down));
    const sin = this.times(unit.inv().div(2), this.add(up, this.times(-1, down)));
    if (kind === "sin" || kind === "cos") return kind === "sin" ? sin : cos;
    const inverse = this.power(kind === "tan" || kind === "sec" ? cos : sin, -1);
    return kind === "tan" || kind === "cot" ? this.multiply(kind === "tan" ? sin : cos, inverse) : inverse;
  }

  protected power(a: Series, p: number): Series {
    const { first, delta } = this.factor(a);
    const value = first.value.pow(p);
    const error = Math.abs(p) * value.abs() * (first.error / first.value.abs() + Number.EPSILON);
    const binomial = byRatio(1, (k) => (p - k + 1) / k);
    return this.multiply(monomial(value, p * first.power, 0, error), this.compose(binomial, delta));
  }

  private log(a: Series): Series {
    const { first, delta } = this.factor(a);
    const error = first.error / first.value.abs();
    const log = first.value.log();
    return this.add(
      monomial(log, 0, 0, error),
      monomial(first.power, 0, 1),
      this.compose((k) => (k === 0 ? 0 : (k % 2 ? 1 : -1) / k), delta),
    );
  }

  protected exp(a: Series): Series {
    const [first, ...rest] = a.terms;
    const taylor = byRatio(1, (k) => 1 / k);
    if (Math.abs(leadOf(a)) > 1e-9 || !first || first.logs > 0) return this.compose(taylor, a);
    const value = first.value.exp();
    const factor = monomial(value, 0, 0, first.error * value.abs());
    return this.multiply(factor, this.compose(taylor, { terms: rest, order: a.order }));
  }

  private erf(a: Series): Series {
    const taylor = byRatio(2 / Math.sqrt(Math.PI), (k) => (1 - 2 * k) / (k * (2 * k + 1)));
    return this.multiply(a, this.compose(taylor, this.multiply(a, a)));
  }

  private expint(a: Series): Series {
    const taylor = byRatio(-1, (k) => -1 / k);
    const entire = this.compose((k) => (k === 0 ? -EULER_GAMMA : taylor(k).div(k)), a);
    return this.add(entire, this.times(-1, this.log(a)));
  }

  /** (a/2)^`power`·Σ coefficient(k)·(a/2)²ᵏ. */
  private besselSum(a: Series, power: number, coefficient: (k: number) => Complex | number): Series {
    const half = this.times(0.5, a);
    return this.multiply(this.power(half, power), this.compose(coefficient, this.multiply(half, half)));
  }

  private besselI(order: number, a: Series): Series {
    const nu = Number.isInteger(order) ? Math.abs(order) : order;
    return this.besselSum(a, nu, besselCoefficients(nu));
  }

  private besselK(nu: number, a: Series): Series {
    const sign = Math.round(nu) % 2 ? -1 : 1;
    if (!Number.isInteger(nu)) {
      const difference = this.add(this.besselI(-nu, a), this.times(-1, this.besselI(nu, a)));
      return this.times(Math.PI / (2 * sign * Math.sin(Math.PI * (nu - Math.round(nu)))), difference);
    }
    const digamma = (x: number): number => new Complex(x).digamma().re;
    const ofI = besselCoefficients(nu);
    const coefficient = (k: number): Complex | number =>
      k < nu
        ? ((k % 2 ? -0.5 : 0.5) * gamma(nu - k)) / gamma(k + 1)
        : ofI(k - nu).mul((sign * (digamma(k - nu + 1) + digamma(k + 1))) / 2);
    const logarithmic = this.multiply(this.log(this.times(0.5, a)), this.besselI(nu, a));
    return this.add(this.besselSum(a, -nu, coefficient), this.times(-sign, logarithmic));
  }
}

/** 1/(k!·Γ(ν + k + 1)). */
function besselCoefficients(nu: number): (k: number) => Complex {
  return byRatio(1 / gamma(nu + 1), (k) => 1 / (k * (nu + k)));
}
