/** A complex f as two real ones, and back. */
import { Complex, type ComplexLike } from "../core/complex.js";
import type { Expression } from "../formula/expression.js";
import { binary, constant, isReal } from "../formula/fold.js";
import { compile } from "../formula/input.js";
import type { Transform } from "../formula/transform.js";
import { isShallow, mapChildren, reduceTree } from "../formula/tree.js";
import type { Finding } from "./engine.js";

/**
 * A complex f is inverted as Re(c·f) for c = TURN and −i·TURN. With c = 1 and −i, an f that is real up to
 * rounding would have a part of pure noise; no f that people write lies along this angle of 0.93 radians.
 */
const TURN: ComplexLike = { re: 0.5978339822872982, im: 0.8016199408837772 };
export const TURNS: readonly ComplexLike[] = [TURN, { re: 0.8016199408837772, im: -0.5978339822872982 }];

type Mirror = (node: Expression) => Expression;

/** The product `node` as two: that of its real factors, and that of the others. */
function factorsOf(node: Expression, mirror: Mirror): [real: Expression, other: Expression] {
  if (mirror(node) === node) return [node, constant(1)];
  if (node.kind !== "multiply" && node.kind !== "divide") return [constant(1), node];
  const [left, right] = [factorsOf(node.left, mirror), factorsOf(node.right, mirror)];
  const join = (k: number): Expression =>
    isReal(right[k], 1) ? left[k] : binary(node.kind, left[k], right[k]);
  return [join(0), join(1)];
}

/**
 * The transform of Re(c·f), (c·F(s) + conj(c·F(s̄)))/2. Sums and real factors stay outside, where the automatic
 * method can still split off terms and delays.
 */
function realPartOf(node: Expression, c: ComplexLike, mirror: Mirror): Expression {
  if (mirror(node) === node) return binary("multiply", constant(c.re), node);
  if (node.kind === "add" || node.kind === "subtract" || node.kind === "negate") {
    return mapChildren(node, (child) => realPartOf(child, c, mirror));
  }
  const [real, other] = factorsOf(node, mirror);
  return binary("multiply", real, pairOf(other, c, mirror));
}

function pairOf(node: Expression, c: ComplexLike, mirror: Mirror): Expression {
  const half = binary("multiply", constant(c.re / 2, c.im / 2), node);
  return binary("add", half, mirror(half));
}

/** The transforms of the two real parts of a formula's inverse. */
export function formulaParts(root: Expression): Transform[] {
  const mirrors = new Map<Expression, Expression>();
  /** The formula with its constants conjugated; the same object if they are all real. */
  const mirror = (node: Expression): Expression => {
    if (node.kind === "number") return node.im === 0 ? node : constant(node.re, -node.im);
    const image = mirrors.get(node) ?? mapChildren(node, mirror);
    mirrors.set(node, image);
    return image;
  };
  // From the leaves up, so that no later call has far to recurse.
  reduceTree(root, mirror);
  const partOf = isShallow(root) ? realPartOf : pairOf;
  return TURNS.map((c) => compile(partOf(root, c, mirror)));
}

/** The complex f whose two real parts are `first` and `second`. */
export function joinParts(first: number, second: number): Complex {
  return new Complex(first, second).div(TURN);
}

/** One finding for a complex f. Its `value` is that of the part with the larger error. */
export function joinFindings(first: Finding, second: Finding): Finding {
  return {
    ...(first.error >= second.error ? first : second),
    error: Math.hypot(first.error, second.error),
    scale: Math.hypot(first.scale, second.scale),
    horizon: Math.min(first.horizon, second.horizon),
  };
}
