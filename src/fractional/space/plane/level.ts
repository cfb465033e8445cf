import type { ComplexLike } from "../../../core/complex.js";
import type { Field } from "../../../linalg/operator.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import type { Pointer, Scratch } from "../../../wasm/scratch.js";
import type { Sides } from "../model.js";
import type { Level, Smoother } from "../multigrid.js";
import { intervalsOn, type Plane } from "./plane.js";
import { PlaneProduct } from "./product.js";

/** z·I − L on one grid. */
export interface Shifted {
  readonly plane: Plane;
  readonly sides: readonly Sides[];
  readonly z: ComplexLike;
}

export function fieldOf({ z }: Shifted): Field {
  return z.im === 0 ? "real" : "complex";
}

export function levelOf(matrix: Shifted, before: Smoother[], after: Smoother[], scratch: Scratch): Level {
  const { plane, sides, z } = matrix;
  const { mask } = plane;
  const field = fieldOf(matrix);
  const product = new PlaneProduct(plane, scratch);
  product.load(sides);
  return {
    intervals: intervalsOn(plane),
    before,
    after,
    confine: (x) => mask.confine(x, field),
    writeResidual(b: Pointer, x: Pointer, r: Pointer): void {
      setMultiple(r, x, mask.size, -z.re, -z.im, field);
      addMultiple(r, b, mask.size, 1, 0, field);
      product.add(x, r, field);
    },
  };
}
