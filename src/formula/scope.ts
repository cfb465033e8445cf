/** The names that a formula may use: its variables, its parameters and the constants. */
import { finite, invalid, isRecord } from "../core/checks.js";
import { type ComplexLike, isComplexLike } from "../core/complex.js";
import { closestWord } from "../core/spelling.js";
import type { Expression } from "./expression.js";
import { type Constant, constant } from "./fold.js";
import { DERIVED_NAMES, FUNCTION_NAMES } from "./functions.js";
import { normalName } from "./tokens.js";

/** Values for the names in a formula, real or complex. A name that the formula does not use is ignored. */
export type Params = Readonly<Record<string, number | ComplexLike | undefined>>;

export interface Scope {
  readonly variables: readonly string[];
  readonly params: ReadonlyMap<string, Constant>;
}

/** Checks the user's `params` and copies them. */
export function readParams(params: unknown): Map<string, Constant> {
  const values = new Map<string, Constant>();
  if (params === undefined) return values;
  if (!isRecord(params)) throw invalid("params", "a plain object such as { k: 2 }", params);
  for (const [key, value] of Object.entries(params)) {
    if (value !== undefined) values.set(normalName(key), toConstant(`params.${key}`, value));
  }
  return values;
}

/** Checks that `value` is a finite number, real or complex. */
function toConstant(name: string, value: unknown): Constant {
  if (typeof value === "number") return constant(finite(name, value));
  if (isComplexLike(value)) return constant(finite(`${name}.re`, value.re), finite(`${name}.im`, value.im));
  throw invalid(name, "a number or { re, im }", value);
}

/** What `name` stands for. Variables and parameters hide the constants. */
export function lookUp({ variables, params }: Scope, name: string): Expression | undefined {
  const index = variables.indexOf(name);
  if (index >= 0) return { kind: "variable", index };
  return params.get(name) ?? builtInConstant(name);
}

export function builtInConstant(name: string): Constant | undefined {
  if (name === "pi" || name === "π" || name === "Pi" || name === "PI") return constant(Math.PI);
  if (name === "e" || name === "E") return constant(Math.E);
  if (name === "i" || name === "I" || name === "j") return constant(0, 1);
  return name === "EulerGamma" || name === "euler_gamma" ? constant(0.5772156649015329) : undefined;
}

/**
 * Whether an unknown name is a product of one-letter names, as in exp(-as) or 2πs. It must hold a variable
 * or π and repeat no letter, so that a forgotten parameter is seldom taken for one.
 */
export function isProductOfLetters(scope: Scope, name: string): boolean {
  const letters = [...name];
  return (
    new Set(letters).size === letters.length &&
    letters.some((letter) => letter === "π" || scope.variables.includes(letter)) &&
    letters.every((letter) => scope.params.has(letter) || (!/[EIj]/.test(letter) && lookUp(scope, letter)))
  );
}

/** The sentences for a name that stands for nothing. */
export function unknownName({ variables, params }: Scope, name: string, isCall: boolean): string {
  const names = [...variables, ...params.keys()];
  const guess = closestWord(name, isCall ? [...FUNCTION_NAMES, ...DERIVED_NAMES, ...names] : names);
  const hint = guess === undefined ? "" : ` Did you mean "${guess}"?`;
  const known = `The variable${variables.length === 1 ? " is" : "s are"} ${variables.join(", ")}`;
  return `unknown ${isCall ? "function or parameter" : "name"} "${name}".${hint} ${known}; give other values in params`;
}
