/**
 * Distributions from their transforms.
 *
 * @module bromwich/probability
 */
export { type Bivariate, type BivariateProblem, type BivariateSettings, bivariate } from "./bivariate.js";
export { type PoissonParameters, type PoissonProblem, poissonParameters } from "./classical/parameters.js";
export { distribution } from "./distribution.js";
export type {
  Atom,
  CdfBounds,
  Distribution,
  DistributionGrid,
  DistributionProblem,
  DistributionSettings,
  DistributionValue,
  DistributionValues,
} from "./types.js";
