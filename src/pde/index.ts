/**
 * Linear evolution equations, the matrix exponential, heat, backward heat and cylinders.
 *
 * @module bromwich/pde
 */
export type { CoefficientInput } from "../formula/coefficient.js";
export { backwardHeat } from "./backward-heat/backward-heat.js";
export type {
  BackwardHeatProblem,
  BackwardHeatSettings,
  BackwardHeatState,
  BackwardHeatStates,
} from "./backward-heat/types.js";
export { laplaceCylinder } from "./cylinder/laplace.js";
export type {
  CrossSection,
  CylinderEnd,
  CylinderProblem,
  CylinderReport,
  CylinderSettings,
  CylinderSlice,
  CylinderSlices,
} from "./cylinder/types.js";
export { evolve } from "./evolve.js";
export type {
  Evolution,
  Evolutions,
  EvolveProblem,
  EvolveSettings,
  ForcingFit,
  ForcingTerm,
} from "./evolve-types.js";
export { type ExpmResult, type ExpmSettings, expm } from "./expm.js";
export { heat } from "./heat/heat.js";
export type {
  HeatCondition,
  HeatProblem,
  HeatSettings,
  HeatSides,
  HeatState,
  HeatStates,
} from "./heat/types.js";
