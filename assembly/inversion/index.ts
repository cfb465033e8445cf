export { cauchySums, cauchyWeights } from "./cauchy";
export { alternatingSums, epsilonLimits } from "./epsilon";
export { filterWeights, sumRegister, sumTwoSeries, weighSamples } from "./filtered-sum";
export { laguerreSteps, sumLaguerre } from "./laguerre";
export { lineNodes, moduli, shiftAndScale } from "./nodes";
export { panelCoefficients } from "./panel";
export { epsilonSeries, foldSeries, fractionSeries, quotientDifference } from "./power-series";
export { ruleSums } from "./rule-sum";
export { addSamples, modulate, weeksNodes } from "./samples";
