// The columns in which the subdiffusion suites set our figures beside the published ones.

export const PUBLISHED_COLUMNS = [
  "error",
  "published",
  "cycles",
  "published",
  "s",
  "published s, on another machine",
];

/** Our figures beside the published [error, cycles, seconds], if there are any. */
export function besidePublished({ error, cycles, seconds }, [printed, iterations, cpu] = []) {
  return [
    error.toExponential(4),
    printed?.toExponential(4) ?? "",
    cycles.toFixed(1),
    iterations?.toFixed(1) ?? "",
    seconds.toPrecision(3),
    cpu ?? "",
  ];
}
