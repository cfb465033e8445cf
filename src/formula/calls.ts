/** Turns a call as it was written into a tree. */
import { LARGEST_ORDER } from "../../assembly/scalar/bessel.js";
import type { Expression } from "./expression.js";
import { binary, call, constant, isReal } from "./fold.js";
import type { Callable } from "./functions.js";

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
  const isBessel = name.startsWith("bessel");
  const wanted = name === "pow" || name === "beta" || (isBessel && order === undefined) ? 2 : 1;
  if (args.length !== wanted) {
    const shape =
      wanted === 1 ? "1 argument" : isBessel ? "2 arguments, the order and then z" : "2 arguments";
    return `takes ${shape}, but has ${args.length}`;
  }
  if (name === "pow") return binary("power", first, second);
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

export function factorial(argument: Expression): Expression {
  return call("gamma", [binary("add", argument, constant(1))]);
}
