/**
 * Rewrites the forms in tables of transforms that cancel for large s, and so lose f at early times:
 * √(s² + 1) − s, √(s + a) − √(s + b), log((s + a)/(s + b)) and log(s + a) − log(s + b). The new forms are
 * the better ones right of the singularities, which is the only place where the method looks.
 */
import type { Expression } from "../../formula/expression.js";
import { binary, call } from "../../formula/fold.js";
import { compile, valueAt } from "../../formula/input.js";
import { difference, type Expansion, expansionOf, type PowerSum, treeOf } from "../../formula/power-sum.js";
import { mapChildren, nodesOf, reduceTree } from "../../formula/tree.js";

/** The same object if nothing cancels. */
export function withoutCancellation(root: Expression): Expression {
  const nodes = nodesOf(root);
  const hasRootOrLog = nodes.some((node) => isLog(node) || isRoot(node));
  if (!hasRootOrLog || !nodes.some(({ kind }) => kind === "add" || kind === "subtract")) return root;

  const expansions = new Map<Expression, Expansion>();
  const rewritten = new Map<Expression, Expression>();
  const read = (node: Expression): Expansion => expansions.get(node) as Expansion;
  reduceTree<Expansion>(root, (node, operands) => {
    expansions.set(node, expansionOf(node, operands));
    const better = rationalised(node, read) ?? asLog1p(node, read);
    rewritten.set(node, better ?? mapChildren(node, (child) => rewritten.get(child) as Expression));
    return read(node);
  });
  return rewritten.get(root) as Expression;
}

function isLog(node: Expression): node is Extract<Expression, { kind: "call" }> {
  return node.kind === "call" && node.name === "log";
}

function isRoot(node: Expression): boolean {
  if (node.kind === "call") return node.name === "sqrt";
  return node.kind === "power" && node.right.kind === "number" && node.right.re === 0.5;
}

/** a ∓ b as (a² − b²)/(a ± b). */
function rationalised(node: Expression, read: (node: Expression) => Expansion): Expression | undefined {
  if (node.kind !== "add" && node.kind !== "subtract") return undefined;
  const [a, b] = [read(node.left), read(node.right)];
  const numerator = a.value && b.value ? undefined : lessLeadingTerm(a.square, b.square);
  if (!numerator) return undefined;
  const [left, right] = [node.left, node.right].map((side) => Math.sign(valueAt(compile(side), 1e30).re));
  if (left * right !== (node.kind === "add" ? -1 : 1)) return undefined;
  return binary("divide", numerator, { ...node, kind: node.kind === "add" ? "subtract" : "add" });
}

/** log(p/q) or log p − log q as log1p((p − q)/q). */
function asLog1p(node: Expression, read: (node: Expression) => Expansion): Expression | undefined {
  let sides: readonly Expression[] = [];
  if (isLog(node) && node.args[0].kind === "divide") {
    sides = [node.args[0].left, node.args[0].right];
  } else if (node.kind === "subtract" && isLog(node.left) && isLog(node.right)) {
    sides = [node.left.args[0], node.right.args[0]];
  }
  const [p, q] = sides.map((side) => read(side).value);
  const numerator = lessLeadingTerm(p, q);
  return numerator && call("log1p", [binary("divide", numerator, sides[1])]);
}

/** a − b, if their highest power is a positive one that cancels. */
function lessLeadingTerm(a: PowerSum | undefined, b: PowerSum | undefined): Expression | undefined {
  const rest = a && b && difference(a, b);
  const degree = Math.max(...(a?.keys() ?? []));
  return rest && degree > 0 && Math.max(...rest.keys()) < degree ? treeOf(rest) : undefined;
}
