/** From what a user passes for a function to a `Transform`. */
import { finite, invalid } from "../core/checks.js";
import type { Complex, ComplexLike } from "../core/complex.js";
import { CallbackTransform } from "./callback.js";
import { CompiledFormula } from "./compile.js";
import type { Expression } from "./expression.js";
import { constant } from "./fold.js";
import { treeOfFormula } from "./formula.js";
import { parse } from "./parse.js";
import { readParams } from "./scope.js";
import type { Transform } from "./transform.js";

export { valueAt } from "./point.js";
export type { Params } from "./scope.js";

/** A transform as a function. It may return a `Complex`, any other `{ re, im }`, or a number. */
export type TransformCallback = (s: Complex) => ComplexLike | number;

/** A function of one complex variable: the text of a formula, a `Formula`, a constant or a callback. */
// A `Formula` is a `TransformCallback`. Naming it too would leave the `s` of an arrow function without a type.
export type TransformInput = string | number | TransformCallback;

export interface InputOptions {
  /** The default is ["s"]. */
  readonly variables?: readonly string[] | undefined;
  /** The user's `params`, not yet checked. */
  readonly params?: unknown;
}

/** Checks and prepares the argument called `name`. A callback gets one `Complex` for each variable. */
export function toTransform(name: string, input: unknown, options: InputOptions = {}): Transform {
  const { variables = ["s"], params } = options;
  const tree = toExpression(name, input, variables, params);
  if (tree !== undefined) return compile(tree, variables.length);
  return new CallbackTransform(name, input as (...point: Complex[]) => unknown);
}

/** The tree of a string, a number or a `Formula`; undefined for a callback. Anything else is an error. */
export function toExpression(
  name: string,
  input: unknown,
  variables: readonly string[],
  params: unknown,
): Expression | undefined {
  const scope = { variables, params: readParams(params) };
  if (typeof input === "string") return parse({ name, text: input }, scope);
  if (typeof input === "number") return constant(finite(name, input));
  if (typeof input === "function") return treeOfFormula(name, input, variables, scope.params);
  throw invalid(name, "a formula, a number or a function", input);
}

/** Any tree as a transform. It may be of any depth, share subtrees, and hold constants that are not folded. */
export function compile(expression: Expression, variableCount: number = 1): Transform {
  return new CompiledFormula(expression, variableCount);
}
