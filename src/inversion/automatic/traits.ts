/** What decides whether a part of a formula is split up or kept whole. */
import { asDelay } from "../../formula/delays.js";
import type { Expression } from "../../formula/expression.js";
import { operandsOf } from "../../formula/tree.js";

export interface Traits {
  readonly hasDelay: boolean;
  readonly isPolynomial: boolean;
  /** Whether it has a complex constant outside any pair, so that its summands may have no real inverse. */
  readonly hasComplex: boolean;
  /** Whether it is X plus X with its constants conjugated, which is real though neither half is. */
  readonly isPair: boolean;
  /** Whether the node is a sum with singularities of its own, or a multiple of one. */
  readonly isSum: boolean;
}

/** A function that gives the traits of a node, and remembers them. */
export function traitsReader(): (node: Expression) => Traits {
  const known = new Map<Expression, Traits>();
  const traitsOf = (node: Expression): Traits => {
    const traits = known.get(node) ?? traitsFrom(node, operandsOf(node).map(traitsOf));
    known.set(node, traits);
    return traits;
  };
  return traitsOf;
}

function traitsFrom(node: Expression, children: readonly Traits[]): Traits {
  const { kind } = node;
  const hasDelay = children.some((child) => child.hasDelay) || asDelay(node) !== undefined;
  const holdsComplex = kind === "number" ? node.im !== 0 : children.some((child) => child.hasComplex);
  const isPair = holdsComplex && kind === "add" && areConjugate(node.left, node.right);
  const keepsPolynomial =
    kind === "divide" || kind === "power"
      ? node.right.kind === "number" &&
        (kind === "divide" || (Number.isInteger(node.right.re) && node.right.re >= 0))
      : kind !== "call";
  const isPolynomial = keepsPolynomial && children.every((child) => child.isPolynomial);
  let isSum = false;
  if (kind === "add" || kind === "subtract") isSum = !isPolynomial && !holdsComplex;
  else if (kind === "multiply" || kind === "negate") isSum = children.some((child) => child.isSum);
  else if (kind === "divide") isSum = children[0].isSum;
  return { hasDelay, isPolynomial, hasComplex: holdsComplex && !isPair, isPair, isSum };
}

function areConjugate(a: Expression, b: Expression): boolean {
  if (a.kind === "number") return b.kind === "number" && a.re === b.re && a.im === -b.im;
  if (a.kind !== b.kind || (a.kind === "call" && b.kind === "call" && a.name !== b.name)) return false;
  const others = operandsOf(b);
  return operandsOf(a).every((operand, k) => areConjugate(operand, others[k]));
}
