/** The LU factorisation of any stored matrix, and the solver that it gives. */
import { SingularMatrixError } from "../../core/errors.js";
import { kernels } from "../../wasm/kernels.js";
import type { Scratch } from "../../wasm/scratch.js";
import { solverAround } from "../by-parts.js";
import { doublesIn, type Field, type Solver } from "../operator.js";
import { type Fronts, factorFronts } from "./fronts.js";
import { factorNarrow, narrowBandOf } from "./narrow.js";
import { type Placed, valuesOf } from "./placed.js";
import { plainSolve, refinedSolve } from "./refinement.js";
import { carefulPivoting, laxPivoting, quickPivoting } from "./scaling.js";
import { judge } from "./verdict.js";

export interface Factors extends Fronts {
  /** The first two are tridiagonal, and are never refined. Doubtful factors must be. */
  readonly kind: "twisted" | "tridiagonal" | "stable" | "doubtful";
}

/**
 * Factors a matrix into one block of `scratch`, by the quickest way that passes its checks.
 *
 * @param subject What to call the matrix if it is singular.
 */
export function factorPlaced(matrix: Placed, subject: () => string, scratch: Scratch): Factors {
  const tridiagonal = factorTridiagonal(matrix, scratch);
  if (tridiagonal !== undefined) return tridiagonal;
  const narrow = narrowBandOf(matrix.layout);
  const attempts = [quickPivoting, carefulPivoting];
  for (let pivoting = attempts.shift(); pivoting !== undefined; pivoting = attempts.shift()) {
    const fronts = narrow
      ? factorNarrow(matrix, narrow, pivoting(matrix), scratch)
      : factorFronts(matrix, pivoting(matrix), scratch);
    if (fronts === "crowded") attempts.unshift(laxPivoting);
    if (typeof fronts === "string") continue;
    const verdict = judge(matrix, fronts);
    if (verdict === "stable" && pivoting !== laxPivoting) return { kind: "stable", ...fronts };
    if (verdict !== "singular" && (verdict !== "unstable" || attempts.length === 0)) {
      return { kind: "doubtful", ...fronts };
    }
    scratch.release(fronts.block);
  }
  throw singular(subject());
}

export function singular(subject: string): SingularMatrixError {
  return new SingularMatrixError(`${subject} is singular to working precision, so no solution is unique`);
}

export function isTridiagonal({ kind }: Factors): boolean {
  return kind === "twisted" || kind === "tridiagonal";
}

function factorTridiagonal(matrix: Placed, scratch: Scratch): Factors | undefined {
  const { layout } = matrix;
  if (layout.format !== "band" || layout.below !== 1 || layout.above !== 1) return undefined;
  const { size, field } = layout;
  const bytes = 8 * (4 * doublesIn(size, field) + Math.ceil(size / 8));
  const block = scratch.bytes(bytes);
  if (field === "real" && size >= 3 && kernels().factorTwisted(valuesOf(matrix), block, size)) {
    return { kind: "twisted", block, bytes: 8 * (3 * size + 1), last: 0 };
  }
  if (kernels().factorTridiagonal(valuesOf(matrix), block, size, field === "complex")) {
    return { kind: "tridiagonal", block, bytes, last: 0 };
  }
  scratch.release(block);
  return undefined;
}

/** @param matrix If given, each solve with frontal factors is checked against it and refined. */
export function solverFrom(
  { size, field }: { size: number; field: Field },
  factors: Factors,
  matrix: Placed | undefined,
  scratch: Scratch,
): Required<Solver> {
  if (factors.kind === "twisted") {
    return solverAround(size, field, (x, adjoint) => kernels().solveTwisted(factors.block, x, size, adjoint));
  }
  if (factors.kind === "tridiagonal") {
    return solverAround(size, field, (x, adjoint) =>
      kernels().solveTridiagonal(factors.block, x, size, field === "complex", adjoint),
    );
  }
  const solve = plainSolve(size, field, factors, scratch);
  return solverAround(size, field, matrix === undefined ? solve : refinedSolve(matrix, factors, solve));
}
