/** The source in the cheapest of the forms that the integrators of `evolve` take. */
import { ChainBuilder } from "../../../pde/forcing/chains.js";
import type { Forcing, Term } from "../../../pde/forcing/forcing.js";
import { readDoubles, type Scratch } from "../../../wasm/scratch.js";
import type { Model, Task } from "../model.js";
import { skeletonOf } from "./skeleton.js";
import { type Survey, surveyOf, timesToSurvey } from "./survey.js";

/** A formula in t alone is cheap to survey. */
const FORMULA_PARTS = 4096;

/** It has `whole` only if the source is no short sum of products of space and time. */
export function forcingOf(
  task: Task,
  scratch: Scratch,
  survey: () => Survey = () => surveyOf(task),
): Forcing {
  const { model, sampler, size } = task;
  if (model.products) return forcingOfProducts(model.products, task, scratch);
  const points = survey();
  const terms = skeletonOf(model.source, points, task, scratch);
  if (terms) return { chains: [], terms, surveyTimes: points.times };
  const [vector, copy] = [scratch.doubles(size), new Float64Array(size)];
  const whole = (t: number): Float64Array => {
    sampler.writeSource(t, vector);
    return readDoubles(vector, size, copy);
  };
  return { chains: [], terms: [], whole };
}

function forcingOfProducts(products: NonNullable<Model["products"]>, task: Task, scratch: Scratch): Forcing {
  const { size, grid, sampler } = task;
  const builder = new ChainBuilder({ size, field: "real" }, scratch);
  const origin = grid.map(({ low }) => low);
  const terms: Term[] = [];
  for (const { space, time, exponentials } of products) {
    const vector = scratch.doubles(size);
    sampler.unknowns.write(space, vector, 0);
    if (time && !exponentials) {
      terms.push({ vector, sample: (times) => ({ values: time.sample(...origin, times) }) });
      continue;
    }
    const steady = { coefficient: { re: 1, im: 0 }, power: 0, rate: { re: 0, im: 0 } };
    for (const { coefficient, power, rate } of exponentials ?? [steady])
      builder.add(vector, coefficient, power, rate);
    scratch.release(vector);
  }
  return { chains: builder.chains, terms, surveyTimes: timesToSurvey(task.times, FORMULA_PARTS) };
}
