/**
 * Jumps on the lattice: F(s) = V(s, z) with z = e^{−sΔ}. The Poisson sum steps by 2πi/Δ, which leaves z as
 * it is, so the Gauss rule must hold z fixed and move s alone.
 *
 * @see den Iseger, "Numerical transform inversion using Gaussian quadrature" (2006), section 6.1.
 */
import { invalid } from "../../core/checks.js";
import type { Complex, ComplexLike } from "../../core/complex.js";
import { LimitError } from "../../core/errors.js";
import { CallbackTransform } from "../../formula/callback.js";
import { asDelay, freezeDelays } from "../../formula/delays.js";
import type { Expression } from "../../formula/expression.js";
import { times, VARIABLE } from "../../formula/fold.js";
import { compile, toExpression } from "../../formula/input.js";
import type { Transform } from "../../formula/transform.js";
import { isShallow, mapChildren, nodesOf } from "../../formula/tree.js";

/** For den Iseger's method with `jumps` only: a transform as V(s, z), where z = exp(−s·step) stands for a delay of one step. */
export type DelayCallback = (s: Complex, z: Complex) => ComplexLike | number;

/** F(s), which may also be given a second point to take z from. */
class DelayTransform extends CallbackTransform {}

/** F(s), from a formula or a callback in s and z. */
export function readDelayed(input: unknown, params: unknown, step: number): Transform {
  const name = "the transform";
  const tree = toExpression(name, input, ["s", "z"], params);
  if (tree === undefined) {
    return new DelayTransform(name, (s, base = s) => (input as DelayCallback)(s, base.mul(-step).exp()));
  }
  const z: Expression = { kind: "call", name: "exp", args: [times(-step, VARIABLE)] };
  const inS = (node: Expression): Expression =>
    node.kind === "variable" && node.index === 1 ? z : mapChildren(node, inS);
  return compile(inS(shallow(tree)));
}

/** F as a function of two points: one for its delays, the second, and one for all else. */
export function separateDelays(transform: Transform, step: number): Transform {
  const { expression } = transform;
  if (transform instanceof DelayTransform) return transform;
  if (!expression) throw invalid("settings.jumps", "false for a callback with a complex or vector f", true);
  for (const node of nodesOf(shallow(expression))) {
    const delay = Math.abs(asDelay(node)?.slope ?? 0);
    if (Math.abs(delay / step - Math.round(delay / step)) > (1e-14 * delay) / step) {
      throw invalid("with jumps, settings.step or the grid's step", `a divisor of the delay ${delay}`, step);
    }
  }
  return compile(freezeDelays(expression), 2);
}

function shallow(tree: Expression): Expression {
  if (isShallow(tree)) return tree;
  throw new LimitError("LIMIT_EXCEEDED", "the formula is too long for settings.jumps; pass a callback");
}
