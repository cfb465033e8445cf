export { multiplyHatMass, solveHatMass } from "./hat-mass";
export { foldGrid, unfoldGrid } from "./mirror";
export { addResolvent } from "./modes";
