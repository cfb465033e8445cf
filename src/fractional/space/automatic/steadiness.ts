/** Whether the coefficients change with time. A formula shows that; a callback must be watched. */
import type { Coefficient } from "../../../formula/coefficient.js";
import { maxDistance } from "../../../linalg/vector.js";
import { viewDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { type Survey, surveyOf } from "./survey.js";

/** Whether every coefficient keeps its values, to the last digit, at all the points of the survey. */
export function coefficientsAreSteady(task: Task, survey: () => Survey = () => surveyOf(task)): boolean {
  const coefficients = new Set(task.model.directions.flatMap(({ left, right }) => [left, right]));
  const doubtful = [...coefficients].filter((f) => f.dependsOn("t"));
  if (doubtful.length === 0) return true;
  const points = survey();
  return doubtful.every((f) => isSteady(f, points, task));
}

function isSteady(f: Coefficient, survey: Survey, { sampler: { unknowns }, size }: Task): boolean {
  return withScratch((scratch) => {
    const [first, other] = [scratch.doubles(size), scratch.doubles(size)];
    unknowns.write(f, first, survey.sweeps[0]);
    for (const t of survey.sweeps.slice(1)) {
      unknowns.write(f, other, t);
      if (maxDistance(first, other, size) > 0) return false;
    }
    const values = survey.sample(f);
    const expected = viewDoubles(first, size);
    for (let k = 0; k < values.length; k++) if (values[k] !== expected[survey.entries[k]]) return false;
    return true;
  });
}
