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
