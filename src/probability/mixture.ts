/** A formula that is a sum of positive terms, as a mixture. On its own, a faint or a narrow component keeps its digits. */
import { BromwichError } from "../core/errors.js";
import type { Expression } from "../formula/expression.js";
import { binary, constant } from "../formula/fold.js";
import { isConstant } from "../formula/tree.js";
import { Moments } from "./transform/moments.js";
import { splitLocation } from "./transform/rewrite.js";
import type { Atom } from "./types.js";

export interface Component<Law> {
  readonly weight: number;
  readonly law: Law;
}

const MOST_COMPONENTS = 64;

/** The terms of `moments` with their masses. Empty unless there are several, each with a positive mass. */
export function termsOf({ body }: Moments): Component<Moments>[] {
  const terms = typeof body === "function" ? [] : summands(body, MOST_COMPONENTS);
  if (terms.length < 2 || terms.length > MOST_COMPONENTS) return [];
  const weights = terms.map((term) => new Moments(term).sample(0, [0]));
  if (!weights.every(({ re, im }) => re[0] > 0 && re[0] < 1.5 && im[0] === 0)) return [];
  return terms.map((term, k) => {
    const weight = weights[k].re[0];
    return { weight, law: new Moments(binary("divide", term, constant(weight))) };
  });
}

/** The terms that are single points, c·exp(−as), in order. */
export function pointsOf(terms: readonly Component<Moments>[]): Atom[] {
  const masses = new Map<number, number>();
  for (const { weight, law } of terms) {
    const { location, rest } = splitLocation(law.body as Expression);
    if (isConstant(rest)) masses.set(location, (masses.get(location) ?? 0) + weight);
  }
  return [...masses].map(([at, mass]) => ({ at, mass })).sort((a, b) => a.at - b.at);
}

/** Each term made a law by `read`. Empty if one of them is none. */
export function readTerms<Law>(
  terms: readonly Component<Moments>[],
  read: (term: Moments) => Law,
): Component<Law>[] {
  try {
    return terms.map(({ weight, law }) => ({ weight, law: read(law) }));
  } catch (thrown) {
    if (thrown instanceof BromwichError && thrown.code === "NOT_A_DISTRIBUTION") return [];
    throw thrown;
  }
}

/** Multiplies out sums, down to `depth` levels. */
function summands(node: Expression, depth: number): Expression[] {
  if (depth === 0) return [node];
  if (node.kind === "add") return [...summands(node.left, depth - 1), ...summands(node.right, depth - 1)];
  if (node.kind !== "multiply" && node.kind !== "divide") return [node];
  const { kind, left, right } = node;
  const lefts = summands(left, depth - 1);
  if (lefts.length > 1) return lefts.map((term) => binary(kind, term, right));
  const rights = kind === "multiply" ? summands(right, depth - 1) : [];
  return rights.length > 1 ? rights.map((term) => binary(kind, left, term)) : [node];
}
