/**
 * The V-cycle for z·I − L on a line: the equation is discretised afresh on grids of half as many intervals, down
 * to one unknown, with a Jacobi sweep before each coarse correction and a sweep damped by ½ after it.
 *
 * @see Pang and Sun, "Multigrid method for fractional diffusion equations" (2012).
 */
import type { Solver } from "../../../linalg/operator.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import { type GridAxis, gridOn } from "../../../pde/grid.js";
import { kernels } from "../../../wasm/kernels.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import { inject } from "../../transfer.js";
import type { Sides, Weights } from "../model.js";
import { type Level, vCycle } from "../multigrid.js";
import { LineProduct } from "./product.js";
import { weightsOf } from "./weights.js";

/** L on one of the grids. */
interface Grid {
  readonly axis: GridAxis;
  readonly product: LineProduct;
  readonly sides: Sides;
}

export class LineMultigrid {
  private readonly coarse: Grid[] = [];
  /** Half of Σ|wₖ|. It is −w₁ where W is diagonally dominant, and keeps the sweeps bounded where it is not. */
  private readonly centre: number;

  /** Sets up the grids that are coarser than `axis`. */
  constructor(
    kind: Weights,
    private readonly order: number,
    private readonly axis: GridAxis,
    scratch: Scratch,
  ) {
    this.centre = weightsOf(kind, order, 4).reduce((sum, weight) => sum - Math.min(weight, 0), 0);
    for (let { intervals } = axis; intervals > 2; ) {
      intervals = Math.ceil(intervals / 2);
      const [halved] = gridOn([[axis.low, axis.high]], [intervals]);
      this.coarse.push({
        axis: halved,
        product: new LineProduct(kind, order, halved, scratch),
        sides: { left: scratch.doubles(intervals - 1), right: scratch.doubles(intervals - 1) },
      });
    }
  }

  /** One cycle from zero, for the finest `product`, which has `sides` loaded. */
  cycle(product: LineProduct, sides: Sides, z: number, scratch: Scratch): Solver {
    const { axis, coarse } = this;
    for (const grid of coarse) {
      const pair = { fine: [axis.intervals], coarse: [grid.axis.intervals] };
      inject(sides.left, grid.sides.left, pair);
      inject(sides.right, grid.sides.right, pair);
      grid.product.load(grid.sides);
    }
    const levels = [{ axis, product, sides }, ...coarse].map((grid) => this.levelOf(grid, z, scratch));
    return vCycle(levels, "real", scratch);
  }

  private levelOf({ axis, product, sides }: Grid, z: number, scratch: Scratch): Level {
    const { size } = product;
    const inverse = scratch.doubles(size);
    const centre = this.centre * axis.step ** -this.order;
    kernels().invertDiagonal(inverse, sides.left, sides.right, size, z, centre);
    const sweep = (r: Pointer): void => kernels().multiplyEntries(r, inverse, r, size, false);
    const dampedSweep = (r: Pointer): void => {
      sweep(r);
      setMultiple(r, r, size, 0.5, 0, "real");
    };
    return {
      intervals: [axis.intervals],
      writeResidual(b, x, r) {
        product.multiply(x, r, "real");
        addMultiple(r, x, size, -z, 0, "real");
        addMultiple(r, b, size, 1, 0, "real");
      },
      before: [sweep],
      after: size > 1 ? [dampedSweep] : [],
    };
  }
}
