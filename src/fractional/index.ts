/**
 * Diffusion that is fractional in space or in time.
 *
 * @module bromwich/fractional
 */

export { mittagLeffler } from "./mittag-leffler/mittag-leffler.js";
export { fractionalDiffusion } from "./space/fractional-diffusion.js";
export type { FractionalSettings } from "./space/schemes/table.js";
export type { FractionalProblem, FractionalState, FractionalStates } from "./space/types.js";
export { subdiffusion } from "./time/subdiffusion.js";
export type {
  SubdiffusionProblem,
  SubdiffusionSettings,
  SubdiffusionState,
  SubdiffusionStates,
} from "./time/types.js";
