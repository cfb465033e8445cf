import { formula, type Inversion, type Inversions, invert, type Params } from "bromwich";
import { countOf, fieldsOf, invalid } from "./fields.js";
import { atMost, LIMITS } from "./limits.js";

/** POST /invert. Once the evaluations are spent, the remaining times come back as not converged. */
export function serveInversion(body: unknown): Inversion | Inversions {
  const { formulaLength, times, leastTolerance, evaluations, operations } = LIMITS.invert;
  const { transform, t, params, tolerance } = fieldsOf("the body", body, [
    "transform",
    "t",
    "params",
    "tolerance",
  ]);
  if (typeof transform !== "string") throw invalid("transform", "the text of a formula in s");
  atMost("the length of transform", transform.length, formulaLength);
  atMost("the number of times", countOf("t", t), times);
  if (tolerance !== undefined && !(typeof tolerance === "number" && tolerance >= leastTolerance)) {
    throw invalid("tolerance", `a number from ${leastTolerance} to 1`);
  }

  const F = formula(transform, { params: params as Params | undefined });
  const maxEvaluations = Math.min(evaluations, Math.ceil(operations / F.cost));
  return invert(F, t as number[], { tolerance, maxEvaluations });
}
