/** What the public calls need of a method. */
import type { Answer, Quantity } from "./estimate.js";
import type { Law } from "./law.js";

export interface Method {
  readonly name: string;
  at(x: number, quantity: Quantity): Answer;
  /** The same at equally spaced points, two or more. */
  onGrid(x: Float64Array, quantity: Quantity): Answer[];
}

/** A classical formula, which gives values and no errors. */
export interface ClassicalSum {
  at(x: number, quantity: Quantity): number;
  onGrid?(x: Float64Array, quantity: Quantity): ArrayLike<number> | undefined;
}

/** A classical formula as a method. Its error is its distance from the `automatic` method, if that is given. */
export function measured(
  name: string,
  law: Law,
  formula: ClassicalSum,
  automatic: Method | undefined,
): Method {
  const answer = (value: number, x: number, quantity: Quantity, reference: Answer | undefined): Answer => {
    const most = quantity === 0 && !law.parts.isLattice ? Infinity : 1;
    const held = Math.min(most, Math.max(0, value));
    if (!reference) return { value: held, error: Infinity, converged: false, trouble: "unchecked" };
    const gap = Math.abs(held - reference.value);
    const error = Number.isNaN(gap) ? Infinity : gap + reference.error;
    return law.judge(
      { value: held, error, trouble: gap > reference.error ? "series" : reference.trouble },
      x,
      quantity,
    );
  };
  return {
    name,
    at: (x, quantity) => answer(formula.at(x, quantity), x, quantity, automatic?.at(x, quantity)),
    onGrid(x, quantity) {
      const values = formula.onGrid?.(x, quantity) ?? x.map((point) => formula.at(point, quantity));
      const references = automatic?.onGrid(x, quantity);
      return Array.from(x, (point, k) => answer(values[k], point, quantity, references?.[k]));
    },
  };
}
