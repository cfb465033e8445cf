/** A formula's tree at a real point, in extended arithmetic. */
import type { Expression } from "../../../formula/expression.js";
import { nodesOf } from "../../../formula/tree.js";
import type { Extended, Field } from "./arithmetic.js";

const ELEMENTARY = /^(abs|sqrt|exp|expm1|log(1p|2|10)?|a?(sin|cos|tan|cot|sec|csc)h?)$/;

/** Whether a `Calculator` can evaluate the formula: its constants are real and its functions elementary. */
export function hasExtendedValues(root: Expression): boolean {
  return nodesOf(root).every((node) =>
    node.kind === "call" ? ELEMENTARY.test(node.name) : node.kind !== "number" || node.im === 0,
  );
}

/** The arithmetic of a field, with powers and the elementary functions. */
export class Calculator<T extends Extended<T>> {
  readonly ln2: T;
  private readonly one: T;
  private readonly halfPi: T;

  constructor(readonly field: Field<T>) {
    this.one = field.from(1);
    this.ln2 = this.oddSeries(this.one.div(field.from(3)), 1).scale(1);
    this.halfPi = this.atan(this.one).scale(1);
  }

  /** The value of `root` at s; NaN if any step on the way is not real. */
  evaluate(root: Expression, s: T): T {
    const valueAt = (node: Expression): T => {
      if (node.kind === "number") return this.field.from(node.re);
      if (node.kind === "variable") return s;
      if (node.kind === "negate") return valueAt(node.operand).neg();
      if (node.kind === "call") return this.call(node.name, valueAt(node.args[0]));
      const [x, y] = [valueAt(node.left), valueAt(node.right)];
      if (node.kind === "add") return x.add(y);
      if (node.kind === "subtract") return x.add(y.neg());
      if (node.kind === "multiply") return x.mul(y);
      if (node.kind === "divide") return x.div(y);
      const isWhole = node.right.kind === "number" && Number.isSafeInteger(y.approximate);
      return isWhole ? this.wholePower(x, y.approximate) : this.exp(y.mul(this.log(x)));
    };
    return valueAt(root);
  }

  exp(x: T): T {
    const doublings = Math.round(x.approximate / Math.LN2);
    const rest = x.add(this.ln2.mul(this.field.from(-doublings)));
    // Beyond 2⁵³ the count of doublings is itself rounded, and only the size of the result is left.
    return (rest.exponent > 4 ? this.one : this.expm1(rest).add(this.one)).scale(doublings);
  }

  private call(name: string, x: T): T {
    const { one, halfPi } = this;
    const reciprocal = /^(a?)(cot|sec|csc)(h?)$/.exec(name);
    if (reciprocal) {
      const direct = reciprocal[1] + { cot: "tan", sec: "cos", csc: "sin" }[reciprocal[2]] + reciprocal[3];
      return reciprocal[1] ? this.call(direct, one.div(x)) : one.div(this.call(direct, x));
    }
    const cathetus = (): T => this.sqrt(one.add(x.mul(x).neg()));
    switch (name) {
      case "abs":
        return x.approximate < 0 ? x.neg() : x;
      case "sqrt":
      case "exp":
      case "log":
      case "sin":
      case "atan":
        return this[name](x);
      case "expm1":
        return x.exponent < -2 ? this.expm1(x) : this.exp(x).add(one.neg());
      case "log1p":
        return x.exponent < -4
          ? this.oddSeries(x.div(x.add(one.scale(1))), 1).scale(1)
          : this.log(one.add(x));
      case "log2":
      case "log10":
        return this.log(x).div(this.log(this.field.from(Number(name.slice(3)))));
      case "cos":
        return this.sin(x.add(halfPi));
      case "tan":
      case "tanh":
        return this.call(name.replace("tan", "sin"), x).div(this.call(name.replace("tan", "cos"), x));
      case "sinh":
        return this.call("expm1", x).add(this.call("expm1", x.neg()).neg()).scale(-1);
      case "cosh":
        return this.exp(x).add(this.exp(x.neg())).scale(-1);
      case "asin":
        return this.atan(x.div(one.add(cathetus()))).scale(1);
      case "acos":
        return this.atan(cathetus().div(one.add(x))).scale(1);
      case "asinh":
        return x.approximate < 0
          ? this.call(name, x.neg()).neg()
          : this.call("log1p", x.add(x.mul(x).div(one.add(this.sqrt(one.add(x.mul(x)))))));
      case "acosh":
        return this.log(x.add(this.sqrt(x.mul(x).add(one.neg()))));
      default: // atanh
        return this.call("log1p", x.scale(1).div(one.add(x.neg()))).scale(-1);
    }
  }

  private wholePower(x: T, n: number): T {
    if (n < 0) return this.one.div(this.wholePower(x, -n));
    if (n < 2) return n ? x : this.one;
    const rest = this.wholePower(x.mul(x), Math.floor(n / 2));
    return n % 2 ? rest.mul(x) : rest;
  }

  private sqrt(x: T): T {
    if (x.exponent === -Infinity) return x;
    const half = Math.round(x.exponent / 2);
    let root = this.field.from(Math.sqrt(x.scale(-2 * half).approximate)).scale(half);
    for (let bits = 50; bits < this.field.bits; bits *= 2) root = root.add(x.div(root)).scale(-1);
    return root;
  }

  private log(x: T): T {
    const doublings = x.exponent + Math.round(Math.log2(x.scale(-x.exponent).approximate));
    const near = x.scale(-doublings);
    const series = this.oddSeries(near.add(this.one.neg()).div(near.add(this.one)), 1);
    return series.scale(1).add(this.ln2.mul(this.field.from(doublings)));
  }

  private atan(x: T): T {
    if (!(x.exponent > -3)) return this.oddSeries(x, -1);
    return this.atan(x.div(this.one.add(this.sqrt(this.one.add(x.mul(x)))))).scale(1);
  }

  private sin(x: T): T {
    const halfTurns = x.exponent > 40 ? Number.NaN : Math.round(x.approximate / Math.PI);
    const rest = x.add(this.halfPi.mul(this.field.from(-2 * halfTurns)));
    const square = rest.mul(rest).neg();
    const sine = this.series(rest, (term, k) => term.mul(square).div(this.field.from(2 * k * (2 * k + 1))));
    return halfTurns % 2 ? sine.neg() : sine;
  }

  /** eˣ − 1 for a small x. */
  private expm1(x: T): T {
    return this.series(x, (term, k) => term.mul(x).div(this.field.from(k + 1)));
  }

  /** atanh x, or with `sign` −1 atan x, for a small x. */
  private oddSeries(x: T, sign: number): T {
    const { field } = this;
    const square = x.mul(x);
    return this.series(x, (term, k) =>
      term
        .mul(square)
        .mul(field.from(sign * (2 * k - 1)))
        .div(field.from(2 * k + 1)),
    );
  }

  /** Adds terms until they no longer count. `next` makes term k from the one before. */
  private series(first: T, next: (term: T, k: number) => T): T {
    let sum = first;
    for (let k = 1, term = first; term.exponent > first.exponent - this.field.bits; k++) {
      term = next(term, k);
      sum = sum.add(term);
    }
    return sum;
  }
}
