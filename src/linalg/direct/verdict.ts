/**
 * Judges a factorisation by a trial solve. The pivots cannot tell: a singular matrix may have none that
 * is small, and a regular one in odd units many.
 */
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, viewDoubles, withScratch } from "../../wasm/scratch.js";
import { doublesIn } from "../operator.js";
import type { Fronts } from "./fronts.js";
import type { Placed } from "./placed.js";
import { ACCEPTABLE, plainSolve, System } from "./refinement.js";

/** Solves are accurate as they are; or after refinement; or perhaps not even then; or they mean nothing. */
export type Verdict = "stable" | "refinable" | "unstable" | "singular";

/** A backward error that needs no refinement, and one that refinement is sure to repair. */
const STABLE = 1e-13;
const SLIGHT = 1e-10;
/** If |A|·|x| exceeds b by less than this, the matrix is far from singular. */
const MILD_GROWTH = 1e7;
/** The relative change in a solution, through rounding alone, at which none of its digits can be trusted. */
const HOPELESS = 0.2;

export function judge(matrix: Placed, fronts: Fronts): Verdict {
  const { size, field } = matrix.layout;
  return withScratch((scratch) => {
    const x = scratch.doubles(doublesIn(size, field));
    kernels().fillProbe(x, fronts.block, size, doublesIn(1, field));
    const system = new System(matrix, plainSolve(size, field, fronts, scratch), x, scratch);
    const error = system.measure();
    const growth = kernels().largestScaled(system.sizes, fronts.block, size, 1);
    if (!(growth < MILD_GROWTH || uncertainty(system, fronts.block + 8 * size, scratch) < HOPELESS))
      return "singular";
    if (error <= STABLE) return "stable";
    return error <= SLIGHT || system.refine(error) <= ACCEPTABLE ? "refinable" : "unstable";
  });
}

/**
 * The relative change in Σ|xⱼ|/cⱼ that a change of ε in each entry of A can cause, or that the residual does.
 * With y = A⁻ᴴ·(sign(x)/c) these are ε·|y|ᵀ|A||x| and |yᴴr|, and scaling the rows alters neither.
 *
 * @see Skeel, "Scaling for numerical stability in Gaussian elimination", 1979.
 */
function uncertainty(system: System, columnScales: Pointer, scratch: Scratch): number {
  const { length } = system;
  const { size } = system.matrix.layout;
  const width = length / size;
  const adjoint = scratch.doubles(length);
  const [x, y, residual] = [system.x, adjoint, system.residual].map((vector) => viewDoubles(vector, length));
  const scales = viewDoubles(columnScales, size);
  const sizes = viewDoubles(system.sizes, size);
  let total = 0;
  for (let k = 0; k < length; k++) {
    y[k] = Math.sign(x[k]) / scales[k >> (width - 1)];
    total += x[k] * y[k];
  }
  system.solve(adjoint, true);
  let possible = 0;
  let actual = 0;
  for (let k = 0; k < length; k++) {
    possible += Math.abs(y[k] / total) * sizes[k >> (width - 1)];
    actual += (y[k] / total) * residual[k];
  }
  return Math.max((Number.EPSILON * possible) / width, Math.abs(actual));
}
