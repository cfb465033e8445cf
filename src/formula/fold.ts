/**
 * Builders of tree nodes that work out whatever is constant. A constant that is not finite or that
 * underflows, such as exp(1000) or 200!, stays a tree, for the evaluator to carry with a separate exponent.
 */
import { Complex } from "../core/complex.js";
import type { BinaryKind, Expression } from "./expression.js";
import type { FunctionName } from "./functions.js";

export type Constant = Extract<Expression, { kind: "number" }>;

const SMALLEST = 1e-300;

/** A zero imaginary part is always +0, so that sqrt(-1) is i. */
export function constant(re: number, im: number = 0): Constant {
  return { kind: "number", re, im: im + 0 };
}

/** Whether `node` is a real constant, and equal to `value` if that is given. */
export function isReal(node: Expression, value?: number): node is Constant & { im: 0 } {
  return node.kind === "number" && node.im === 0 && (value === undefined || node.re === value);
}

export function negate(operand: Expression): Expression {
  return operand.kind === "number" ? constant(0 - operand.re, -operand.im) : { kind: "negate", operand };
}

export function binary(kind: BinaryKind, left: Expression, right: Expression): Expression {
  if (left.kind === "number" && right.kind === "number") {
    const mayVanish = kind === "add" || kind === "subtract" || isReal(left, 0) || isReal(right, 0);
    const folded = inRange(combine(kind, new Complex(left.re, left.im), right), mayVanish);
    if (folded) return folded;
  }
  if (kind === "power" && isReal(left, Math.E)) return call("exp", [right]);
  return { kind, left, right };
}

function combine(kind: BinaryKind, left: Complex, right: Constant): Complex {
  if (kind === "add") return left.add(right);
  if (kind === "subtract") return left.sub(right);
  if (kind === "multiply") return left.mul(right);
  if (kind === "divide") return left.div(right);
  if (left.im !== 0 || right.im !== 0 || left.re < 0) return left.pow(right);
  return left.re === Math.E ? new Complex(right.re).exp() : new Complex(left.re ** right.re);
}

/** The order of a Bessel function must already be a real constant. */
export function call(name: FunctionName, args: readonly Expression[]): Expression {
  const argument = args[args.length - 1];
  if (argument.kind === "number") {
    const value = new Complex(argument.re, argument.im)[name]((args[0] as Constant).re);
    const mayVanish = isReal(argument, 0) || !/^(exp|erfc|gamma|bessel|sec|csc)/.test(name);
    const folded = inRange(Complex.from(value), mayVanish);
    if (folded) return folded;
  }
  return { kind: "call", name, args };
}

function inRange({ re, im }: Complex, mayVanish: boolean): Constant | undefined {
  const size = Math.abs(re) + Math.abs(im);
  return size < Infinity && (mayVanish || size > SMALLEST) ? constant(re, im) : undefined;
}

/** The value of a real constant; otherwise undefined. */
export function realValue(node: Expression): number | undefined {
  return node.kind === "number" && node.im === 0 ? node.re : undefined;
}

export function plus(left: Expression, right: Expression): Expression {
  return isReal(left, 0) ? right : isReal(right, 0) ? left : binary("add", left, right);
}

export function times(factor: number, node: Expression): Expression {
  return factor === 1 ? node : binary("multiply", constant(factor), node);
}

/** The first variable: s, in a transform. */
export const VARIABLE: Expression = { kind: "variable", index: 0 };
