/** Rewriting a formula as the two-sided transform W(s) = E[exp(−sX)]. */
import { SIGN_GUARD } from "../../formula/calls.js";
import { asDelay } from "../../formula/delays.js";
import type { Expression } from "../../formula/expression.js";
import { binary, call, constant, isReal, negate, times, VARIABLE } from "../../formula/fold.js";
import type { FunctionName } from "../../formula/functions.js";
import { compile, valueAt } from "../../formula/input.js";
import { isConstant, nodesOf, reduceTree, withOperands } from "../../formula/tree.js";

/** The shortest delay is at most this many spans of a lattice that is found by itself. */
const MOST_PARTS = 100;

/** `tree`, times i if `isTurned`. */
interface Turned {
  readonly tree: Expression;
  readonly isTurned: boolean;
}

/** f(iz) is g(z), times i for an odd f. */
const AT_IMAGINARY: Readonly<Record<string, readonly [FunctionName, boolean] | undefined>> = {
  sin: ["sinh", true],
  cos: ["cosh", false],
  tan: ["tanh", true],
  sinh: ["sin", true],
  cosh: ["cos", false],
};

/**
 * W from a characteristic function φ, valid for Im s ≥ 0: φ with its constants conjugated, at u = −is.
 *
 * There Re u ≥ 0, so |u| continues as u. Factors of i are cancelled, which turns waves into real delays.
 */
export function fromCharacteristic(phi: Expression): Expression {
  return plain(reduceTree<Turned>(phi, turn));
}

function turn(node: Expression, operands: Turned[]): Turned {
  const [a, b] = operands;
  if (node.kind === "variable") return { tree: negate(VARIABLE), isTurned: true };
  if (node.kind === "negate") return { tree: negate(a.tree), isTurned: a.isTurned };
  // The guard by which sign(0) is 0.
  if (node.kind === "add" && isReal(node.right, SIGN_GUARD)) return a;
  if (node.kind === "number") {
    const isTurned = node.re === 0 && node.im !== 0;
    return { tree: isTurned ? constant(-node.im) : constant(node.re, -node.im), isTurned };
  }
  if (node.kind === "multiply" || node.kind === "divide") {
    const turns = Number(a.isTurned) + (node.kind === "multiply" ? 1 : -1) * Number(b.isTurned);
    return turnedBy(binary(node.kind, a.tree, b.tree), turns);
  }
  if (node.kind === "call") {
    const slope = node.name === "abs" ? slopeOf(node.args[0]) : undefined;
    if (slope !== undefined) return { tree: times(-slope, VARIABLE), isTurned: true };
    const twin = a.isTurned ? AT_IMAGINARY[node.name] : undefined;
    if (twin) return { tree: call(twin[0], [a.tree]), isTurned: twin[1] };
  } else if (node.kind === "power") {
    if (a.isTurned && !b.isTurned && isReal(b.tree) && Number.isInteger(b.tree.re)) {
      return turnedBy(binary("power", a.tree, b.tree), b.tree.re);
    }
  } else if (a.isTurned && b.isTurned) {
    return { tree: binary(node.kind, a.tree, b.tree), isTurned: true };
  }
  return { tree: withOperands(node, operands.map(plain)), isTurned: false };
}

function turnedBy(tree: Expression, turns: number): Turned {
  return { tree: turns & 2 ? negate(tree) : tree, isTurned: (turns & 1) === 1 };
}

function plain({ tree, isTurned }: Turned): Expression {
  return isTurned ? binary("multiply", constant(0, 1), tree) : tree;
}

/** |a|, if `node` is a times its variable. */
function slopeOf(node: Expression): number | undefined {
  if (nodesOf(node).some(({ kind }) => kind === "call")) return undefined;
  const transform = compile(node);
  const slope = valueAt(transform, 1);
  const probe = { re: -2.37, im: 1.13 };
  const isLinear = valueAt(transform, probe).div(probe).sub(slope).abs() <= 1e-14 * slope.abs();
  return isLinear ? slope.abs() : undefined;
}

/** The largest span for which W is a function of exp(−span·s) alone. Undefined for a single delay, which is one atom. */
export function commonDelay(tree: Expression): number | undefined {
  const isOfDelays = reduceTree<boolean>(tree, (node, operands) => {
    const delay = asDelay(node);
    return delay && isConstant(delay.rest) ? true : node.kind !== "variable" && operands.every(Boolean);
  });
  if (!isOfDelays || isConstant(splitLocation(tree).rest)) return undefined;
  const delays = nodesOf(tree).flatMap((node) => Math.abs(asDelay(node)?.slope ?? 0) || []);
  const least = Math.min(...delays);
  for (let parts = 1; parts <= MOST_PARTS && least < Infinity; parts++) {
    const counts = delays.map((delay) => (delay * parts) / least);
    if (counts.every((count) => Math.abs(count - Math.round(count)) < 1e-14 * count)) return least / parts;
  }
  return undefined;
}

/**
 * Writes W as exp(−location·s)·rest. Without the factor, a far-off law loses no digits to its phase.
 * A formula is left whole if its other factors may grow or fall exponentially too.
 */
export function splitLocation(tree: Expression): { location: number; rest: Expression } {
  let location = 0;
  const strip = (node: Expression, sign: number): Expression => {
    if (node.kind === "multiply" || node.kind === "divide") {
      const right = strip(node.right, node.kind === "divide" ? -sign : sign);
      return binary(node.kind, strip(node.left, sign), right);
    }
    const delay = node.kind === "call" && node.name === "exp" ? asDelay(node) : undefined;
    if (!delay) return node;
    location -= sign * delay.slope;
    return call("exp", [delay.rest]);
  };
  const rest = strip(tree, 1);
  const isExponential = (node: Expression): boolean =>
    asDelay(node) !== undefined || (node.kind === "call" && /^(erfc?$|expint|bessel)/.test(node.name));
  return nodesOf(rest).some(isExponential) ? { location: 0, rest: tree } : { location, rest };
}
