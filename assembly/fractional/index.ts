export { invertDiagonal, isMultiple, multiplyEntries } from "./entrywise";
export { factorSemiseparable, solveSemiseparable } from "./semiseparable";
export { injectLines, transferLines } from "./transfer";
