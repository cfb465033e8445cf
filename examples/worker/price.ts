import {
  type MertonModel,
  type Model,
  type PriceResult,
  type PricesResult,
  type PricingProblem,
  price,
} from "bromwich/finance";
import { countOf, fieldsOf, invalid } from "./fields.js";
import { atMost, LIMITS, tooMuch } from "./limits.js";

/** POST /price, for calls and puts. A price that needs a finer grid than is allowed comes back as not converged. */
export function servePrice(body: unknown): PriceResult | PricesResult {
  const { values, leastTolerance, expectedJumps, gridNodes, gridSteps } = LIMITS.price;
  const { tolerance, ...problem } = fieldsOf("the body", body, ["option", "model", "market", "tolerance"]);
  const { strike, expiry, barrier } = fieldsOf("option", problem.option, [
    "type",
    "strike",
    "expiry",
    "barrier",
  ]);
  const { spot } = fieldsOf("market", problem.market, ["spot", "rate", "dividend"]);
  const model = problem.model as Model | null | undefined;

  const count = countOf("option.strike", strike) * countOf("option.expiry", expiry);
  atMost("the number of strikes times the number of expiries", count, values);
  if (barrier !== undefined && (model?.name === "merton" || model?.name === "heston")) {
    atMost(`the number of barrier options under the model ${model.name}`, count, 1);
  }
  if (model?.name === "merton") atMost("the expected number of jumps", jumpsOf(model, expiry), expectedJumps);
  if (typeof tolerance === "number" && typeof spot === "number" && tolerance < leastTolerance * spot) {
    throw invalid("tolerance", `at least ${leastTolerance} of market.spot`);
  }

  return price(problem as PricingProblem, {
    ...(tolerance !== undefined && { tolerance: tolerance as number }),
    maxNodes: model?.name === "heston" ? gridNodes.heston : gridNodes.merton,
    onProgress: stepCounter(gridSteps),
  });
}

/** The series is summed around the expected number of jumps, and around that number weighted by their factor. */
function jumpsOf({ jumpRate, jumpMean, jumpVolatility }: MertonModel, expiry: unknown): number {
  // What is not a number is left for the library to refuse.
  if (![jumpRate, jumpMean, jumpVolatility].every(Number.isFinite)) return 0;
  const longest = Math.max(...[expiry as number | number[]].flat());
  return jumpRate * longest * Math.max(1, Math.exp(jumpMean + jumpVolatility ** 2 / 2));
}

/** A progress callback that ends the solve at its call after `limit`. What it throws passes through the library. */
function stepCounter(limit: number): () => void {
  let steps = 0;
  return () => {
    if (++steps <= limit) return;
    throw tooMuch(`this price takes more than the ${limit} steps that this service allows; raise tolerance`);
  };
}
