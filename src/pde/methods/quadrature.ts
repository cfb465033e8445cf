/**
 * Exponential quadrature: on each step the forcing is interpolated at equally spaced times, and the
 * polynomial is integrated exactly against the exponential.
 *
 * @see Zhang, Sun and Pang, "Fast numerical solution for fractional diffusion equations by exponential
 * quadrature rule" (2015).
 */
import { integer, oneOf } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { Arnoldi, hessenbergOf } from "../../linalg/arnoldi.js";
import { doublesIn } from "../../linalg/operator.js";
import { addCombination, addMultiple } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { QuadratureSettings } from "../evolve-types.js";
import { particularSolution, writeValue } from "../forcing/chains.js";
import { valuesOf } from "../forcing/forcing.js";
import { withGenerator } from "../krylov/generator.js";
import { integrate } from "../krylov/integrate.js";
import { Projection } from "../krylov/projection.js";
import type { Chain, Source } from "../system.js";
import { keepStates } from "./frame.js";
import { MOST_KRYLOV_STEPS } from "./krylov-sum.js";
import type { Method, Task, Tries } from "./task.js";

export const MOST_STEPS = 1_000_000;
const MOST_CHOSEN_STEPS = 2000;

/** The forcing on the step from `start` to `end`. It lasts until the next call. */
type Interpolant = (start: number, end: number) => Chain;

export const quadrature: Method<QuadratureSettings> = {
  keys: ["steps", "order", "form", "krylovSteps"],
  needsTransform: false,
  *tries(task, settings, states): Tries {
    const paper = oneOf("settings.form", settings.form ?? "augmented", ["augmented", "paper"]) === "paper";
    const order = integer("settings.order", settings.order ?? 4, 1, 8);
    const krylovSteps = integer("settings.krylovSteps", settings.krylovSteps ?? 7, 1, MOST_KRYLOV_STEPS);
    if (!paper && settings.krylovSteps !== undefined) {
      throw new ArgumentError(
        "INVALID_ARGUMENT",
        'settings.krylovSteps needs form "paper"; the augmented form chooses its own',
      );
    }
    const interpolant = interpolantOf(task, order);
    let steps = integer("settings.steps", settings.steps ?? 8, 1, MOST_STEPS);
    for (let before = Infinity; ; ) {
      const ends = stepEnds(task.times, steps);
      if (paper) bySolves(task, ends, interpolant, krylovSteps, states);
      else byAugmenting(task, ends, interpolant, order, states);
      task.countSteps?.(ends.length);
      const cure = paper
        ? 'Raise steps or krylovSteps, or use form "augmented", which small eigenvalues do not harm.'
        : "Raise steps or order, and put a time at each jump of the forcing.";
      const excess = yield `The rule took ${ends.length} steps of order ${order}. ${cure}`;
      if (settings.steps !== undefined || steps === MOST_CHOSEN_STEPS || !(excess < before)) return;
      before = excess;
      steps = Math.min(MOST_CHOSEN_STEPS, Math.ceil(steps * Math.min(16, 1.3 * excess ** (1 / order))));
    }
  },
};

/** Equal steps between one time and the next, none longer than the last time over `steps`. */
export function stepEnds(times: readonly number[], steps: number): number[] {
  return times.flatMap((end, k) => {
    const start = times[k - 1] ?? 0;
    const count = Math.max(1, Math.ceil(steps * ((end - start) / times[times.length - 1]) - 1e-9));
    return Array.from({ length: count }, (_, j) =>
      j + 1 === count ? end : start + (end - start) * ((j + 1) / count),
    );
  });
}

/** The coefficients of the polynomial that is 1 at `node` and 0 at the other `nodes`. */
function cardinalPolynomial(nodes: Float64Array, node: number): number[] {
  let product = [1];
  for (const other of nodes.filter((x) => x !== node)) {
    product = [...product, 0].map((entry, k, old) => ((old[k - 1] ?? 0) - other * entry) / (node - other));
  }
  return product;
}

function interpolantOf({ forcing, shape, scratch }: Task, order: number): Interpolant {
  const doubles = doublesIn(shape.size, shape.field);
  const nodes = Float64Array.from({ length: order }, (_, j) => (order === 1 ? 0.5 : j / (order - 1)));
  const lagrange = Array.from(nodes, (node) => cardinalPolynomial(nodes, node));
  const weights = lagrange.map((_, power) => scratch.copyIn(lagrange.map((polynomial) => polynomial[power])));
  const columns = weights.map(() => scratch.doubles(doubles));
  return (start, end) =>
    withScratch((work) => {
      const values = valuesOf(
        forcing,
        nodes.map((node) => start + node * (end - start)),
        shape,
        work,
      );
      for (const [power, column] of columns.entries()) {
        fillDoubles(column, doubles, 0);
        addCombination(column, values, order, weights[power], 1, doubles, "real");
      }
      return { rate: { re: 0, im: 0 }, origin: start, unit: end - start, columns };
    });
}

/** The polynomials become extra unknowns of the default method, so that no solve with A is needed. */
function byAugmenting(
  task: Task,
  ends: readonly number[],
  interpolant: Interpolant,
  order: number,
  states: readonly Pointer[],
): void {
  const following = new Map(ends.map((end, k) => [ends[k - 1] ?? 0, end]));
  const source: Source = {
    width: order,
    piece(start) {
      const end = following.get(start) ?? Infinity;
      return { end, chains: [interpolant(start, end)] };
    },
  };
  const goal = { relative: task.goal.relative / 4, absolute: task.goal.absolute / 4 };
  const options = { progress: task.progress, maxSteps: task.maxSteps + ends.length };
  withScratch((scratch) =>
    keepStates(integrate({ ...task.system, source }, task.times, goal, options, scratch), states, task),
  );
}

/** Each step adds a polynomial solution, from solves with A, to a fixed number of Arnoldi steps on the rest. */
function bySolves(
  task: Task,
  ends: readonly number[],
  interpolant: Interpolant,
  krylovSteps: number,
  states: readonly Pointer[],
): void {
  const { shape, times } = task;
  const { operator, field, initial } = task.system;
  withGenerator({ operator, field, initial }, (generator, scratch) => {
    const solver = operator.factor({ re: 0, im: 0 }, scratch);
    const arnoldi = new Arnoldi(shape.size, field, scratch);
    const [u, rest] = [scratch.doubles(generator.doubles), scratch.doubles(generator.doubles)];
    const advance = (start: number, end: number, work: Scratch): void => {
      const particular = [particularSolution(interpolant(start, end), operator, solver, field, work)];
      writeValue(rest, particular, start, shape);
      addMultiple(rest, u, shape.size, -1, 0, field);
      writeValue(u, particular, end, shape);
      if (Math.abs(generator.shift * (end - start) - 10) > 1e-6) generator.setShift(10 / (end - start));
      const length = arnoldi.start(rest);
      while (arnoldi.steps < krylovSteps && !arnoldi.exhausted) arnoldi.step(generator.apply);
      if (arnoldi.steps === 0) return;
      const { y } = new Projection(hessenbergOf(arnoldi, work), true, true, work).at(
        generator.shift * (end - start),
      );
      arnoldi.addCombination(u, y.pointer, arnoldi.steps, -length);
    };
    copyDoubles(initial, u, generator.doubles);
    for (let k = 0, next = 0; k < ends.length; k++) {
      withScratch((work) => advance(ends[k - 1] ?? 0, ends[k], work));
      if (ends[k] === times[next]) copyDoubles(u, states[next++], generator.doubles);
      task.progress((k + 1) / ends.length);
    }
  });
}
