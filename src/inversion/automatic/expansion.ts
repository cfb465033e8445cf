/**
 * Writes a formula as Σ factor·e^{−delay·s}·body(s), so that f(t) = Σ factor·b(t − delay).
 *
 * A body on its own gets its own line, so a faint growing summand is not lost beside a large one; and with
 * its delay taken off it has no jump, so it is cheap, and exact however near the jump t lies.
 */
import { asDelay, type Delay } from "../../formula/delays.js";
import type { Expression } from "../../formula/expression.js";
import { constant, plus, realValue, times } from "../../formula/fold.js";
import { add, type DelaySeries, multiply, reciprocal, single, type Term, Unwieldy } from "./delay-series.js";
import { traitsReader } from "./traits.js";

export type Depth =
  /** Split sums, and leave the delays in the bodies. */
  | { readonly kind: "summands" }
  /** Also take off the delays, except those in a denominator. */
  | { readonly kind: "delays" }
  /** Also expand denominators into echoes, as far as the time `until`. */
  | { readonly kind: "echoes"; readonly until: number };

/** A power of a sum with delays is multiplied out up to this exponent. */
const HIGHEST_POWER = 64;

export class Expander {
  private readonly atoms: Expression[] = [];
  private readonly atomIndex = new Map<string, number>();
  private readonly traitsOf = traitsReader();

  constructor(private readonly root: Expression) {}

  /** Whether there is anything to split or to take off. */
  get isCompound(): boolean {
    const { hasDelay, isSum } = this.traitsOf(this.root);
    return hasDelay || isSum;
  }

  hasDelay(node: Expression = this.root): boolean {
    return this.traitsOf(node).hasDelay;
  }

  /** The terms, or undefined if there would be too many, or one would start before t = 0. */
  terms(depth: Depth): readonly Term[] | undefined {
    try {
      const { terms, known } = this.expand(this.root, depth);
      const isComplete = depth.kind !== "echoes" || known >= depth.until;
      return isComplete && !(terms[0]?.delay < 0) ? terms : undefined;
    } catch (thrown) {
      if (thrown instanceof Unwieldy) return undefined;
      throw thrown;
    }
  }

  /** Π atom_k^{powers[k]}. */
  body(powers: readonly number[]): Expression {
    const side = (sign: number): Expression | undefined =>
      powers.reduce<Expression | undefined>((left, power, k) => {
        if (sign * power <= 0) return left;
        const atom = this.atoms[k];
        const right: Expression =
          sign * power === 1 ? atom : { kind: "power", left: atom, right: constant(sign * power) };
        return left ? { kind: "multiply", left, right } : right;
      }, undefined);
    const [left, right] = [side(1) ?? constant(1), side(-1)];
    return right ? { kind: "divide", left, right } : left;
  }

  private expand(node: Expression, depth: Depth): DelaySeries {
    const value = realValue(node);
    if (value !== undefined) return single(0, value);
    const traits = this.traitsOf(node);
    const peels = traits.hasDelay && depth.kind !== "summands";
    if (!peels && !traits.isSum) return this.atom(node, 1);

    if (node.kind === "negate") return multiply(single(0, -1), this.expand(node.operand, depth));
    if (node.kind === "multiply")
      return multiply(this.expand(node.left, depth), this.expand(node.right, depth));
    if (node.kind === "divide")
      return multiply(this.expand(node.left, depth), this.inverse(node.right, depth));
    if ((node.kind === "add" || node.kind === "subtract") && !traits.hasComplex && !traits.isPair) {
      const right = multiply(single(0, node.kind === "add" ? 1 : -1), this.expand(node.right, depth));
      return add(this.expand(node.left, depth), right);
    }
    const delay = traits.hasComplex ? undefined : asDelay(node);
    if (delay) return this.delay(delay, depth) ?? this.atom(node, 1);

    const exponent = node.kind === "power" ? (realValue(node.right) ?? 0.5) : 0.5;
    if (node.kind !== "power" || !Number.isInteger(exponent) || Math.abs(exponent) > HIGHEST_POWER) {
      return this.atom(node, 1);
    }
    const base = exponent < 0 ? this.inverse(node.left, depth) : this.expand(node.left, depth);
    return Array.from({ length: Math.abs(exponent) }).reduce<DelaySeries>(
      (x) => multiply(x, base),
      single(0, 1),
    );
  }

  private inverse(node: Expression, depth: Depth): DelaySeries {
    const value = realValue(node);
    if (value !== undefined) return single(0, 1 / value);
    const peels = this.hasDelay(node) && depth.kind !== "summands";
    return (peels ? this.reciprocal(this.expand(node, depth), depth) : undefined) ?? this.atom(node, -1);
  }

  /** Undefined if it would have echoes, and those are not wanted. */
  private reciprocal({ terms, known }: DelaySeries, depth: Depth): DelaySeries | undefined {
    if (terms.length === 0) throw new Unwieldy();
    const { delay } = terms[0];
    const first = terms.filter((term) => term.delay === delay);
    const tail = { terms: terms.slice(first.length), known };
    if (tail.terms.length > 0 && depth.kind !== "echoes") return undefined;
    const sum = (): Expression =>
      first.map((term) => times(term.factor, this.body(term.powers))).reduce(plus);
    const lead = first.length === 1 ? first[0] : { ...this.atom(sum(), 1).terms[0], delay };
    // A little beyond `until`, so that an echo at that very time is not lost to rounding.
    return reciprocal(lead, tail, depth.kind === "echoes" ? 1.001 * depth.until : Infinity);
  }

  private delay({ slope, rest, numerator, denominator }: Delay, depth: Depth): DelaySeries | undefined {
    const offset = realValue(rest);
    const exponential = (sign: number): DelaySeries => {
      if (sign === 0) return single(0, 1);
      if (offset === undefined) {
        return multiply(
          single(-sign * slope, 1),
          this.atom({ kind: "call", name: "exp", args: [rest] }, sign),
        );
      }
      if (!(Math.abs(offset) < 600)) throw new Unwieldy();
      return single(-sign * slope, Math.exp(sign * offset));
    };
    const sum = (weights: readonly number[]): DelaySeries =>
      weights.map((weight, k) => multiply(single(0, weight), exponential(k - 1))).reduce(add);
    const inverse = this.reciprocal(sum(denominator), depth);
    return inverse && multiply(sum(numerator), inverse);
  }

  private atom(node: Expression, power: number): DelaySeries {
    const key = JSON.stringify(node);
    const index = this.atomIndex.get(key) ?? this.atoms.push(node) - 1;
    this.atomIndex.set(key, index);
    return single(
      0,
      1,
      Array.from({ length: index + 1 }, (_, k) => (k === index ? power : 0)),
    );
  }
}
