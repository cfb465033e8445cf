import { largestOf } from "../../core/arrays.js";
import { between, flag, integer, invalid, isArrayLike, knownKeys, oneOf } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { progressOf } from "../../core/progress.js";
import { brief, deliver } from "../../core/result.js";
import { withScratch } from "../../wasm/scratch.js";
import { firstPole, readEnd, Source } from "./ends.js";
import { MOST_NODES, PUBLISHED, type RuleSettings } from "./plan.js";
import { extent, solveSection } from "./section.js";
import { errorOf, ROUNDING_ADVICE, type Solution, sliceOf } from "./solution.js";
import type { CylinderProblem, CylinderSettings, CylinderSlice, CylinderSlices } from "./types.js";

const MOST_SLICES = 4096;

const SETTINGS: (keyof CylinderSettings)[] = [
  "tolerance",
  "points",
  "resolution",
  "params",
  "solver",
  "method",
  "nodes",
  "decay",
  "wedge",
  "bend",
  "sampling",
  "strict",
  "onProgress",
  "signal",
];

/**
 * Solves Laplace's equation on a cylinder, u_xx + A·u = 0 with A the Laplacian of the cross-section, on the
 * slice at `x`. There is no grid in x: the slice is a contour integral of (z − A)⁻¹ applied to the end data.
 *
 * @example
 * const square = { section: { shape: "rectangle", width: 1 }, right: { data: 1 } };
 * laplaceCylinder(square, 0.5, { points: { y: [0.5] } }).values[0]; // 0.25
 * @see Hale and Weideman, "Contour integral solution of elliptic PDEs in cylindrical domains" (2015).
 */
export function laplaceCylinder(
  problem: CylinderProblem,
  x: number,
  settings?: CylinderSettings,
): CylinderSlice;
/** Solves on several slices at once. They share one set of shifted solves. */
export function laplaceCylinder(
  problem: CylinderProblem,
  x: ArrayLike<number>,
  settings?: CylinderSettings,
): CylinderSlices;
export function laplaceCylinder(
  problem: CylinderProblem,
  x: number | ArrayLike<number>,
  settings: CylinderSettings = {},
): CylinderSlice | CylinderSlices {
  knownKeys("problem", problem, ["section", "length", "left", "right"]);
  knownKeys("settings", settings, SETTINGS);
  const { length = 1 } = problem;
  const { tolerance = 1e-8 } = settings;
  const slices = readSlices(x, extent("problem.length", length));
  between("settings.tolerance", tolerance, 1e-15, 0.1);
  const strict = flag("settings.strict", settings.strict, false);
  const [left, right] = [readEnd("problem.left", problem.left), readEnd("problem.right", problem.right)];
  const sources = [
    new Source(left, right, length, "left", slices),
    new Source(right, left, length, "right", slices),
  ];
  const pole = firstPole(left, right, length);
  const rule = readRule(settings);
  if (pole === 0 && rule.decay !== undefined && rule.decay < 1e-40) {
    throw invalid("settings.decay", "above 0 between two Neumann ends, which have a pole at 0", rule.decay);
  }
  const progress = progressOf(settings);
  const solution = withScratch(() =>
    solveSection(problem.section, {
      length,
      sliceCount: slices.length,
      sources: sources.filter(({ end }) => end.data !== undefined),
      pole,
      tolerance,
      rule,
      settings,
      progress,
    }),
  );
  const { values, budgets, quadrature, coordinates } = solution;
  if (!Number.isFinite(largestOf(values))) {
    throw new ArgumentError("NOT_FINITE", "The solution overflows; scale the data or the matrix down");
  }
  progress(1);

  const errors = Float64Array.from(budgets, errorOf);
  const scales = Float64Array.from(budgets, ({ scale }) => scale);
  const warnings = warningsOf(solution, slices, tolerance);
  const report = {
    ...coordinates,
    error: largestOf(errors),
    converged: warnings.length === 0,
    method: quadrature.method,
    nodes: quadrature.nodes.length / 2,
    warnings,
  };
  if (typeof x === "number") return deliver({ values, scale: scales[0], ...report }, strict);
  const each = slices.map((_, slice) => sliceOf(values, slices.length, slice).slice());
  return deliver({ slices: each, errors, scales, ...report }, strict);
}

function readSlices(x: unknown, length: number): number[] {
  if (!isArrayLike(x)) return [between("x", x, 0, length)];
  integer("The number of slices", x.length, 1, MOST_SLICES);
  return Array.from(x, (place, k) => between(`x[${k}]`, place, 0, length));
}

function readRule({
  method = "auto",
  sampling = "midpoint",
  nodes,
  decay,
  wedge,
  bend,
}: CylinderSettings): RuleSettings {
  oneOf("settings.method", method, ["auto", ...PUBLISHED]);
  oneOf("settings.sampling", sampling, ["midpoint", "trapezoid"]);
  if (nodes !== undefined) integer("settings.nodes", nodes, 1, MOST_NODES);
  if (decay !== undefined) between("settings.decay", decay, 0, 1e40);
  if (wedge !== undefined) between("settings.wedge", wedge, 0, Math.PI / 2);
  if (bend !== undefined) {
    between("settings.bend", bend, 0, 1.57);
    if (method !== "hyperbola") throw invalid("settings.method", '"hyperbola" when bend is given', method);
  }
  return { method, sampling, nodes, decay, wedge, bend };
}

/** One sentence for each cause, with the first slice that it keeps from the tolerance. */
function warningsOf({ budgets, advice }: Solution, slices: number[], tolerance: number): string[] {
  const warnings = new Map<string | undefined, string>();
  for (const [slice, budget] of budgets.entries()) {
    const { scale, contour, solves, grid } = budget;
    const error = errorOf(budget);
    if (error <= tolerance * scale) continue;
    const gridToBlame = grid > Math.max(contour + solves, 1e-12 * scale);
    const cause = gridToBlame
      ? advice.grid
      : contour > Math.max(solves, grid)
        ? advice.contour
        : ROUNDING_ADVICE;
    if (warnings.has(cause)) continue;
    const size = error < Infinity ? `may be ${brief(error)}` : "is unknown";
    warnings.set(
      cause,
      `At x = ${slices[slice]} the error ${size}, and the tolerance allows ${brief(tolerance * scale)}. ${cause}`,
    );
  }
  return [...warnings.values()];
}
