import type { ComplexLike } from "../../../core/complex.js";
import type { Field, Solver } from "../../../linalg/operator.js";
import { shiftedDiagonals } from "../../../linalg/toeplitz/diagonals.js";
import { type CirculantKind, circulantPreconditioner } from "../../../linalg/toeplitz/preconditioners.js";
import { maxNorm } from "../../../linalg/vector.js";
import type { GridAxis } from "../../../pde/grid.js";
import { kernels } from "../../../wasm/kernels.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import type { Discretisation, Sides, Weights } from "../model.js";
import type { PreconditionerKind, SpaceOperator } from "../operator.js";
import { type ExponentialWeights, exponentialWeights } from "./exponentials.js";
import { LineMultigrid } from "./multigrid.js";
import { LineProduct } from "./product.js";
import { semiseparableSolver } from "./semiseparable.js";
import { summedWeights, weightDiagonals, weightsOf } from "./weights.js";

/** So many exponentials for the tail of the weights keep about a digit, on any grid. */
const LIGHT_RATES = 5;

/** L on an interval. */
export class LineOperator implements SpaceOperator {
  readonly field: Field = "real";
  readonly size: number;
  rounding = 0;
  private readonly kind: Weights;
  private readonly order: number;
  private readonly axis: GridAxis;
  /** h^−order. */
  private readonly scale: number;
  private readonly product: LineProduct;
  private sides: Sides = { left: 0, right: 0 };
  private weights: Float64Array | undefined;
  private readonly exponentials: { best?: ExponentialWeights; light?: ExponentialWeights } = {};
  private multigrid: LineMultigrid | undefined;

  constructor(
    { model, grid, weights }: Discretisation,
    private readonly scratch: Scratch,
  ) {
    this.kind = weights;
    this.order = model.directions[0].order;
    this.axis = grid[0];
    this.scale = this.axis.step ** -this.order;
    this.product = new LineProduct(weights, this.order, this.axis, scratch);
    this.size = this.product.size;
  }

  load([sides]: readonly Sides[]): void {
    const largest = maxNorm(sides.left, this.size) + maxNorm(sides.right, this.size);
    this.sides = sides;
    this.product.load(sides);
    this.rounding = 2 * Number.EPSILON * 2 ** this.order * this.scale * largest;
  }

  multiply(x: Pointer, y: Pointer, field: Field): void {
    this.product.multiply(x, y, field);
  }

  readonly multiplyAdjoint = (x: Pointer, y: Pointer, field: Field): void =>
    this.product.multiplyAdjoint(x, y, field);

  preconditioner(z: ComplexLike, kind: PreconditionerKind, scratch: Scratch): Solver {
    if (kind === "strang" || kind === "chan") return this.circulant(z, kind, scratch);
    const { order, size } = this;
    if (kind === "multigrid") {
      this.multigrid ??= new LineMultigrid(this.kind, order, this.axis, this.scratch);
      return this.multigrid.cycle(this.product, this.sides, z.re, scratch);
    }
    const rates = kind === "light" ? LIGHT_RATES : undefined;
    this.exponentials[kind] ??= exponentialWeights(
      this.kind,
      order,
      summedWeights(this.kind, order, size + 2),
      rates,
    );
    return semiseparableSolver(this.exponentials[kind], this.scale, this.sides, size, z, scratch);
  }

  /** The circulant of the Toeplitz matrix that has the means of the coefficients. */
  private circulant(z: ComplexLike, kind: CirculantKind, scratch: Scratch): Solver {
    const { size, sides } = this;
    const mean = (side: Pointer): number => (this.scale * kernels().fftTotal(side, size)) / size;
    this.weights ??= weightsOf(this.kind, this.order, size + 1);
    const averaged = weightDiagonals(this.weights, mean(sides.left), mean(sides.right));
    return circulantPreconditioner(shiftedDiagonals(z, undefined, averaged), kind, scratch);
  }
}
