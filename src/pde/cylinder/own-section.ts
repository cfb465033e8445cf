/** A cross-section that the user has discretised. */
import { finite, finiteArray, invalid, isArrayLike, oneOf, withinLimit } from "../../core/checks.js";
import { ArgumentError, SingularMatrixError } from "../../core/errors.js";
import { type Progress, stageOf } from "../../core/progress.js";
import { brief } from "../../core/result.js";
import { entriesOf, operatorOf } from "../../linalg/bridge.js";
import { toDense } from "../../linalg/entries.js";
import { formatBehind } from "../../linalg/format.js";
import type { MatrixLike } from "../../linalg/matrix.js";
import type { Operator } from "../../linalg/operator.js";
import { copyOf, fromColumns, fromRows, zeroMatrix } from "../../linalg/small/matrix.js";
import { readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { End } from "./ends.js";
import { plan } from "./plan.js";
import type { Quadrature, Spectrum } from "./quadrature.js";
import { addResolvents, type Factor, Refinement, reducedFactor } from "./shifted.js";
import {
  addDirect,
  blameSettings,
  budgetsOf,
  largest,
  MOST_VALUES,
  type Solution,
  sliceOf,
  type Task,
} from "./solution.js";
import { isSingular, survey } from "./survey.js";

const MOST_REDUCED = 2048;

const FAR_FROM_NORMAL =
  "The contour cannot be shown to clear the spectrum: the matrix is far from normal, or the tolerance is near rounding. Symmetrise the matrix or raise settings.tolerance.";

interface System {
  readonly operator: Operator;
  readonly factor: Factor;
  readonly data: readonly Float64Array[];
}

type Attempt = Pick<Solution, "values" | "budgets" | "quadrature">;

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
    if (isSingular(spectrum.pole - spectrum.edge, spectrum.radius)) {
      throw new SingularMatrixError(
        `The problem has no unique solution: to working precision the matrix has the eigenvalue ${brief(spectrum.pole)}, at which these end conditions resonate. With Neumann conditions all round, fix u somewhere.`,
      );
    }
    if (spectrum.edge > spectrum.pole) return unenclosed(system, spectrum, task);
    const advice = { contour: blameSettings(task.rule, spectrum) ?? FAR_FROM_NORMAL };
    return { ...converge(system, spectrum, task), coordinates: {}, advice };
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
  const attempt = integrate(
    system,
    plan(task.sources, assumed, task.rule, task.tolerance),
    task,
    task.progress,
  );
  for (const budget of attempt.budgets) budget.contour = Infinity;
  const contour = `The spectrum of the matrix reaches ${brief(spectrum.edge)}, and no contour encloses what lies right of ${brief(spectrum.pole)}. Check the sign: the equation is u″ + A·u = 0, with A like a Laplacian.`;
  return { ...attempt, coordinates: {}, advice: { contour } };
}

/** Integrates, and if the matrix proves harder than its spectrum, again on a finer and wider contour. */
function converge(system: System, spectrum: Spectrum, task: Task): Attempt {
  const { sources, rule, tolerance, progress } = task;
  const excessOf = ({ budgets }: Attempt): number =>
    Math.max(...budgets.map(({ contour, scale }) => contour && contour / (0.75 * tolerance * scale)));
  const run = (region: Spectrum, target: number, stage: Progress): Attempt =>
    integrate(system, plan(sources, region, rule, target), task, stage);
  const first = run(spectrum, tolerance / 8, stageOf(progress, 0, 0.8));
  if (excessOf(first) <= 1 || rule.nodes !== undefined) return first;
  const finer = run(
    spectrum,
    Math.max(1e-18, tolerance / (100 * excessOf(first))),
    stageOf(progress, 0.8, 0.9),
  );
  if (excessOf(finer) <= 1 || spectrum.edge >= 0) return finer;
  const edge = spectrum.pole > 0 ? 0 : spectrum.edge / 16;
  const wider = run({ ...spectrum, edge }, 1e-16, stageOf(progress, 0.9, 1));
  for (const [slice, budget] of wider.budgets.entries()) {
    budget.scale = largest(sliceOf(wider.values, task.sliceCount, slice));
  }
  return excessOf(wider) < excessOf(finer) ? wider : finer;
}

function integrate(system: System, quadrature: Quadrature, task: Task, progress: Progress): Attempt {
  const { operator, data } = system;
  const { size, mass } = operator;
  const count = task.sliceCount;
  const { shares } = quadrature;
  const checks = quadrature.coarseErrors();
  const refinement = new Refinement(task.tolerance / 100);
  const both = withScratch((scratch) => {
    const sums = zeroMatrix(size, 2 * count, "complex", scratch);
    const terms = data.map((datum, source) => {
      const given = copyOf(fromColumns(size, "real", datum, scratch), "complex", scratch);
      const load = mass ? zeroMatrix(size, 1, "complex", scratch) : given;
      mass?.multiply(given.pointer, load.pointer, "complex");
      return { load, sums, weights: [...shares[source], ...checks[source]].map(({ weights }) => weights) };
    });
    addResolvents(refinement.of(operator, system.factor), quadrature.nodes, terms, progress);
    return readDoubles(copyOf(sums, "real", scratch).pointer, 2 * size * count);
  });
  const [values, coarse] = [sliceOf(both, 2, 0), sliceOf(both, 2, 1)];
  addDirect(values, data, shares);
  addDirect(coarse, data, checks);
  const budgets = budgetsOf(values, count, data, quadrature, refinement.drift);
  for (const [slice, budget] of budgets.entries()) {
    const expected = data.reduce(
      (sum, datum, source) => sum + largest(datum) * checks[source][slice].miss,
      0,
    );
    // Halving the step squares the error, and so it squares any excess over what the spectrum foretold.
    const excess = largest(sliceOf(coarse, count, slice)) / expected;
    if (excess > 1) budget.contour *= excess ** 2;
  }
  return { values, budgets, quadrature };
}
