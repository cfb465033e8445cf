export { factorBand } from "./band";
export { eliminateFront } from "./multifrontal";
export { fillProbe, largestScaled } from "./probe";
export { addProduct, addProductStrip } from "./product";
export { recordBytes } from "./record";
export { largestColumnSum, rotatePair, scaleByPairSums } from "./small";
export { addStored, areFinite, multiplyStored, negateEntries, scaleRows, storedResidual } from "./stored";
export { backwardRecord, forwardRecord, solveFronts } from "./substitution";
export { factorTridiagonal, solveTridiagonal } from "./tridiagonal";
export {
  addFourMultiples,
  addMultiple,
  copyStrided,
  fourDots,
  imaginaryDot,
  largestEntry,
  realDot,
  setMultiple,
  vectorNorm,
} from "./vector";
