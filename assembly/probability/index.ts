export { turnWaves, waveSums } from "./waves";
