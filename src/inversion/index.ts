/**
 * Numerical inversion of Laplace transforms, formulas, complex numbers and the errors of every entry point.
 *
 * @module bromwich
 */
export { Complex, type ComplexLike } from "../core/complex.js";
export {
  AbortError,
  ArgumentError,
  BromwichError,
  ConvergenceError,
  type ErrorCode,
  FormulaError,
  LimitError,
  SingularMatrixError,
} from "../core/errors.js";
export { type Formula, type FormulaSettings, formula } from "../formula/formula.js";
export type { Params, TransformCallback, TransformInput } from "../formula/input.js";
export { type GridInversion, invertGrid } from "./den-iseger/grid.js";
export type { GridSettings, TimeGrid } from "./den-iseger/grid-settings.js";
export { type Grid2dInversion, type Grid2dSettings, invertGrid2d } from "./den-iseger/plane.js";
export { type Inverter, invert, inverter, type VectorCallback } from "./invert.js";
export type { ComplexInversion, Inversion, InversionReport, Inversions } from "./result.js";
export type { InversionSettings } from "./settings.js";
export type { WeeksValue, WeeksValues } from "./weeks/evaluate.js";
export { type WeeksExpansion, type WeeksExpansionSettings, weeksExpansion } from "./weeks/expansion.js";
