/** Reading and building formula trees. */
import type { Expression } from "../../formula/expression.js";
import { binary, constant, isReal } from "../../formula/fold.js";
import { operandsOf, reduceTree } from "../../formula/tree.js";

/** `node` with `change` applied to each child; the same object if no child changes. */
export function mapChildren(node: Expression, change: (child: Expression) => Expression): Expression {
  const children = operandsOf(node);
  const changed = children.map(change);
  if (node.kind === "number" || node.kind === "variable" || changed.every((x, k) => x === children[k])) {
    return node;
  }
  if (node.kind === "negate") return { ...node, operand: changed[0] };
  return node.kind === "call" ? { ...node, args: changed } : { ...node, left: changed[0], right: changed[1] };
}

/** Every distinct node of the tree. */
export function nodesOf(root: Expression): Expression[] {
  const nodes = new Set([root]);
  for (const node of nodes) for (const child of operandsOf(node)) nodes.add(child);
  return [...nodes];
}

/** Whether the tree is safe to walk by recursion. A sum of a thousand terms is that many levels deep. */
export function isShallow(root: Expression): boolean {
  return reduceTree<number>(root, (_, depths) => 1 + Math.max(0, ...depths)) <= 1000;
}

/** The value of a real constant; otherwise undefined. */
export function realValue(node: Expression): number | undefined {
  return node.kind === "number" && node.im === 0 ? node.re : undefined;
}

export function plus(left: Expression, right: Expression): Expression {
  return isReal(left, 0) ? right : isReal(right, 0) ? left : binary("add", left, right);
}

export function times(factor: number, node: Expression): Expression {
  return factor === 1 ? node : binary("multiply", constant(factor), node);
}
