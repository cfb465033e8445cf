import type { Scratch } from "../../wasm/scratch.js";
import { LineOperator } from "./line/operator.js";
import type { Discretisation } from "./model.js";
import type { SpaceOperator } from "./operator.js";

/** L on the grid. It lasts as long as `scratch`. */
export function operatorOf(discretisation: Discretisation, scratch: Scratch): SpaceOperator {
  return new LineOperator(discretisation, scratch);
}
