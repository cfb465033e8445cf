import { largestOf } from "../core/arrays.js";
import { positive } from "../core/checks.js";
import { toCoefficient } from "../formula/coefficient.js";
import { checkList } from "./lists.js";
import type { CustomPayoff } from "./problem.js";
import type { CustomOption } from "./types.js";

export function customPayoff(
  { payoff, breakpoints = [] }: CustomOption<unknown>,
  params: unknown,
): CustomPayoff {
  const coefficient = toCoefficient("option.payoff", payoff, ["S"], params);
  return {
    at: (spots) => coefficient.sample(spots),
    breakpoints: checkList("option.breakpoints", breakpoints, positive, 10_000),
  };
}

/** The largest payoff within a factor 2 of `spot`, which for a call at the money is the spot; or else the spot. */
export function sizeOfPayoff(payoff: CustomPayoff, spot: number): number {
  const values = payoff.at(Array.from({ length: 65 }, (_, k) => spot * 2 ** (k / 32 - 1)));
  return largestOf(values) || spot;
}
