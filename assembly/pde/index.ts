export { solveShiftedDiagonal } from "./diagonal";
export { addResolvent, multiplyEntries } from "./modes";
