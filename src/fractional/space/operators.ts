import type { Scratch } from "../../wasm/scratch.js";
import { LineOperator } from "./line/operator.js";
import type { Discretisation } from "./model.js";
import type { SpaceOperator } from "./operator.js";
import { PlaneOperator } from "./plane/operator.js";

/** L on the grid. It lasts as long as `scratch`. */
export function operatorOf(discretisation: Discretisation, scratch: Scratch): SpaceOperator {
  return new (discretisation.grid.length === 1 ? LineOperator : PlaneOperator)(discretisation, scratch);
}
