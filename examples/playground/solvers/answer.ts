import { BromwichError } from "bromwich";
import type { Answer, Question, Topic, View } from "../messages.js";
import { FieldError, Fields } from "./fields.js";
import { viewFractional } from "./fractional.js";
import { viewInversion } from "./inversion.js";
import { viewOption } from "./option.js";

const SOLVERS: Record<Topic, (fields: Fields) => View> = {
  inversion: viewInversion,
  option: viewOption,
  fractional: viewFractional,
};

/** The view for a form, or what is wrong with it. */
export function answer({ topic, entries }: Question): Answer {
  const start = performance.now();
  try {
    const view = SOLVERS[topic](new Fields(entries));
    return { view, milliseconds: performance.now() - start };
  } catch (error) {
    if (error instanceof BromwichError) return { fault: { message: error.message } };
    if (!(error instanceof FieldError)) throw error;
    return { fault: { message: error.message, field: error.field, position: error.position } };
  }
}
