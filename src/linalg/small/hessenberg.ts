/** Reduction to Hessenberg form, after which each shifted system takes O(n²) time. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Solver } from "../operator.js";
import { addMultiple, dot, norm } from "../vector.js";
import { copyOf, identityMatrix, SmallMatrix, zeroMatrix } from "./matrix.js";
import { triangularSolver } from "./triangular.js";

/** A = Q·form·Qᴴ, where the `basis` Q is unitary. */
export interface Similarity {
  form: SmallMatrix;
  basis: SmallMatrix;
}

/** The upper Hessenberg form of a square matrix, in its own field, by Householder reflections. */
export function hessenberg(a: SmallMatrix, scratch: Scratch): Similarity {
  const form = copyOf(a, a.field, scratch);
  const basis = identityMatrix(a.rows, a.field, scratch);
  reduceToHessenberg(form, basis);
  return { form, basis };
}

/** Reduces `a` in place, and applies the reflections to the columns of `basis` if there is one. */
export function reduceToHessenberg(a: SmallMatrix, basis?: SmallMatrix): void {
  const { rows: n, field, width } = a;
  withScratch((scratch) => {
    const work = scratch.doubles(width * n);
    const v = zeroMatrix(n, 1, field, scratch);
    for (let top = 1; top < n - 1; top++) {
      const below = norm(a.at(top + 1, top - 1), width * (n - top - 1));
      if (below === 0) continue;
      // With v = (x − image·e₁)/(x₁ − image), the reflection I − weight·v·vᴴ takes x to image·e₁.
      const head = a.get(top, top - 1);
      const length = Math.hypot(head.abs(), below);
      const image = head.abs() === 0 ? new Complex(-length) : head.div(head.abs()).mul(-length);
      const pivot = head.sub(image);
      for (let i = top + 1; i < n; i++) v.set(i, 0, a.get(i, top - 1).div(pivot));
      v.set(top, 0, 1);
      const weight = 1 + head.abs() / length;

      a.set(top, top - 1, image);
      fillDoubles(a.at(top + 1, top - 1), width * (n - top - 1), 0);
      reflectRows(a, top, v, weight);
      reflectColumns(a, top, v, weight, work);
      if (basis) reflectColumns(basis, top, v, weight, work);
    }
  });
}

/** A ← (I − weight·v·vᴴ)·A, on the rows and columns from `top` on. */
function reflectRows(a: SmallMatrix, top: number, v: SmallMatrix, weight: number): void {
  const count = a.rows - top;
  for (let j = top; j < a.columns; j++) {
    const { re, im } = dot(v.at(top, 0), a.at(top, j), count, a.field);
    addMultiple(a.at(top, j), v.at(top, 0), count, -weight * re, -weight * im, a.field);
  }
}

/** A ← A·(I − weight·v·vᴴ), on the columns from `top` on. */
function reflectColumns(a: SmallMatrix, top: number, v: SmallMatrix, weight: number, work: Pointer): void {
  const { rows, field } = a;
  fillDoubles(work, a.width * rows, 0);
  for (let j = top; j < a.columns; j++) addMultiple(work, a.at(0, j), rows, v.re(j, 0), v.im(j, 0), field);
  for (let j = top; j < a.columns; j++) {
    addMultiple(a.at(0, j), work, rows, -weight * v.re(j, 0), weight * v.im(j, 0), field);
  }
}

/**
 * Factors zI − H for an upper Hessenberg H, in O(n²) time. The solver is complex.
 *
 * Pivoted column operations E, from the last column back, make (H − zI)·E upper triangular.
 *
 * @throws SingularMatrixError if z is an eigenvalue.
 */
export function hessenbergSolver(h: SmallMatrix, z: ComplexLike, scratch: Scratch): Solver {
  const n = h.rows;
  const u = copyOf(h, "complex", scratch);
  const spare = scratch.doubles(2 * n);
  for (let i = 0; i < n; i++) u.set(i, i, u.get(i, i).sub(z));
  const steps: { swapped: boolean; multiple: Complex }[] = new Array(n);
  for (let k = n - 1; k > 0; k--) {
    const swapped = u.magnitude(k, k - 1) > u.magnitude(k, k);
    if (swapped) {
      copyDoubles(u.at(0, k), spare, 2 * k + 2);
      copyDoubles(u.at(0, k - 1), u.at(0, k), 2 * k + 2);
      copyDoubles(spare, u.at(0, k - 1), 2 * k + 2);
    }
    const multiple = u.magnitude(k, k) === 0 ? new Complex(0) : u.get(k, k - 1).div(u.get(k, k));
    addMultiple(u.at(0, k - 1), u.at(0, k), k, -multiple.re, -multiple.im, "complex");
    steps[k] = { swapped, multiple };
  }
  const triangle = triangularSolver(u, new Complex(0));
  const solve = (pointer: Pointer): void => {
    triangle.solve(pointer, "complex");
    const x = new SmallMatrix(n, 1, "complex", pointer);
    for (let k = 1; k < n; k++) {
      const { swapped, multiple } = steps[k];
      const upper = x.get(k - 1, 0);
      const lower = x.get(k, 0).sub(multiple.mul(upper));
      x.set(k - 1, 0, swapped ? lower : upper);
      x.set(k, 0, swapped ? upper : lower);
    }
  };
  return { field: "complex", solve };
}
