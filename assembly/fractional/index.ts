export { invertDiagonal, isMultiple, multiplyEntries } from "./entrywise";
export { factorLineBands, sweepLineBands } from "./line-bands";
export { movePanel } from "./panel";
export { factorSemiseparable, solveSemiseparable } from "./semiseparable";
export { injectLines, transferLines } from "./transfer";
