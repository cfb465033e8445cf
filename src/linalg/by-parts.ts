/** Real maps and solvers on complex vectors. */
import { kernels } from "../wasm/kernels.js";
import { type Pointer, withScratch } from "../wasm/scratch.js";
import type { Field, Solver } from "./operator.js";

export type InPlaceSolve = (x: Pointer, adjoint: boolean) => void;

/** Extends a `solve` that takes vectors in its `own` field only. */
export function inAnyField(size: number, own: Field, solve: (x: Pointer) => void): Solver["solve"] {
  return (x, field) => (field === own ? solve(x) : byParts(size, x, x, solve));
}

/** The same for a solve and its adjoint, as a `Solver`. */
export function solverAround(size: number, own: Field, solve: InPlaceSolve): Required<Solver> {
  return {
    field: own,
    solve: inAnyField(size, own, (x) => solve(x, false)),
    solveAdjoint: inAnyField(size, own, (x) => solve(x, true)),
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
