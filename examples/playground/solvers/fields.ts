import { type Formula, FormulaError, type FormulaSettings, formula } from "bromwich";
import type { Question } from "../messages.js";

export class FieldError extends Error {
  constructor(
    readonly field: string,
    message: string,
    readonly position?: number,
  ) {
    super(message);
  }
}

/** Reads the fields of a form. A fault names its field, so that the page can show it there. */
export class Fields {
  constructor(private readonly entries: Question["entries"]) {}

  /** The texts of all the fields with this name. */
  all(name: string): string[] {
    return this.entries.filter(([key]) => key === name).map(([, text]) => text);
  }

  text(name: string): string {
    return this.all(name)[0] ?? "";
  }

  number(name: string): number {
    const value = Number.parseFloat(this.text(name));
    if (!Number.isFinite(value)) throw new FieldError(name, "Enter a number.");
    return value;
  }

  positive(name: string): number {
    const value = this.number(name);
    if (value <= 0) throw new FieldError(name, "Enter a number greater than 0.");
    return value;
  }

  formula(name: string, settings: FormulaSettings): Formula {
    try {
      return formula(this.text(name), settings);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      // The message goes on to quote the text above a caret. The page marks the place itself.
      throw new FieldError(name, error.message.split("\n")[0], error.position);
    }
  }
}
