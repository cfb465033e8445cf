/**
 * Rewrites exp(u)·erfc(z) as exp(u − z²)·erfcx(z) where terms of u and z² cancel. As printed, the rounding
 * errors of u and z² differ, and the product has no correct digit once they pass 1e16.
 */
import type { Expression } from "./expression.js";
import { binary, call, constant, isReal, negate } from "./fold.js";
import { reduceTree } from "./tree.js";

/** Σ c·sᵖ in the first variable, as a map from p to c. */
type PowerSum = ReadonlyMap<number, number>;

const MOST_TERMS = 8;

/** Products with more factors than this are left alone. */
const MOST_FACTORS = 16;

/** Coefficients that agree this closely are one number, reached by two routes. */
const SAME = 8 * Number.EPSILON;

export function withScaledErfc(expression: Expression): Expression {
  return reduceTree<Expression>(expression, (node, [first, second]) => {
    if (node.kind === "number" || node.kind === "variable") return node;
    if (node.kind === "negate") return negate(first);
    if (node.kind === "call") return { ...node, args: second ? [first, second] : [first] };
    if (node.kind === "subtract" && isReal(first, 1) && second.kind === "call" && second.name === "erf") {
      return call("erfc", second.args);
    }
    return (
      (node.kind === "multiply" && mergedProduct(first, second)) || { ...node, left: first, right: second }
    );
  });
}

function mergedProduct(left: Expression, right: Expression): Expression | undefined {
  const above: Expression[] = [];
  const below: Expression[] = [];
  const pending = [left, right];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (above.length + below.length + pending.length > MOST_FACTORS) return undefined;
    if (node.kind === "multiply") pending.push(node.left, node.right);
    else if (node.kind === "negate") pending.push(constant(-1), node.operand);
    else if (node.kind === "divide") {
      pending.push(node.left);
      below.push(node.right);
    } else above.push(node);
  }
  for (const [j, growth] of above.entries()) {
    for (const [k, tail] of above.entries()) {
      if (growth.kind !== "call" || growth.name !== "exp" || tail.kind !== "call" || tail.name !== "erfc")
        continue;
      const rest = lessSquare(growth.args[0], tail.args[0]);
      if (rest === undefined) continue;
      above[j] = call("exp", [rest]);
      above[k] = call("erfcx", tail.args);
      const product = above.reduce((a, b) => binary("multiply", a, b));
      return below.reduce((a, b) => binary("divide", a, b), product);
    }
  }
  return undefined;
}

/** u − z², if the highest and the lowest power of z², other than the constant, cancel in it. */
function lessSquare(u: Expression, z: Expression): Expression | undefined {
  const exponent = expand(u).value;
  const { square } = expand(z);
  if (!exponent || !square) return undefined;
  const rest = new Map(sum(exponent, square, -1));
  for (const [p, c] of rest) if (Math.abs(c) <= SAME * Math.abs(square.get(p) ?? 0)) rest.delete(p);
  const extremes = [Math.max(...square.keys()), Math.min(...square.keys())].filter((p) => p !== 0);
  if (extremes.length === 0 || extremes.some((p) => rest.has(p))) return undefined;
  let tree: Expression = constant(0);
  for (const [p, c] of rest) {
    const power = binary("power", { kind: "variable", index: 0 }, constant(p));
    tree = binary("add", tree, binary("multiply", constant(c), power));
  }
  return tree;
}

/** A tree and its square as sums of powers, where they are. The square of sqrt(s + 1) is one. */
interface Expansion {
  readonly value?: PowerSum | undefined;
  readonly square?: PowerSum | undefined;
}

function expand(tree: Expression): Expansion {
  return reduceTree<Expansion>(tree, (node, [a, b]) => {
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
  });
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
