/** Walking and rewriting formula trees. */
import type { Expression } from "./expression.js";

export function operandsOf(node: Expression): readonly Expression[] {
  if (node.kind === "number" || node.kind === "variable") return [];
  if (node.kind === "call") return node.args;
  return node.kind === "negate" ? [node.operand] : [node.left, node.right];
}

/** Works out a value for each distinct node from those of its operands, with no recursion. */
export function reduceTree<T>(root: Expression, visit: (node: Expression, operands: T[]) => T): T {
  const values = new Map<Expression, T>();
  const pending = [root];
  while (pending.length > 0) {
    const height = pending.length;
    const node = pending[height - 1];
    const operands = operandsOf(node);
    for (let k = operands.length - 1; k >= 0; k--) if (!values.has(operands[k])) pending.push(operands[k]);
    if (pending.length > height) continue;
    pending.pop();
    if (!values.has(node))
      values.set(
        node,
        visit(
          node,
          operands.map((operand) => values.get(operand) as T),
        ),
      );
  }
  return values.get(root) as T;
}

/** `node` with other operands; the same object if they are its own. */
export function withOperands(node: Expression, operands: readonly Expression[]): Expression {
  if (node.kind === "number" || node.kind === "variable") return node;
  if (operandsOf(node).every((own, k) => own === operands[k])) return node;
  if (node.kind === "negate") return { ...node, operand: operands[0] };
  return node.kind === "call"
    ? { ...node, args: operands }
    : { ...node, left: operands[0], right: operands[1] };
}

/** `node` with `change` applied to each child; the same object if no child changes. */
export function mapChildren(node: Expression, change: (child: Expression) => Expression): Expression {
  return withOperands(node, operandsOf(node).map(change));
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

/** `tree` with `replacement` for its variable. */
export function substitute(tree: Expression, replacement: Expression): Expression {
  return reduceTree<Expression>(tree, (node, operands) =>
    node.kind === "variable" ? replacement : withOperands(node, operands),
  );
}

export function isConstant(tree: Expression): boolean {
  return !nodesOf(tree).some(({ kind }) => kind === "variable");
}
