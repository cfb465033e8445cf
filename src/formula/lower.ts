/** Translates a tree to the evaluator's operations, choosing the forms that are fastest and cancel least. */
import { LARGEST_PRODUCT_POWER } from "../../assembly/scalar/exponential.js";
import { Op } from "../../assembly/scalar/operations.js";
import { Complex } from "../core/complex.js";
import type { BinaryKind, Expression } from "./expression.js";
import { binary, constant } from "./fold.js";
import { Graph, type Program, type Step } from "./graph.js";
import { withScaledErfc } from "./scaled-erfc.js";
import { reduceTree } from "./tree.js";

/** (1 + x)ᵖ is exp(p·log1p(x)) beyond this power, which would magnify the rounding of the sum. */
const LARGEST_POWER_OF_SUM = 64;

/** The functions that are one operation. */
const DIRECT: Readonly<Record<string, Op | undefined>> = {
  abs: Op.Abs,
  sqrt: Op.Sqrt,
  exp: Op.Exp,
  expm1: Op.Expm1,
  log1p: Op.Log1p,
  sinh: Op.Sinh,
  cosh: Op.Cosh,
  tanh: Op.Tanh,
  asin: Op.Asin,
  acos: Op.Acos,
  acosh: Op.Acosh,
  atanh: Op.Atanh,
  erf: Op.Erf,
  erfc: Op.Erfc,
  erfcx: Op.Erfcx,
  gamma: Op.Gamma,
  loggamma: Op.Loggamma,
  digamma: Op.Digamma,
  expint: Op.Expint,
  besseli: Op.BesselI,
  besselj: Op.BesselJ,
  besselk: Op.BesselK,
  bessely: Op.BesselY,
};

/** f(z) = −i·g(iz). */
const TURNED: Readonly<Record<string, Op | undefined>> = {
  sin: Op.Sinh,
  tan: Op.Tanh,
  atan: Op.Atanh,
  asinh: Op.Asin,
};

/** f(z) = 1/g(z), and so the inverse of f is the inverse of g at 1/z. */
const RECIPROCAL: Readonly<Record<string, string | undefined>> = {
  cot: "tan",
  sec: "cos",
  csc: "sin",
  coth: "tanh",
  sech: "cosh",
  csch: "sinh",
};

export function lower(expression: Expression): Program {
  const graph = new Graph();
  const result = addTree(graph, expression);
  return graph.program(graph.has(Op.Erfc) ? addTree(graph, withScaledErfc(expression)) : result);
}

function addTree(graph: Graph, expression: Expression): Step {
  return reduceTree<Step>(expression, (node, operands) => {
    if (node.kind === "number") return graph.step(Op.Constant, node.re, node.im);
    if (node.kind === "variable") return graph.step(Op.Variable, node.index);
    if (node.kind === "negate") return timesReal(graph, operands[0], -1);
    if (node.kind !== "call") return lowerBinary(graph, node.kind, operands[0], operands[1]);
    const order = operands.length === 2 ? (realValue(operands[0]) ?? Number.NaN) : 0;
    return lowerCall(graph, node.name, operands[operands.length - 1], order);
  });
}

function realValue({ op, a, b }: Step): number | undefined {
  return op === Op.Constant && b === 0 ? (a as number) : undefined;
}

/** x, if `step` is the operation `op` on x and b. */
function operandIf(step: Step | undefined, op: Op, b: number = 0): Step | undefined {
  return step?.op === op && step.b === b ? (step.a as Step) : undefined;
}

