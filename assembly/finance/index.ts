export { addNormalRow } from "./normal-row";
export { addStrikeSums } from "./strike-sums";
