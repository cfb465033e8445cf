/**
 * Rewrites exp(u)·erfc(z) as exp(u − z²)·erfcx(z) where terms of u and z² cancel. As printed, the rounding
 * errors of u and z² differ, and the product has no correct digit once they pass 1e16.
 */
import type { Expression } from "./expression.js";
import { binary, call, constant, isReal, negate } from "./fold.js";
import { difference, expansionOf, treeOf } from "./power-sum.js";
import { reduceTree } from "./tree.js";

/** Products with more factors than this are left alone. */
const MOST_FACTORS = 16;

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
  const exponent = reduceTree(u, expansionOf).value;
  const { value, square } = reduceTree(z, expansionOf);
  // Far out on the left erfc is just 2, and exp(−z²)·erfcx(z) would only add the rounding of z².
  if (!exponent || !square || (value?.get(0) ?? 0) < -4) return undefined;
  const rest = difference(exponent, square);
  const extremes = [Math.max(...square.keys()), Math.min(...square.keys())].filter((p) => p !== 0);
  return !rest || extremes.length === 0 || extremes.some((p) => rest.has(p)) ? undefined : treeOf(rest);
}
