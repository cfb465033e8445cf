/** Equal steps of Weeks' method. The series of a step also gives u at every time inside it. */
import type { Progress } from "../../core/progress.js";
import type { WeeksParameters } from "../../inversion/weeks/series.js";
import { doublesIn } from "../../linalg/operator.js";
import { addMultiple } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, withScratch } from "../../wasm/scratch.js";
import { type Expansion, expanderFor } from "./coefficients.js";
import type { Route } from "./settings.js";

export interface March extends Expansion {
  readonly route: Route;
  readonly steps: number;
}

/** e^{(σ − b/2)t}·Lₖ(bt) for k = 0, 1, …, one at each call. */
function laguerreWeights({ sigma, b }: WeeksParameters, t: number): () => number {
  let [k, value, slope, exponent] = [0, 1, 0, (sigma - b / 2) * t];
  return () => {
    const half = Math.exp(exponent / 2);
    const weight = value * half * half;
    slope -= b * t * value;
    value += slope / ++k;
    if (Math.abs(value) > 2 ** 200)
      [value, slope, exponent] = [value / 2 ** 200, slope / 2 ** 200, exponent + 200 * Math.LN2];
    return weight;
  };
}

/** Writes u at the ascending `times` to `states`, in `steps` steps from `initial` to the last time. */
export function march(
  plan: March,
  initial: Pointer,
  times: readonly number[],
  states: readonly Pointer[],
  progress: Progress,
): void {
  const { steps, shape } = plan;
  const doubles = doublesIn(shape.size, shape.field);
  const step = times[times.length - 1] / steps;
  withScratch((scratch) => {
    const expand = expanderFor(plan.route, plan, scratch);
    let [state, next] = [scratch.doubles(doubles), scratch.doubles(doubles)];
    copyDoubles(initial, state, doubles);
    for (let j = 0, k = 0; j < steps; j++) {
      const isLast = j === steps - 1;
      const targets = isLast ? [] : [{ sum: next, weight: laguerreWeights(plan, step) }];
      for (; k < times.length && (isLast || times[k] <= (j + 1 + 1e-9) * step); k++) {
        targets.push({ sum: states[k], weight: laguerreWeights(plan, times[k] - j * step) });
      }
      for (const { sum } of targets) fillDoubles(sum, doubles, 0);
      expand(state, j * step, (coefficient) => {
        for (const { sum, weight } of targets) addMultiple(sum, coefficient, doubles, weight(), 0, "real");
      });
      [state, next] = [next, state];
      progress((j + 1) / steps);
    }
  });
}
