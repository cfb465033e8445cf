/**
 * Data as sums of products of a function of space and a function of time. Each product is integrated over
 * the grid once, where data that do not separate must be at hundreds of times.
 */
import { type Coefficient, coefficientOf } from "../../formula/coefficient.js";
import type { Expression } from "../../formula/expression.js";
import { binary, constant, isReal, negate } from "../../formula/fold.js";
import { toExpression } from "../../formula/input.js";
import { reduceTree } from "../../formula/tree.js";
import type { Exponential } from "../forcing/fitters.js";
import { exponentialsOf } from "./exponentials.js";

/** Every coefficient here takes the coordinates and then t. */
export interface Datum {
  readonly whole: Coefficient;
  /** Undefined if it does not separate. A product with no `time` is steady. */
  readonly products: readonly Factors[] | undefined;
}

interface Factors {
  readonly space: Coefficient;
  readonly time?: Coefficient | undefined;
  /** `time` again, if it is a sum of exponentials. */
  readonly exponentials?: readonly Exponential[] | undefined;
}

interface Product {
  readonly space: Expression;
  readonly time: Expression;
}

interface Analysis {
  readonly inSpace: boolean;
  readonly inTime: boolean;
  readonly complex: boolean;
  readonly products: Product[] | undefined;
}

const MOST_PRODUCTS = 16;
/** The ways in which a function can read more arguments than its `length`. A false match only costs time. */
const HIDDEN_ARGUMENTS = /^[^)]*(=(?!>)|\.\.\.)|\barguments\b|\[native code\]/;

/** `variables` end with t. */
export function readDatum(
  name: string,
  input: unknown,
  variables: readonly string[],
  params: unknown,
): Datum {
  const tree = toExpression(name, input, variables, params);
  const callback = input as (...point: number[]) => number;
  const whole = coefficientOf(name, tree ?? callback, variables);
  if (tree === undefined) {
    const steady =
      callback.length < variables.length &&
      !HIDDEN_ARGUMENTS.test(Function.prototype.toString.call(callback));
    return { whole, products: steady ? [{ space: whole }] : undefined };
  }
  if (whole.constant === 0) return { whole, products: [] };
  if (!whole.dependsOn("t")) return { whole, products: [{ space: whole }] };
  const products = productsOf(tree, variables.length - 1)?.map(({ space, time }) => ({
    space: coefficientOf(name, space, variables),
    time: isReal(time, 1) ? undefined : coefficientOf(name, time, variables),
    exponentials: exponentialsOf(time),
  }));
  return { whole, products };
}

function productsOf(tree: Expression, timeIndex: number): Product[] | undefined {
  const one = constant(1);
  const { products, complex } = reduceTree<Analysis>(tree, (node, operands) => {
    const index = node.kind === "variable" ? node.index : undefined;
    const inTime = index === timeIndex || operands.some((operand) => operand.inTime);
    const inSpace =
      (index !== undefined && index !== timeIndex) || operands.some((operand) => operand.inSpace);
    const complex = (node.kind === "number" && node.im !== 0) || operands.some((operand) => operand.complex);
    const pure = inTime ? { space: one, time: node } : { space: node, time: one };
    const products = inSpace && inTime ? combine(node, operands[0].products, operands[1]?.products) : [pure];
    return { inSpace, inTime, complex, products };
  });
  // The factors of a real formula with complex constants need not be real.
  return complex ? undefined : products;
}

/** Two sums are never multiplied out, since their terms might cancel. */
function combine({ kind }: Expression, left?: Product[], right?: Product[]): Product[] | undefined {
  const negated = (products: Product[]): Product[] =>
    products.map(({ space, time }) => ({ space: negate(space), time }));
  if (kind === "negate") return left && negated(left);
  if (left === undefined || right === undefined || left.length + right.length > MOST_PRODUCTS)
    return undefined;
  if (kind === "add") return [...left, ...right];
  if (kind === "subtract") return [...left, ...negated(right)];
  if (kind !== "multiply" && kind !== "divide") return undefined;
  if (right.length > 1 && (kind === "divide" || left.length > 1)) return undefined;
  return left.flatMap((a) =>
    right.map((b) => ({ space: binary(kind, a.space, b.space), time: binary(kind, a.time, b.time) })),
  );
}
