/** Recognising the delays in a formula: exponential and hyperbolic functions of a multiple of s. */
import type { Expression } from "./expression.js";
import { constant, plus, realValue, times } from "./fold.js";
import { mapChildren } from "./tree.js";

/**
 * Each function as a ratio of two sums, [c₋·e⁻ˣ + c₀ + c₊·eˣ] / [d₋·e⁻ˣ + d₀ + d₊·eˣ], listed as
 * c₋, c₀, c₊, d₋, d₀, d₊.
 */
const IN_EXPONENTIALS: Record<string, readonly number[] | undefined> = {
  exp: [0, 0, 1, 0, 1, 0],
  expm1: [0, -1, 1, 0, 1, 0],
  cosh: [1, 0, 1, 0, 2, 0],
  sinh: [-1, 0, 1, 0, 2, 0],
  tanh: [-1, 0, 1, 1, 0, 1],
  coth: [1, 0, 1, -1, 0, 1],
  sech: [0, 2, 0, 1, 0, 1],
  csch: [0, 2, 0, -1, 0, 1],
};

/** slope·s + rest. */
export interface LinearPart {
  readonly slope: number;
  readonly rest: Expression;
}

/** A function of x = slope·s + rest, with slope ≠ 0, as a ratio of sums of e⁻ˣ, 1 and eˣ. */
export interface Delay extends LinearPart {
  readonly numerator: readonly number[];
  readonly denominator: readonly number[];
}

export function asDelay(node: Expression): Delay | undefined {
  const call = node.kind === "power" ? asExponential(node.left, node.right) : node;
  const weights = call?.kind === "call" ? IN_EXPONENTIALS[call.name] : undefined;
  if (call?.kind !== "call" || !weights) return undefined;
  const { slope, rest } = linearPart(call.args[0]);
  if (slope === 0 || !Number.isFinite(slope)) return undefined;
  return { slope, rest, numerator: weights.slice(0, 3), denominator: weights.slice(3) };
}

function asExponential(base: Expression, power: Expression): Expression | undefined {
  const value = realValue(base) ?? 0;
  return value > 0 ? { kind: "call", name: "exp", args: [times(Math.log(value), power)] } : undefined;
}

function linearPart(node: Expression): LinearPart {
  const scaled = (factor: number | undefined, operand: Expression): LinearPart | undefined => {
    if (factor === undefined) return undefined;
    const { slope, rest } = linearPart(operand);
    return { slope: factor * slope, rest: times(factor, rest) };
  };
  let part: LinearPart | undefined;
  if (node.kind === "variable") {
    part = { slope: 1, rest: constant(0) };
  } else if (node.kind === "negate") {
    part = scaled(-1, node.operand);
  } else if (node.kind === "multiply") {
    part = scaled(realValue(node.left), node.right) ?? scaled(realValue(node.right), node.left);
  } else if (node.kind === "divide") {
    const divisor = realValue(node.right);
    part = scaled(divisor && 1 / divisor, node.left);
  } else if (node.kind === "add" || node.kind === "subtract") {
    const sign = node.kind === "add" ? 1 : -1;
    const [left, right] = [linearPart(node.left), linearPart(node.right)];
    part = { slope: left.slope + sign * right.slope, rest: plus(left.rest, times(sign, right.rest)) };
  }
  return part ?? { slope: 0, rest: node };
}

/** `node` with the s of each pure delay replaced by a second variable; the same object if it has none. */
export function freezeDelays(node: Expression): Expression {
  const frozen = (x: Expression): Expression =>
    x.kind === "variable" ? { kind: "variable", index: 1 } : mapChildren(x, frozen);
  return asDelay(node)?.rest.kind === "number" ? frozen(node) : mapChildren(node, freezeDelays);
}
