/** The functions that a tree may call, and the other names by which people know them. */

/** Each is a method of `Complex`. A Bessel function takes its order first; the others take one argument. */
export const FUNCTION_NAMES = [
  "abs",
  "sqrt",
  "exp",
  "expm1",
  "log",
  "log1p",
  "log2",
  "log10",
  "sin",
  "cos",
  "tan",
  "cot",
  "sec",
  "csc",
  "sinh",
  "cosh",
  "tanh",
  "coth",
  "sech",
  "csch",
  "asin",
  "acos",
  "atan",
  "acot",
  "asec",
  "acsc",
  "asinh",
  "acosh",
  "atanh",
  "acoth",
  "asech",
  "acsch",
  "erf",
  "erfc",
  "erfcx",
  "gamma",
  "loggamma",
  "digamma",
  "expint",
  "besseli",
  "besselj",
  "besselk",
  "bessely",
] as const;

export type FunctionName = (typeof FUNCTION_NAMES)[number];

/** Functions that the parser writes in terms of the others. */
export const DERIVED_NAMES = ["pow", "factorial", "beta", "max", "min", "sign"] as const;

export type CallableName = FunctionName | (typeof DERIVED_NAMES)[number];

const ALIASES: Readonly<Record<string, CallableName>> = {
  ln: "log",
  power: "pow",
  fabs: "abs",
  absolute: "abs",
  sgn: "sign",
  polygamma: "digamma",
  cosec: "csc",
  cosech: "csch",
  gammaln: "loggamma",
  lgamma: "loggamma",
  psi: "digamma",
  ψ: "digamma",
  e1: "expint",
  expintegrale: "expint",
  expn: "expint",
  exp1: "expint",
  iv: "besseli",
  jv: "besselj",
  jn: "besselj",
  kv: "besselk",
  kn: "besselk",
  yv: "bessely",
  yn: "bessely",
};

export interface Callable {
  readonly name: CallableName;
  /** The order of a Bessel function, where the name holds it, as in K0. */
  readonly order?: number;
}

/** Whether print leaves out the brackets, as in ln s. In "gamma s" the name is a forgotten parameter. */
export function mayOmitBrackets({ name }: Callable): boolean {
  return /^(a?(sin|cos|tan|cot|sec|csc)h?|log|exp|sqrt|erfc?)$/.test(name);
}

function isCallable(name: string): name is CallableName {
  return FUNCTION_NAMES.includes(name as never) || DERIVED_NAMES.includes(name as never);
}

/** The function that a name stands for, in upper or lower case. */
export function findFunction(written: string): Callable | undefined {
  const name = written.toLowerCase();
  if (isCallable(name)) return { name };
  if (written === "Γ") return { name: "gamma" };
  if (Object.hasOwn(ALIASES, name)) return { name: ALIASES[name] };
  const inverse = name.replace(/^arc?(?=sin|cos|tan|cot|sec|csc)/, "a");
  if (isCallable(inverse)) return { name: inverse };
  const bessel = /^([ijky][01]|[IJKY]_?\d+)$/.test(written);
  return bessel ? { name: `bessel${name[0]}` as FunctionName, order: Number(/\d+/.exec(name)) } : undefined;
}
