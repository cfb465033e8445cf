import { inverter, type Params } from "bromwich";
import type { Plot, View } from "../messages.js";
import { FieldError, type Fields } from "./fields.js";
import { evenly, geometrically } from "./spacing.js";

const INTERVALS = 400;

/** A row without a name is one that is still being filled in. */
function paramsOf(fields: Fields): Params {
  const values = fields.all("value").map(Number.parseFloat);
  const params = new Map<string, number>();
  fields.all("parameter").forEach((text, k) => {
    const name = text.trim();
    if (name === "") return;
    if (params.has(name)) throw new FieldError("parameters", `There are two parameters called ${name}.`);
    if (!Number.isFinite(values[k])) throw new FieldError("parameters", `Enter a number for ${name}.`);
    params.set(name, values[k]);
  });
  return Object.fromEntries(params);
}

function timeAxis(fields: Fields): Plot["x"] {
  const isLogarithmic = fields.text("spacing") === "logarithmic";
  const from = isLogarithmic ? fields.positive("from") : fields.number("from");
  const to = fields.number("to");
  if (from < 0) throw new FieldError("from", "A time cannot be negative.");
  if (to <= from) throw new FieldError("to", "The last time must come after the first.");
  return { label: "t", isLogarithmic, values: (isLogarithmic ? geometrically : evenly)(from, to, INTERVALS) };
}

/** f(t) with its error band, above the error beside what the tolerance allows. */
export function viewInversion(fields: Fields): View {
  const tolerance = fields.positive("tolerance");
  const f = inverter(fields.formula("transform", { params: paramsOf(fields) }), { tolerance });
  const x = timeAxis(fields);
  // An inverter keeps its analysis, so asking time by time costs no more, and gives each its own warning.
  const points = x.values.map((t) => f(t));
  const missed = x.values.filter((_, k) => !points[k].converged);
  const errors = points.map(({ error }) => error);
  return {
    figures: [
      ["Converged", `${points.length - missed.length} of ${points.length}`],
      ["Largest error", Math.max(...errors).toExponential(1)],
      ["Values of F", points.reduce((sum, { evaluations }) => sum + evaluations, 0)],
    ],
    plots: [
      {
        x,
        y: { label: "f(t)" },
        size: "large",
        curves: [{ label: "f(t)", values: points.map(({ value }) => value), errors }],
        notes: points.map(({ warnings }) => warnings[0]),
      },
      {
        x,
        y: { label: "Error estimate", isLogarithmic: true },
        size: "strip",
        curves: [
          { label: "Error", values: errors },
          { label: "Allowed", values: points.map(({ scale }) => tolerance * scale), isReference: true },
        ],
      },
    ],
    // Asked for together, times with the same trouble share one warning.
    warnings: f(missed).warnings,
  };
}
