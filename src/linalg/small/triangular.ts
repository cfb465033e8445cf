/** Shifted systems in complex upper triangular matrices, such as Schur forms. Entries below the diagonal are not read. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { SingularMatrixError } from "../../core/errors.js";
import type { Pointer } from "../../wasm/scratch.js";
import type { Solver } from "../operator.js";
import { addMultiple, dot } from "../vector.js";
import { SmallMatrix } from "./matrix.js";

/**
 * Solves with zI − T, or with its adjoint, in O(n²) time. Nothing is copied.
 *
 * @throws SingularMatrixError if z is on the diagonal of T.
 */
export function triangularSolver(t: SmallMatrix, z: ComplexLike): Required<Solver> {
  const n = t.rows;
  const inverses: Complex[] = [];
  for (let k = 0; k < n; k++) {
    const inverse = new Complex(z.re - t.re(k, k), z.im - t.im(k, k)).inv();
    if (!Number.isFinite(inverse.re + inverse.im)) {
      throw new SingularMatrixError("The shifted matrix is singular: the shift is one of its eigenvalues");
    }
    inverses.push(inverse);
  }
  return {
    field: "complex",
    solve(pointer: Pointer): void {
      const x = new SmallMatrix(n, 1, "complex", pointer);
      for (let k = n - 1; k >= 0; k--) {
        const entry = x.get(k, 0).mul(inverses[k]);
        x.set(k, 0, entry);
        addMultiple(pointer, t.at(0, k), k, entry.re, entry.im, "complex");
      }
    },
    solveAdjoint(pointer: Pointer): void {
      const x = new SmallMatrix(n, 1, "complex", pointer);
      for (let k = 0; k < n; k++) {
        const known = dot(t.at(0, k), pointer, k, "complex");
        x.set(k, 0, x.get(k, 0).add(known).mul(inverses[k].conj()));
      }
    },
  };
}

/**
 * Replaces the complex matrix F by the solution Y of z·Y − T·Y − Y·Sᵀ = F, from the last column back.
 *
 * @see Bartels and Stewart, "Solution of the matrix equation AX + XB = C" (1972).
 */
export function solveSylvester(t: SmallMatrix, s: SmallMatrix, z: ComplexLike, f: SmallMatrix): void {
  for (let k = f.columns - 1; k >= 0; k--) {
    triangularSolver(t, Complex.from(z).sub(s.get(k, k))).solve(f.at(0, k), "complex");
    for (let j = 0; j < k; j++)
      addMultiple(f.at(0, j), f.at(0, k), f.rows, s.re(j, k), s.im(j, k), "complex");
  }
}
