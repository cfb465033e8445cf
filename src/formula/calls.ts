/** Turns a call as it was written into a tree. */
import { LARGEST_ORDER } from "../../assembly/scalar/bessel.js";
import type { Expression } from "./expression.js";
import { binary, call, constant, isReal } from "./fold.js";
import type { Callable, FunctionName } from "./functions.js";

/** Added to |x| in sign(x) = x/|x|, so that sign(0) is 0. */
export const SIGN_GUARD = 3e-308;

/**
 * The tree of a call, or a sentence that says what is wrong with it. `isSquare` tells of square brackets,
 * which mark Mathematica's order of arguments.
 */
export function buildCall(
  { name, order }: Callable,
  args: readonly Expression[],
  isSquare: boolean,
): Expression | string {
  const [first, second] = args;
  if (name === "log" && args.length === 2) {
    const [value, base] = isSquare ? [second, first] : args;
    return binary("divide", call("log", [value]), call("log", [base]));
  }
  // Mathematica's PolyGamma[0, z] and ExpIntegralE[1, z], and the same in SciPy and mpmath.
  if (args.length === 2 && (name === "digamma" ? isReal(first, 0) : name === "expint" && isReal(first, 1)))
    return call(name as FunctionName, [second]);
  const isBessel = name.startsWith("bessel");
  const wanted = ["pow", "beta", "max", "min"].includes(name) || (isBessel && order === undefined) ? 2 : 1;
  if (args.length !== wanted) {
    const shape =
      wanted === 1 ? "1 argument" : isBessel ? "2 arguments, the order and then z" : "2 arguments";
    return `takes ${shape}, but has ${args.length}`;
  }
  if (name === "pow") return binary("power", first, second);
  if (name === "max" || name === "min") return extreme(name, first, second);
  if (name === "sign") return binary("divide", first, binary("add", call("abs", args), constant(SIGN_GUARD)));
  if (name === "factorial") return factorial(first);
  if (name === "beta") {
    const product = binary("multiply", call("gamma", [first]), call("gamma", [second]));
    return binary("divide", product, call("gamma", [binary("add", first, second)]));
  }
  if (!isBessel) return call(name, args);
  const full = order === undefined ? args : [constant(order), first];
  if (isReal(full[0]) && Math.abs(full[0].re) <= LARGEST_ORDER) return call(name, full);
  return `needs an order that is a real constant between -${LARGEST_ORDER} and ${LARGEST_ORDER}`;
}

/**
 * The larger or the smaller of two real values, through `abs`. Of the weights |a − b| ± (a − b) one is exactly 0,
 * so a huge value that is not chosen leaves no rounding error; the tiny term settles a tie.
 */
function extreme(name: "max" | "min", a: Expression, b: Expression): Expression {
  const isZero = (value: Expression): boolean => isReal(value) && value.re === 0;
  if (isZero(a) || isZero(b)) {
    const other = isZero(a) ? b : a;
    return binary(
      "divide",
      binary(name === "max" ? "add" : "subtract", other, call("abs", [other])),
      constant(2),
    );
  }
  const lead = name === "max" ? binary("subtract", a, b) : binary("subtract", b, a);
  const gap = call("abs", [lead]);
  const forA = binary("add", binary("add", gap, lead), constant(1e-300));
  const forB = binary("subtract", gap, lead);
  const share = (weight: Expression): Expression => binary("divide", weight, binary("add", forA, forB));
  return binary("add", binary("multiply", share(forA), a), binary("multiply", share(forB), b));
}

export function factorial(argument: Expression): Expression {
  return call("gamma", [binary("add", argument, constant(1))]);
}
