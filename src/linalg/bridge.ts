/**
 * From what a user passes as a matrix (a `Matrix`, an array of rows or an operator of their own) to what
 * the solvers work with. `name` is the argument's name, for messages.
 */
import { invalid, isArrayLike } from "../core/checks.js";
import { ArgumentError } from "../core/errors.js";
import type { Scratch } from "../wasm/scratch.js";
import { entriesFromRows } from "./constructors.js";
import { customFormat } from "./custom.js";
import { storedOperator } from "./direct/shifted.js";
import type { Entries } from "./entries.js";
import { type Format, formatBehind } from "./format.js";
import type { CustomOperator } from "./matrix.js";
import type { Operator } from "./operator.js";
import { storedFormat } from "./stored.js";

export function formatOf(name: string, input: unknown): Format {
  const known = formatBehind(input);
  if (known !== undefined) return known;
  if (isArrayLike(input)) return storedFormat(entriesFromRows(name, input, "real"));
  if (typeof input === "object" && input !== null && ("multiply" in input || "size" in input)) {
    return customFormat(name, input as CustomOperator);
  }
  throw invalid(
    name,
    "a matrix from bromwich/linalg, an array of rows, or an object with size and multiply",
    input,
  );
}

/** The caller must not change them. `toSparse` and `toDense` give them a definite format. */
export function entriesOf(name: string, input: unknown): Entries {
  return formatOf(name, input).entries();
}

/** The mass matrix is called like `name`, with "mass" after the last dot. */
export function formatsOf(name: string, matrix: unknown, mass: unknown): [Format, Format | undefined] {
  const massName = name.replace(/[^.]*$/, "mass");
  const a = formatOf(name, matrix);
  const m = mass === undefined ? undefined : formatOf(massName, mass);
  if (m !== undefined && m.size !== a.size) {
    throw new ArgumentError(
      "SIZE_MISMATCH",
      `${massName} must have the size of ${name}, ${a.size}; got ${m.size}`,
    );
  }
  return [a, m];
}

export function operatorOf(name: string, matrix: unknown, mass: unknown, scratch: Scratch): Operator {
  const [a, m] = formatsOf(name, matrix, mass);
  return a.operator?.(m, scratch) ?? storedOperator(a.entries(), m?.entries(), scratch);
}
