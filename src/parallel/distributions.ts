/** A `Distribution` holds functions and cannot be posted, so a pool has each of them as a call of its own. */
import { distribution } from "../probability/distribution.js";
import type {
  DistributionProblem,
  DistributionSettings,
  DistributionValue,
  DistributionValues,
  QuantileSettings,
} from "../probability/types.js";

/** `distribution(problem, settings)`, and then one of its functions at one point or many. */
export interface DistributionCall<Settings = DistributionSettings> {
  (problem: DistributionProblem, x: number, settings?: Settings): DistributionValue;
  (problem: DistributionProblem, x: ArrayLike<number>, settings?: Settings): DistributionValues;
}

function callOf(name: "pdf" | "pmf" | "cdf" | "survival"): DistributionCall {
  return ((problem: DistributionProblem, x: number, settings?: DistributionSettings) =>
    distribution(problem, settings)[name](x)) as DistributionCall;
}

function quantileOf(
  problem: DistributionProblem,
  p: number,
  settings?: DistributionSettings & QuantileSettings,
): DistributionValue {
  if (typeof settings !== "object" || settings === null || !("tail" in settings)) {
    return distribution(problem, settings).quantile(p);
  }
  const { tail, ...shared } = settings;
  return distribution(problem, shared).quantile(p, { tail });
}

export const pdf: DistributionCall = /* @__PURE__ */ callOf("pdf");
export const pmf: DistributionCall = /* @__PURE__ */ callOf("pmf");
export const cdf: DistributionCall = /* @__PURE__ */ callOf("cdf");
export const survival: DistributionCall = /* @__PURE__ */ callOf("survival");
export const quantile = quantileOf as DistributionCall<DistributionSettings & QuantileSettings>;
