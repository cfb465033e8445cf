/** Reads the cross-section, with the settings and data whose form depends on it, and solves on it. */
import { between, finiteArray, integer, invalid, knownKeys, oneOf, withinLimit } from "../../core/checks.js";
import { toCoefficient } from "../../formula/coefficient.js";
import { type Axis, type Grid, sizeOf } from "./axes.js";
import { box } from "./box.js";
import { annulus, rectangle } from "./line.js";
import { solveOwnSection } from "./own-section.js";
import { solveShape } from "./refine.js";
import type { Shape, SolverName } from "./shape.js";
import { MOST_VALUES, type Solution, type Task } from "./solution.js";
import type { CrossSection, CylinderSettings } from "./types.js";

const NAME = "problem.section";
const MOST_POINTS = 4096;

/** A length whose square and whose ratios to the others stay well inside the range of a double. */
export function extent(name: string, value: unknown): number {
  return between(name, value, 1e-30, 1e30);
}

export function solveSection(given: CrossSection, task: Task): Solution {
  knownKeys(NAME, given, ["shape", "width", "height", "inner", "outer", "matrix", "mass"]);
  const section = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  ) as CrossSection;
  if ("matrix" in section) {
    const { matrix, mass } = knownKeys(NAME, section, ["matrix", "mass"]);
    return solveOwnSection(matrix, mass, task);
  }
  const shape = readShape(section);
  const { settings, sources, sliceCount } = task;
  const solvers = Object.keys(shape.solvers) as SolverName[];
  const solver = oneOf(`settings.solver, for the ${section.shape},`, settings.solver ?? solvers[0], solvers);
  const mostIntervals = shape.solvers[solver] as number;
  const variables = shape.axes.map(({ name }) => name);
  const data = sources.map(({ end }) =>
    toCoefficient(`${end.name}.data`, end.data, variables, settings.params),
  );
  const points = settings.points === undefined ? undefined : readPoints(settings.points, shape.axes);
  if (points)
    withinLimit("The number of points times the number of slices", sizeOf(points) * sliceCount, MOST_VALUES);
  const mostFixed = Math.min(mostIntervals, shape.axes.length === 1 ? Infinity : 512);
  const resolution =
    settings.resolution === undefined
      ? undefined
      : integer("settings.resolution", settings.resolution, 1, mostFixed);
  return solveShape({ shape, data, solver, mostIntervals, points, resolution, ...task });
}

function readShape(section: Extract<CrossSection, { shape: string }>): Shape {
  oneOf(`${NAME}.shape, unless it has a matrix,`, section.shape, ["rectangle", "box", "annulus"]);
  if (section.shape === "rectangle") {
    return rectangle(extent(`${NAME}.width`, knownKeys(NAME, section, ["shape", "width"]).width));
  }
  if (section.shape === "box") {
    const { width, height = width } = knownKeys(NAME, section, ["shape", "width", "height"]);
    return box(extent(`${NAME}.width`, width), extent(`${NAME}.height`, height));
  }
  const { inner, outer } = knownKeys(NAME, section, ["shape", "inner", "outer"]);
  const ratio = extent(`${NAME}.outer`, outer) / extent(`${NAME}.inner`, inner);
  if (!(ratio >= 1 + 1e-6 && ratio <= 1000.001))
    throw invalid(`${NAME}.outer`, "between 1.000001 and 1000 times inner", outer);
  return annulus(inner, outer);
}

function readPoints(points: NonNullable<CylinderSettings["points"]>, axes: readonly Axis[]): Grid {
  knownKeys(
    "settings.points",
    points,
    axes.map(({ name }) => name),
  );
  return axes.map(({ name, low, high, periodic }) => {
    const label = `settings.points.${name}`;
    const list = finiteArray(label, points[name]);
    integer(`The length of ${label}`, list.length, 1, MOST_POINTS);
    return Float64Array.from(list, (point, k) =>
      periodic ? point : between(`${label}[${k}]`, point, low, high),
    );
  });
}
