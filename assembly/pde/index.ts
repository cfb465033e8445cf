export { solveShiftedDiagonal } from "./diagonal";
