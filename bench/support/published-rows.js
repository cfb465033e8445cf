// Rows of the space-fractional papers' tables, run beside the published figures.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { formatTime } from "./tables.js";

/** The examples as the tests have them. */
async function loadExamples() {
  const compiled = new URL("../../build/support/fractional.js", import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL("../../test/support/fractional.ts", import.meta.url))],
    outfile: fileURLToPath(compiled),
    bundle: true,
    format: "esm",
    external: ["bromwich"],
  });
  return import(compiled);
}

export const examples = await loadExamples();
const { rowsOf, run } = examples;

/** The last row of a published table that `matches`. */
export function published(paper, table, matches = () => true) {
  const tables = JSON.parse(
    readFileSync(new URL(`../../test/papers/${paper}.json`, import.meta.url), "utf8"),
  );
  return rowsOf(tables[`table${table}`]).findLast(matches);
}

export const formatCount = (count) => count?.toFixed(1) ?? "–";
export const formatError = (error) => error?.toExponential(4) ?? "–";

/** Runs one row, and refuses an error that misses the published one by more than 1%. */
export function rowOf(title, problem, settings, paper) {
  const start = performance.now();
  const { error, iterations } = run(problem, settings);
  const seconds = (performance.now() - start) / 1000;
  if (paper.error && !(Math.abs(error / paper.error - 1) <= 0.01))
    throw new Error(`${title}: the error is ${error}, where ${paper.error} is published`);
  return [
    title,
    settings.intervals,
    formatError(paper.error),
    formatError(paper.error && error),
    formatCount(paper.iterations),
    formatCount(iterations),
    formatTime(paper.seconds),
    formatTime(seconds),
  ];
}

export const euler = ({ intervals, steps }, settings) => ({
  method: "implicit-euler",
  intervals,
  steps,
  ...settings,
});

/** The headings for `rowOf`. */
export const COLUMNS = [
  "row",
  "intervals",
  "published error",
  "error",
  "published iterations",
  "iterations",
  "published time (other machines)",
  "time",
];
