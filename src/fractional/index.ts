export { fractionalDiffusion } from "./space/fractional-diffusion.js";
export type { FractionalSettings } from "./space/schemes/table.js";
export type {
  AutomaticFractionalSettings,
  FractionalProblem,
  FractionalReport,
  FractionalState,
  FractionalStates,
  SharedFractionalSettings,
} from "./space/types.js";
export { mittagLeffler } from "./mittag-leffler/mittag-leffler.js";
