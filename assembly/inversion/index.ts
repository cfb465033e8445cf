export { cauchySums } from "./cauchy";
export { filterWeights, sumRegister, sumTwoSeries, weighSamples } from "./filtered-sum";
export { lineNodes, moduli, shiftAndScale } from "./nodes";
export { panelCoefficients } from "./panel";