function lowerBinary(graph: Graph, kind: BinaryKind, a: Step, b: Step): Step {
  const left = realValue(a);
  const right = realValue(b);
  switch (kind) {
    case "add":
      if (right !== undefined) return plusReal(graph, a, right);
      return left === undefined ? graph.step(Op.Add, a, b) : plusReal(graph, b, left);
    case "subtract":
      if (right !== undefined) return plusReal(graph, a, -right);
      return left === undefined
        ? graph.step(Op.Subtract, a, b)
        : plusReal(graph, timesReal(graph, b, -1), left);
    case "multiply":
      if (right !== undefined) return timesReal(graph, a, right);
      return left === undefined ? graph.step(Op.Multiply, a, b) : timesReal(graph, b, left);
    case "divide":
      if (right !== undefined) return graph.step(Op.OverReal, a, right);
      return left === undefined ? graph.step(Op.Divide, a, b) : graph.step(Op.RealOver, b, left);
    case "power":
      if (right !== undefined) return realPower(graph, a, right);
      if (left === undefined || left <= 0) return graph.step(Op.Power, a, b);
      return graph.step(Op.Exp, timesReal(graph, b, new Complex(left).log().re));
  }
}

function timesReal(graph: Graph, a: Step, factor: number): Step {
  const value = realValue(a);
  if (factor === 0) return graph.step(Op.Constant, 0);
  const product = value === undefined ? undefined : binary("multiply", constant(value), constant(factor));
  if (product?.kind === "number") return graph.step(Op.Constant, product.re);
  if (factor === 1) return a;
  const negated = operandIf(a, Op.TimesReal, -1);
  return negated ? timesReal(graph, negated, -factor) : graph.step(Op.TimesReal, a, factor);
}

/** a + term, where c·(exp(x) − 1) becomes c·expm1(x) and c·(erf(x) − 1) becomes −c·erfc(x). */
function plusReal(graph: Graph, a: Step, term: number): Step {
  if (term === 0) return a;
  const scaled = term === -1 ? a : operandIf(a, Op.TimesReal, -term);
  const growth = operandIf(scaled, Op.Exp);
  if (growth) return timesReal(graph, graph.step(Op.Expm1, growth), -term);
  const edge = operandIf(scaled, Op.Erf);
  return edge ? timesReal(graph, graph.step(Op.Erfc, edge), term) : graph.step(Op.PlusReal, a, term);
}

function realPower(graph: Graph, a: Step, power: number): Step {
  const size = Math.abs(power);
  if (size === 0) return graph.step(Op.Constant, 1);
  if (size > LARGEST_POWER_OF_SUM && operandIf(a, Op.PlusReal, 1)) {
    return graph.step(Op.Exp, timesReal(graph, logarithm(graph, a), power));
  }
  if (size > LARGEST_PRODUCT_POWER || !Number.isInteger(2 * size)) return graph.step(Op.RealPower, a, power);
  if (power < 0) return graph.step(Op.RealOver, realPower(graph, a, size), 1);
  if (power === 1) return a;
  if (power === 0.5) return graph.step(Op.Sqrt, a);
  const rest = power % 1 || power % 2;
  if (rest > 0) return graph.step(Op.Multiply, realPower(graph, a, power - rest), realPower(graph, a, rest));
  const root = realPower(graph, a, power / 2);
  return graph.step(Op.Multiply, root, root);
}

function logarithm(graph: Graph, a: Step): Step {
  const excess = operandIf(a, Op.PlusReal, 1);
  return excess ? graph.step(Op.Log1p, excess) : graph.step(Op.Log, a);
}

function lowerCall(graph: Graph, name: string, a: Step, order: number): Step {
  const direct = DIRECT[name];
  if (direct !== undefined) return graph.step(direct, a, order);
  if (name === "log") return logarithm(graph, a);
  if (name === "log2" || name === "log10") {
    return graph.step(Op.OverReal, logarithm(graph, a), name === "log2" ? Math.LN2 : Math.LN10);
  }
  if (name === "cos") return graph.step(Op.Cosh, graph.step(Op.QuarterTurn, a, 1));
  const turned = TURNED[name];
  if (turned !== undefined)
    return graph.step(Op.QuarterTurn, graph.step(turned, graph.step(Op.QuarterTurn, a, 1)), -1);
  const reciprocal = RECIPROCAL[name];
  if (reciprocal !== undefined) return graph.step(Op.RealOver, lowerCall(graph, reciprocal, a, 0), 1);
  return lowerCall(graph, `a${RECIPROCAL[name.slice(1)]}`, graph.step(Op.RealOver, a, 1), 0);
}
