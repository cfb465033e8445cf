/** The contour integral for the user's own operator. */
import { largestOf } from "../../core/arrays.js";
import { stageOf } from "../../core/progress.js";
import type { Operator } from "../../linalg/operator.js";
import { copyOf, fromColumns, zeroMatrix } from "../../linalg/small/matrix.js";
import { readDoubles, withScratch } from "../../wasm/scratch.js";
import { plan, type RuleSettings } from "./plan.js";
import type { Spectrum } from "./quadrature.js";
import { addResolvents, type Factor, Refinement } from "./shifted.js";
import { addDirect, budgetsOf, errorOf, gapsBetween, type Solution, sliceOf, type Task } from "./solution.js";

export interface System {
  readonly operator: Operator;
  readonly factor: Factor;
  /** One vector for each source. */
  readonly data: readonly Float64Array[];
}

type Attempt = Pick<Solution, "values" | "budgets" | "quadrature">;

const AUTOMATIC: RuleSettings = { method: "auto", sampling: "midpoint" };

/** The slices by a rule that meets `target` on the `spectrum`, with the errors that a normal operator would have. */
export function integrate(system: System, spectrum: Spectrum, target: number, task: Task): Attempt {
  const { operator, data } = system;
  const { size, mass } = operator;
  const { sliceCount } = task;
  const quadrature = plan(task.sources, spectrum, task.rule, target);
  const refinement = new Refinement(task.tolerance / 100);
  const values = withScratch((scratch) => {
    const sums = zeroMatrix(size, sliceCount, "complex", scratch);
    const terms = data.map((datum, source) => {
      const given = copyOf(fromColumns(size, "real", datum, scratch), "complex", scratch);
      const load = mass ? zeroMatrix(size, 1, "complex", scratch) : given;
      mass?.multiply(given.pointer, load.pointer, "complex");
      return { load, sums, shares: quadrature.shares[source] };
    });
    addResolvents(refinement.of(operator, system.factor), quadrature.nodes, terms, task.progress);
    return readDoubles(copyOf(sums, "real", scratch).pointer, size * sliceCount);
  });
  addDirect(values, data, quadrature);
  return { values, quadrature, budgets: budgetsOf(values, sliceCount, data, quadrature, refinement.drift) };
}

/**
 * The slices for an operator that may be far from normal, whose resolvent can be large well away from its
 * spectrum. Each contour is finer than the last and keeps further off, until two of them agree. A rule that
 * the user has shaped is then judged against that result.
 */
export function compare(system: System, spectrum: Spectrum, task: Task): Attempt {
  const { tolerance, progress } = task;
  const opened = (share: number): number => spectrum.wedge + share * (Math.PI / 2 - spectrum.wedge);
  const edge = Math.max(spectrum.edge, spectrum.pole > 0 ? 0 : spectrum.edge / 16);
  const contours: [Partial<Spectrum>, number][] = [
    [{}, tolerance / 16],
    [{ wedge: opened(0.2) }, tolerance / 1e4],
    [{ wedge: opened(0.5) }, 1e-15],
    [{ wedge: opened(0.8) }, 1e-16],
    [{ wedge: opened(0.5), edge }, 1e-15],
    [{ wedge: opened(0.8), edge }, 1e-16],
  ];
  const attempt = (k: number): Attempt => {
    const stage = stageOf(progress, 1 - 2 ** -k, 1 - 2 ** -(k + 1));
    const [change, target] = contours[k];
    return integrate(system, { ...spectrum, ...change }, Math.max(target, 1e-16), {
      ...task,
      rule: AUTOMATIC,
      progress: stage,
    });
  };
  const excessOf = ({ budgets }: Attempt): number =>
    Math.max(...budgets.map((budget) => errorOf(budget) && errorOf(budget) / (tolerance * budget.scale)));

  let previous = attempt(0);
  // A contour further off foresees a larger solution, which must not loosen the tolerance.
  const foreseen = budgetsOf(new Float64Array(0), task.sliceCount, system.data, previous.quadrature, 0);
  let best: Attempt | undefined;
  for (let k = 1; best === undefined || (k < contours.length && excessOf(best) > 1); k++) {
    const next = attempt(k);
    for (const [slice, gap] of gapsBetween(next.values, previous.values, task.sliceCount).entries()) {
      const budget = next.budgets[slice];
      budget.contour += 2 * gap;
      budget.scale = Math.max(foreseen[slice].scale, largestOf(sliceOf(next.values, task.sliceCount, slice)));
    }
    if (best === undefined || excessOf(next) < excessOf(best)) best = next;
    previous = next;
  }
  const { method, sampling, nodes, decay, wedge } = task.rule;
  if (method === "auto" && sampling === "midpoint" && (nodes ?? decay ?? wedge) === undefined) return best;

  const own = integrate(system, spectrum, tolerance / 16, { ...task, progress: stageOf(progress, 0.99, 1) });
  const gaps = gapsBetween(own.values, best.values, task.sliceCount);
  return {
    ...own,
    budgets: best.budgets.map((budget, slice) => ({ ...budget, contour: budget.contour + gaps[slice] })),
  };
}
