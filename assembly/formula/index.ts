export { evaluateFormula } from "./evaluate";
export { rescaleValues } from "./rescale";
