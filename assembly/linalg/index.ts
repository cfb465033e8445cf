export { addProduct, addProductStrip } from "./product";
export { largestColumnSum, rotatePair, scaleByPairSums } from "./small";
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
