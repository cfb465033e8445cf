export { solveShiftedDiagonal } from "./diagonal";
export { multiplyHatMass, solveHatMass } from "./hat-mass";
export { addResolvent } from "./modes";
