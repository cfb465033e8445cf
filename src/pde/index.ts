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
export { type ExpmResult, type ExpmSettings, expm } from "./expm.js";
