/** A formula as a tree, with its parameters replaced by their values. */
export type Expression =
  | { readonly kind: "number"; readonly re: number; readonly im: number }
  | { readonly kind: "variable"; readonly index: number }
  | { readonly kind: "negate"; readonly operand: Expression }
  | { readonly kind: BinaryKind; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] };

export type BinaryKind = "add" | "subtract" | "multiply" | "divide" | "power";
