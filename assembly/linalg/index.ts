export { addProduct, addProductStrip } from "./product";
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
