/**
 * Diffusion that is fractional in space or in time.
 *
 * @module bromwich/fractional
 */

export { mittagLeffler } from "./mittag-leffler/mittag-leffler.js";
export { fractionalDiffusion } from "./space/fractional-diffusion.js";
export type { FractionalSettings } from "./space/schemes/table.js";
export type {
  FractionalHyperbolaSettings,
  FractionalQuadratureSettings,
  ImplicitEulerSettings,
  SchemeSettings,
} from "./space/schemes/types.js";
export type {
  AutomaticFractionalSettings,
  FractionalProblem,
  FractionalReport,
  FractionalState,
  FractionalStates,
  SharedFractionalSettings,
} from "./space/types.js";
export { subdiffusion } from "./time/subdiffusion.js";
export type {
  AllAtOnceSettings,
  ContourSubdiffusionSettings,
  ForwardSubstitutionSettings,
  L1Settings,
  SharedSubdiffusionSettings,
  SubdiffusionProblem,
  SubdiffusionReport,
  SubdiffusionSettings,
  SubdiffusionSides,
  SubdiffusionState,
  SubdiffusionStates,
} from "./time/types.js";
