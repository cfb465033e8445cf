import { type ErrorCode, FormulaError } from "../core/errors.js";

const CONTEXT = 30;

/** The text of a formula, and the name of the argument that it came in. */
export interface Source {
  readonly name: string;
  readonly text: string;
}

/** An error whose message ends with the text around `position` and a caret beneath the place. */
export function errorAt(
  source: Source,
  position: number,
  problem: string,
  code: ErrorCode = "FORMULA_SYNTAX",
): FormulaError {
  const { name, text } = source;
  const before = (position > CONTEXT ? "…" : "") + text.slice(Math.max(0, position - CONTEXT), position);
  const after = text.slice(position, position + CONTEXT) + (text.length > position + CONTEXT ? "…" : "");
  const excerpt = `  ${(before + after).replace(/\s/g, " ")}\n  ${" ".repeat(before.length)}^`;
  return new FormulaError(code, `${name}, at position ${position}: ${problem}\n${excerpt}`, position);
}
