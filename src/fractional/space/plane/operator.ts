import type { ComplexLike } from "../../../core/complex.js";
import { doublesIn, type Field, type Solver } from "../../../linalg/operator.js";
import { fillDoubles, type Pointer, type Scratch } from "../../../wasm/scratch.js";
import type { Discretisation, Sides } from "../model.js";
import type { PreconditionerKind, Smoothing, SpaceOperator } from "../operator.js";
import { alternatingMultigrid } from "./alternating.js";
import { planeCirculant } from "./circulant.js";
import { normBound } from "./level.js";
import { bandedMultigrid } from "./multigrid.js";
import { type Plane, planeOf } from "./plane.js";
import { PlaneProduct } from "./product.js";

/**
 * L on a rectangle, an L or a U. It is the matrix of the bounding box, less the rows and columns of the nodes
 * outside the domain, so a derivative along x reaches across the gap of a U.
 */
export class PlaneOperator implements SpaceOperator {
  readonly field: Field = "real";
  readonly size: number;
  rounding = 0;
  private readonly plane: Plane;
  private readonly product: PlaneProduct;
  private sides: readonly Sides[] = [];

  constructor(discretisation: Discretisation, scratch: Scratch) {
    this.plane = planeOf(discretisation);
    this.product = new PlaneProduct(this.plane, scratch);
    this.size = this.plane.mask.size;
  }

  load(sides: readonly Sides[]): void {
    this.sides = sides;
    this.product.load(sides);
    this.rounding = 2 * Number.EPSILON * normBound({ plane: this.plane, sides });
  }

  multiply(x: Pointer, y: Pointer, field: Field): void {
    fillDoubles(y, doublesIn(this.size, field), 0);
    this.product.add(x, y, field);
  }

  readonly multiplyAdjoint = (x: Pointer, y: Pointer, field: Field): void => {
    fillDoubles(y, doublesIn(this.size, field), 0);
    this.product.addAdjoint(x, y, field);
  };

  preconditioner(
    z: ComplexLike,
    kind: PreconditionerKind,
    scratch: Scratch,
    smoothing: Smoothing = {},
  ): Solver {
    const matrix = { plane: this.plane, sides: this.sides, z };
    if (kind === "strang" || kind === "chan") return planeCirculant(matrix, kind, scratch);
    return kind === "multigrid"
      ? bandedMultigrid(matrix, smoothing, scratch)
      : alternatingMultigrid(matrix, kind === "light", scratch);
  }
}
