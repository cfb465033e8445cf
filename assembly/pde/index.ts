export { solveShiftedDiagonal } from "./diagonal";
export { multiplyHatMass, solveHatMass } from "./hat-mass";
export { addResolvent, multiplyEntries } from "./modes";
