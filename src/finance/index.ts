/**
 * Option prices, Greeks and implied volatilities.
 *
 * @module bromwich/finance
 */
export {
  type ImpliedVolatilitiesResult,
  type ImpliedVolatilityProblem,
  type ImpliedVolatilityResult,
  type ImpliedVolatilitySettings,
  impliedVolatility,
} from "./implied-volatility.js";
export { price } from "./price.js";
export type * from "./schemes/types.js";
export type * from "./types.js";
