/** From checked settings to a series that serves the times up to some end. */
import type { Transform } from "../../formula/transform.js";
import { Automatic } from "../automatic/automatic.js";
import { fixedSeries } from "./circle.js";
import { type ControlledSeries, doubleUntilAccurate } from "./doubling.js";
import { applyPlainRule } from "./rules.js";
import { searchParameters } from "./search.js";
import { type Series, sumSeries, type WeeksParameters } from "./series.js";
import type { WeeksPlan } from "./settings.js";

/** σ and b for the times up to `time`, the same for all `transforms`. */
export function chooseParameters(
  transforms: readonly Transform[],
  plan: WeeksPlan,
  time: number,
  tolerance: number,
): WeeksParameters {
  const { rule, sigma, b, terms } = plan;
  if (rule !== "c06lbf" && sigma !== undefined && b !== undefined) return { sigma, b };
  const abscissa = plan.abscissa ?? findAbscissa(transforms, time);
  if (rule === "c06lbf") {
    const line = sigma !== undefined && sigma > abscissa ? sigma : abscissa + 0.7;
    return { sigma: line, b: b && b >= 2 * (line - abscissa) ? b : 2.5 * (line - abscissa) };
  }
  if (rule === "weideman") {
    // Where terms can be added, the line stays near enough that rounding times e^{σt} is within tolerance.
    const margin = terms ? 20 : Math.min(10, Math.max(1.5, Math.log(tolerance) + 24.5));
    const sizes = terms ? [terms] : [32, 128, 512].filter((size) => size === 32 || size < plan.maxTerms);
    return searchParameters(transforms, { sigma, b, time, abscissa, margin, sizes });
  }
  const scaled = plan.singularities.map(({ re, im }) => ({ re: re * time, im: im * time }));
  const unit = applyPlainRule(rule, abscissa * time, scaled, terms ?? 32);
  return { sigma: sigma ?? unit.sigma / time, b: b ?? unit.b / time };
}

/** The automatic method's bound on the growth of f. It may fall short by about 1/time, and is never negative. */
function findAbscissa(transforms: readonly Transform[], time: number): number {
  const growthOf = (transform: Transform): number =>
    new Automatic(transform, 1e-8).at([time], Infinity)[0].growth;
  return transforms.reduce((most, transform) => Math.max(most, growthOf(transform)), 0);
}

/** The series of one real f, with an error at the `times` that is within `tolerance` of its size there. */
export function expand(
  transform: Transform,
  parameters: WeeksParameters,
  plan: WeeksPlan,
  times: readonly number[],
  tolerance: number,
): Series | ControlledSeries {
  if (plan.terms) return fixedSeries(transform, parameters, plan.terms);
  const growth = Math.max(...times.map((t) => Math.exp(parameters.sigma * t)));
  const allowed = (series: Series): number =>
    plan.pseudoTolerance ??
    ((tolerance * Math.max(...sumSeries(series, times).values.map(Math.abs))) / (10 * growth) || 0);
  return doubleUntilAccurate(transform, parameters, plan.maxTerms, allowed);
}
