export { solveShiftedDiagonal } from "./diagonal";
export { solveHatMass } from "./hat-mass";
export { addResolvent, multiplyEntries } from "./modes";
