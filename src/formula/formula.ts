import { invalid, knownKeys, withinLimit } from "../core/checks.js";
import { type Complex, type ComplexLike, isComplexLike } from "../core/complex.js";
import { ArgumentError } from "../core/errors.js";
import { CompiledFormula } from "./compile.js";
import type { Expression } from "./expression.js";
import { parse } from "./parse.js";
import { valueAt } from "./point.js";
import { type Params, readParams, type Scope } from "./scope.js";
import { isName, normalName } from "./tokens.js";
import { reduceTree } from "./tree.js";

const MOST_VARIABLES = 16;

/** A formula that has been read once. Call it for a value, or pass it wherever a function is asked for. */
export interface Formula {
  /** The value at a point: one number or `{ re, im }` for each variable. */
  (...point: (number | ComplexLike)[]): Complex;
  /** The text as it was given. */
  readonly text: string;
  /** The operations and function calls in one value. A Bessel function of order ν counts |ν| more, for its recurrence. */
  readonly cost: number;
}

/** A `Formula` in a union with a real callback. Its call signature would leave the callback's parameters without types. */
export type FormulaInput = Pick<Formula, "text" | "cost">;

/** The settings of `formula`. */
export interface FormulaSettings {
  /** Values for the other names in the text. They are copied, so later changes have no effect. */
  readonly params?: Params | undefined;
  /** The names of the variables, in the order of the arguments. The default is `["s"]`. */
  readonly variables?: readonly string[] | undefined;
}

interface Definition {
  readonly text: string;
  readonly scope: Scope;
  readonly compiled: CompiledFormula;
}

const definitions = /* @__PURE__ */ new WeakMap<object, Definition>();

/**
 * Reads and compiles a formula, for use again and again.
 *
 * @throws FormulaError if the text cannot be read; the message shows the place.
 * @example
 * const F = formula("k/(s + k)", { params: { k: 2 } });
 * F(2).re; // 0.5
 */
export function formula(text: string, settings: FormulaSettings = {}): Formula {
  if (typeof text !== "string") throw invalid("the text of a formula", "a string", text);
  knownKeys("settings", settings, ["params", "variables"]);
  const variables = readVariables(settings.variables);
  const scope = { variables, params: readParams(settings.params) };
  const compiled = new CompiledFormula(parse({ name: "formula", text }, scope), variables.length);
  const evaluate = (...point: (number | ComplexLike)[]): Complex => {
    // Further arguments are ignored, as by any function, so that `points.map(F)` works.
    const own = variables.map((name, k) => {
      if (typeof point[k] === "number" || isComplexLike(point[k])) return point[k];
      throw invalid(name, "a number or { re, im }", point[k]);
    });
    return valueAt(compiled, ...own);
  };
  definitions.set(evaluate, { text, scope, compiled });
  Object.defineProperty(evaluate, "cost", { get: () => costOf(compiled.expression) });
  return Object.freeze(Object.assign(evaluate, { text })) as Formula;
}

function costOf(expression: Expression): number {
  let cost = 0;
  reduceTree(expression, (node, operands) => {
    if (operands.length > 0) cost++;
    if (node.kind !== "call" || !node.name.startsWith("bessel")) return;
    if (node.args[0].kind === "number") cost += Math.round(Math.abs(node.args[0].re));
  });
  return cost;
}

/** The arguments from which `formula` makes `input` again; undefined for anything but a `Formula`. */
export function formulaRecipe(input: object): [string, FormulaSettings] | undefined {
  const definition = definitions.get(input);
  if (definition === undefined) return undefined;
  const { variables, params } = definition.scope;
  return [definition.text, { variables, params: Object.fromEntries(params) }];
}

function readVariables(variables: unknown = ["s"]): string[] {
  if (!Array.isArray(variables) || variables.length === 0) {
    throw invalid("settings.variables", 'an array of one or more names, such as ["x", "t"]', variables);
  }
  withinLimit("the length of settings.variables", variables.length, MOST_VARIABLES);
  return Array.from(variables, (name, k) => {
    if (typeof name === "string" && isName(name) && variables.indexOf(name) === k) return normalName(name);
    throw invalid(`settings.variables[${k}]`, "a name that differs from the others", name);
  });
}

/**
 * The tree of a `Formula` as a function of `variables`; undefined for any other function. Its own variables
 * are matched by name if they are all among these, and otherwise in order.
 */
export function treeOfFormula(
  name: string,
  input: object,
  variables: readonly string[],
  params: Scope["params"],
): Expression | undefined {
  const definition = definitions.get(input);
  if (definition === undefined) return undefined;
  const { text, scope, compiled } = definition;
  for (const [key, { re, im }] of params) {
    const own = scope.params.get(key);
    if (own === undefined || (own.re === re && own.im === im)) continue;
    throw new ArgumentError(
      "INVALID_ARGUMENT",
      `params.${key} differs from the value that ${name} was compiled with; pass the formula's text instead`,
    );
  }
  if (scope.variables.every((own, k) => own === variables[k])) return compiled.expression;
  if (scope.variables.every((own) => variables.includes(own))) {
    const renumbered = variables.map((wanted) => (scope.variables.includes(wanted) ? wanted : ""));
    return parse({ name, text }, { variables: renumbered, params: scope.params });
  }
  if (scope.variables.length === variables.length) return compiled.expression;
  throw new ArgumentError(
    "INVALID_ARGUMENT",
    `${name} must be a function of ${variables.join(", ")}; got a formula in ${scope.variables.join(", ")}`,
  );
}
