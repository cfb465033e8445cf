export { factorBand } from "./band";
export { eliminateFront } from "./multifrontal";
export { backwardNarrow, factorNarrow, forwardNarrow } from "./narrow";
export { fillProbe, largestScaled } from "./probe";
export { addProduct, addProductStrip } from "./product";
export { recordBytes } from "./record";
export { isSymmetric, scaleRows, shareScales } from "./scaling";
export { largestColumnSum, rotatePair, scaleByPairSums } from "./small";
export {
  addStored,
  areFinite,
  multiplyStored,
  negateEntries,
  permuteEntries,
  storedResidual,
} from "./stored";
export { eliminateWindow, solveMiddleRow, substituteWindow } from "./streamed";
export { backwardRecord, forwardRecord, scaleEntries, solveFronts } from "./substitution";
export { factorTridiagonal, solveTridiagonal } from "./tridiagonal";
export { factorTwisted, solveTwisted } from "./twisted";
export {
  addFourMultiples,
  addMultiple,
  copyStrided,
  fourDots,
  imaginaryDot,
  largestEntry,
  realDot,
  setMultiple,
  subtractFromMultiple,
  vectorNorm,
} from "./vector";
