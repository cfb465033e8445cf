/** A cross-section that the user has discretised. */
import { finite, finiteArray, invalid, isArrayLike, oneOf, withinLimit } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";

import { brief } from "../../core/result.js";
import { entriesOf, operatorOf } from "../../linalg/bridge.js";
import { toDense } from "../../linalg/entries.js";
import { formatBehind } from "../../linalg/format.js";
import type { MatrixLike } from "../../linalg/matrix.js";
import type { Operator } from "../../linalg/operator.js";
import { fromRows } from "../../linalg/small/matrix.js";
import { type Scratch, withScratch } from "../../wasm/scratch.js";
import type { End } from "./ends.js";
import { compare, integrate, type System } from "./integrate.js";
import type { Spectrum } from "./quadrature.js";
import { type Factor, reducedFactor } from "./shifted.js";
import { blameSettings, MOST_VALUES, type Solution, type Task } from "./solution.js";
import { isSymmetric, survey } from "./survey.js";

const MOST_REDUCED = 2048;

const FAR_FROM_NORMAL =
  "The contour cannot be shown to clear the spectrum: the matrix is far from normal, or the tolerance is near rounding. Symmetrise the matrix or raise settings.tolerance.";

export function solveOwnSection(matrix: MatrixLike, mass: MatrixLike | undefined, task: Task): Solution {
  for (const key of ["points", "resolution", "params"] as const) {
    const value = task.settings[key];
    if (value !== undefined) throw invalid(`settings.${key}`, "left out when the section is a matrix", value);
  }
  return withScratch((scratch) => {
    const operator = operatorOf("problem.section.matrix", matrix, mass, scratch);
    if (operator.field === "complex" || operator.mass?.field === "complex") {
      throw new ArgumentError("UNSUPPORTED", "problem.section must be real; got a complex matrix");
    }
    withinLimit(
      "The size of the matrix times the number of slices",
      operator.size * task.sliceCount,
      MOST_VALUES,
    );
    const data = task.sources.map(({ end }) => readData(end, operator.size));
    const system = { operator, data, factor: factorOf(operator, matrix, task, scratch) };
    const spectrum = survey(operator, system.factor, task.pole, task.length, task.progress);

    if (spectrum.edge > spectrum.pole) return unenclosed(system, spectrum, task);
    const advice = { contour: blameSettings(task.rule, spectrum) ?? FAR_FROM_NORMAL };
    const normal =
      spectrum.wedge === 0 && isSymmetric(operator) && (!operator.mass || isSymmetric(operator.mass));
    const attempt = normal
      ? integrate(system, spectrum, task.tolerance / 8, task)
      : compare(system, spectrum, task);
    return { ...attempt, coordinates: {}, advice };
  });
}

function readData({ name, data }: End, size: number): Float64Array {
  if (typeof data === "number") return new Float64Array(size).fill(finite(`${name}.data`, data));
  return Float64Array.from(finiteArray(`${name}.data`, data, size));
}

function factorOf(operator: Operator, matrix: MatrixLike, { settings }: Task, scratch: Scratch): Factor {
  const { size, mass } = operator;
  const usual = !mass && size <= MOST_REDUCED && storedDense(matrix) ? "hessenberg" : "lu";
  const choices = mass ? (["lu"] as const) : (["lu", "hessenberg", "schur"] as const);
  const solver = oneOf(
    `settings.solver, for a matrix${mass ? " with a mass" : ""},`,
    settings.solver ?? usual,
    choices,
  );
  if (solver === "lu") return (z, work) => operator.factor(z, work);
  withinLimit(`The size of a matrix for the "${solver}" solver`, size, MOST_REDUCED);
  const { values } = toDense(entriesOf("problem.section.matrix", matrix));
  return reducedFactor(fromRows(size, "real", values, scratch), solver, scratch);
}

function storedDense(matrix: MatrixLike): boolean {
  return isArrayLike(matrix) || formatBehind(matrix)?.entries().format === "dense";
}

/** The part of the solution that comes from the left half-plane, with no claim to accuracy. */
function unenclosed(system: System, spectrum: Spectrum, task: Task): Solution {
  const assumed = { ...spectrum, edge: -1 / task.length ** 2, wedge: 0, strays: [] };
  const attempt = integrate(system, assumed, task.tolerance, task);
  for (const budget of attempt.budgets) budget.contour = Infinity;
  const contour = `The spectrum of the matrix reaches ${brief(spectrum.edge)}, and no contour encloses what lies right of ${brief(spectrum.pole)}. Check the sign: the equation is u″ + A·u = 0, with A like a Laplacian.`;
  return { ...attempt, coordinates: {}, advice: { contour } };
}
