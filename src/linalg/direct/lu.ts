/** The LU factorisation of any stored matrix, and the solver that it gives. */
import { SingularMatrixError } from "../../core/errors.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { doublesIn, type Field, type Solver } from "../operator.js";
import { type Fronts, factorFronts } from "./fronts.js";
import { factorNarrow, narrowBandOf } from "./narrow.js";
import { type Placed, valuesOf } from "./placed.js";
import { type InPlaceSolve, plainSolve, refinedSolve } from "./refinement.js";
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

/** Makes a `Solver` of a solve that takes vectors in its own field only. */
function solverAround(size: number, own: Field, solve: InPlaceSolve): Required<Solver> {
  const solveAny = (x: Pointer, field: Field, adjoint: boolean): void => {
    if (field === own) solve(x, adjoint);
    else byParts(size, x, x, (part) => solve(part, adjoint));
  };
  return {
    field: own,
    solve: (x, field) => solveAny(x, field, false),
    solveAdjoint: (x, field) => solveAny(x, field, true),
  };
}

/** Applies a real map, which works in place, to the real and the imaginary part of x, and writes y. */
export function byParts(size: number, x: Pointer, y: Pointer, map: (part: Pointer) => void): void {
  withScratch((scratch) => {
    const part = scratch.doubles(size);
    for (const offset of [0, 8]) {
      kernels().copyStrided(part, 1, x + offset, 2, size);
      map(part);
      kernels().copyStrided(y + offset, 2, part, 1, size);
    }
  });
}
