/** What passes between the page, which only draws, and the worker, which reads the fields and computes. */

export type Topic = "inversion" | "option" | "fractional";

/** A tab's form, as the name and text of each field. */
export interface Question {
  readonly topic: Topic;
  readonly entries: readonly (readonly [name: string, text: string])[];
}

export interface Curve {
  readonly label: string;
  /** One for each x of the plot. What is not finite leaves a gap. */
  readonly values: readonly number[];
  /** Drawn as a band about the values. */
  readonly errors?: readonly number[];
  /** Drawn thin and dashed, for comparison. */
  readonly isReference?: boolean;
}

export interface Axis {
  readonly label: string;
  readonly isLogarithmic?: boolean;
}

export interface Plot {
  readonly x: Axis & { readonly values: readonly number[] };
  readonly y: Axis;
  readonly size: "large" | "small" | "strip";
  readonly curves: readonly Curve[];
  /** For each point of the first curve, its warning if it has not converged. */
  readonly notes?: readonly (string | undefined)[];
}

/** All that a tab shows of a result. */
export interface View {
  readonly figures: readonly (readonly [label: string, value: number | string])[];
  readonly plots: readonly Plot[];
  /** Empty if everything has converged. */
  readonly warnings: readonly string[];
}

export interface Fault {
  readonly message: string;
  /** The name of the field at fault, if it is known. */
  readonly field?: string | undefined;
  /** The place in that field's text. */
  readonly position?: number | undefined;
}

export type Answer = { readonly view: View; readonly milliseconds: number } | { readonly fault: Fault };
