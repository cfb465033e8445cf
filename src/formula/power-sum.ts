/** Short sums of powers of s, in which a cancellation between two parts of a formula can be done exactly. */
import type { Expression } from "./expression.js";
import { binary, constant, isReal, VARIABLE } from "./fold.js";

/** Σ c·sᵖ in the first variable, as a map from p to c. */
export type PowerSum = ReadonlyMap<number, number>;

const MOST_TERMS = 8;

/** Coefficients that agree this closely are one number, reached by two routes. */
const SAME = 8 * Number.EPSILON;

/** A tree and its square as sums of powers, where they are. The square of sqrt(s + 1) is one. */
export interface Expansion {
  readonly value?: PowerSum | undefined;
  readonly square?: PowerSum | undefined;
}

/** The expansion of `node` from those of its operands, as `reduceTree` asks for it. */
export function expansionOf(node: Expression, [a, b]: readonly Expansion[]): Expansion {
  if (isReal(node)) return known(new Map([[0, node.re]]));
  if (node.kind === "variable") return node.index === 0 ? known(new Map([[1, 1]])) : {};
  if (node.kind === "negate") return { value: sum(new Map(), a.value, -1), square: a.square };
  if (node.kind === "add" || node.kind === "subtract")
    return known(sum(a.value, b.value, node.kind === "add" ? 1 : -1));
  if (node.kind === "multiply")
    return { value: product(a.value, b.value), square: product(a.square, b.square) };
  if (node.kind === "divide") {
    return { value: product(a.value, raise(b.value, -1)), square: product(a.square, raise(b.square, -1)) };
  }
  const isRoot = node.kind === "call" && node.name === "sqrt";
  const power = isRoot ? 0.5 : node.kind === "power" && isReal(node.right) ? node.right.re : undefined;
  return power === undefined ? {} : { value: raise(a.value, power), square: raise(a.value, 2 * power) };
}

/** a − b, without the terms that cancel to within rounding. */
export function difference(a: PowerSum, b: PowerSum): PowerSum | undefined {
  const total = sum(a, b, -1);
  return total && new Map([...total].filter(([p, c]) => Math.abs(c) > SAME * Math.abs(b.get(p) ?? 0)));
}

export function treeOf(terms: PowerSum): Expression {
  let tree: Expression = constant(0);
  for (const [p, c] of terms) {
    const power = binary("power", VARIABLE, constant(p));
    tree = binary("add", tree, binary("multiply", constant(c), power));
  }
  return tree;
}

function known(value: PowerSum | undefined): Expansion {
  return { value, square: product(value, value) };
}

function sum(
  a: PowerSum | undefined,
  b: PowerSum | undefined,
  factor: number,
  shift: number = 0,
): PowerSum | undefined {
  if (!a || !b) return undefined;
  const total = new Map(a);
  for (const [p, c] of b) total.set(p + shift, (total.get(p + shift) ?? 0) + factor * c);
  return total.size <= MOST_TERMS && [...total.values()].every(Number.isFinite) ? total : undefined;
}

function product(a: PowerSum | undefined, b: PowerSum | undefined): PowerSum | undefined {
  let total: PowerSum | undefined = a && new Map();
  for (const [p, c] of a ?? []) total = sum(total, b, c, p);
  return total;
}

function raise(a: PowerSum | undefined, power: number): PowerSum | undefined {
  if (!a || power === 1) return a;
  if (power === 2) return product(a, a);
  if (a.size !== 1) return undefined;
  const [[p, c]] = a;
  // (c·sᵖ)^q is c^q·s^(pq) for a whole q, or while c·sᵖ does not wind past the cut.
  return Number.isInteger(power) || (c > 0 && Math.abs(p) <= 1)
    ? new Map([[p * power, c ** power]])
    : undefined;
}
