export { cauchyLine } from "./cauchy";
export { fftGather } from "./gather";
export { fftMerge } from "./merge";
export { fftPass3, fftPass4, fftPass5, fftPass8, fftPassOdd } from "./passes";
export { fftCopy, fftTotal, fftWeigh, fftWeighBothWays, fftWeighPair } from "./pointwise";
export { fftFilter, fftUntangle } from "./real";
export { fftRoots } from "./roots";
export { invertSpectrum, leastComponent, leastModulus } from "./spectrum";
export { fftTwist, fftUntwist } from "./twist";
