/**
 * The heat problem on one mesh: M·w′ = A·w + b(t).
 *
 * Dirichlet data g are extended inwards by the lift −M⁻¹·(M's coupling)·g, which is orthogonal to every hat of
 * an unknown, and u = w + lift. So g′ never appears: the data may jump, in time or against the initial state.
 */
import { ArgumentError } from "../../core/errors.js";
import { type Placed, placedMap, valueCount, valuesOf } from "../../linalg/direct/placed.js";
import { addMultiple } from "../../linalg/vector.js";
import { kernels } from "../../wasm/kernels.js";
import {
  fillDoubles,
  type Pointer,
  readDoubles,
  type Scratch,
  viewDoubles,
  withScratch,
} from "../../wasm/scratch.js";
import { type Assembled, addCoupled, assemble, layoutOf } from "./assembly.js";
import { MassMatrix } from "./mass.js";
import { forEachLine, type Mesh } from "./mesh.js";
import type { Model } from "./model.js";
import { WeakForm } from "./weak-form.js";

export class Elements {
  readonly form: WeakForm;
  readonly stiffness: Assembled;
  readonly mass: MassMatrix;

  constructor(
    model: Model,
    readonly mesh: Mesh,
    scratch: Scratch,
  ) {
    const layout = layoutOf(mesh);
    this.form = new WeakForm(model, mesh);
    this.stiffness = assemble(mesh, layout, this.form, scratch);
    requireFinite(this.stiffness.matrix);
    this.mass = new MassMatrix(mesh, this.stiffness.matrix);
  }

  /** Writes the lift of the Dirichlet values in `nodal`. */
  writeLift(out: Pointer, nodal: Float64Array): void {
    const { size } = this.mesh;
    const { coupling } = this.mass;
    fillDoubles(out, size, 0);
    addCoupled(viewDoubles(out, size), coupling, nodal, -1);
    this.mass.solve(out, "real");
  }

  /** Adds the forcing that the Dirichlet values in `nodal` amount to. */
  addDirichletForcing(out: Pointer, nodal: Float64Array): void {
    const { size } = this.mesh;
    withScratch((scratch) => {
      const [lift, product] = [scratch.doubles(size), scratch.doubles(size)];
      this.writeLift(lift, nodal);
      placedMap(this.stiffness.matrix).multiply(lift, product, "real");
      addCoupled(viewDoubles(product, size), this.stiffness.coupling, nodal, 1);
      addMultiple(out, product, size, 1, 0, "real");
    });
  }

  /** Writes w for a state given at all the nodes. */
  writeUnknowns(out: Pointer, nodal: Float64Array): void {
    const { size, along } = this.mesh;
    this.writeLift(out, nodal);
    const view = viewDoubles(out, size);
    forEachLine(this.mesh, (unknown, node) => {
      for (let i = 0; i < along.unknowns; i++) view[unknown + i] = nodal[node + i] - view[unknown + i];
    });
  }

  /** Completes `nodal`, which holds Dirichlet values, to u. They are all zero unless `lifted`. */
  complete(nodal: Float64Array, w: Float64Array, lifted: boolean): void {
    const { size, along } = this.mesh;
    if (lifted) {
      withScratch((scratch) => {
        const lift = scratch.doubles(size);
        this.writeLift(lift, nodal);
        addMultiple(lift, scratch.copyIn(w), size, 1, 0, "real");
        readDoubles(lift, size, w);
      });
    }
    forEachLine(this.mesh, (unknown, node) => nodal.set(w.subarray(unknown, unknown + along.unknowns), node));
  }
}

function requireFinite(matrix: Placed): void {
  if (kernels().areFinite(valuesOf(matrix), valueCount(matrix.layout))) return;
  throw new ArgumentError(
    "NOT_FINITE",
    "the coefficients overflow when divided by the grid's steps; rescale problem.domain or the coefficients",
  );
}
