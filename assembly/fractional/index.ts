export { invertDiagonal, isMultiple, multiplyEntries } from "./entrywise";
export { factorLineBands, sweepLineBands } from "./line-bands";
export { movePanel } from "./panel";
export { addRecurrences } from "./recurrence";
export { factorSemiseparable, solveSemiseparable } from "./semiseparable";
export { compareAxes, writeLumpedBands, writeStrengths } from "./splitting";
export { factorLines, lineResidual, moveFluxes, relaxLines, solveLine } from "./stencil";
export { injectLines, transferLines } from "./transfer";
export { transposeRuns } from "./transpose";
