/** Eigenvalues of a general small matrix, and with them the roots of a polynomial. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { withScratch } from "../../wasm/scratch.js";
import { reduceToHessenberg } from "./hessenberg.js";
import { copyOf, inField, type SmallMatrix, tabulate } from "./matrix.js";
import { triangularize } from "./schur.js";

/** The eigenvalues, in no set order. Those of a real matrix are exactly real or in exact conjugate pairs. */
export function eigenvalues(a: SmallMatrix): Complex[] {
  return withScratch((scratch) => {
    const balanced = copyOf(a, a.field, scratch);
    balance(balanced);
    reduceToHessenberg(balanced);
    const form = inField(balanced, "complex", scratch);
    triangularize(form);
    const values = Array.from({ length: a.rows }, (_, k) => form.get(k, k));
    return a.field === "real" ? pairConjugates(values) : values;
  });
}

/** The roots of Σ coefficients[k]·xᵏ, from its companion matrix. Zeros at the high end lower the degree. */
export function polynomialRoots(coefficients: ArrayLike<number | ComplexLike>): Complex[] {
  const terms = Array.from(coefficients, (term) => Complex.from(term));
  while (terms.length > 0 && terms[terms.length - 1].abs() === 0) terms.pop();
  const degree = terms.length - 1;
  if (degree < 1) return [];
  const field = terms.every((term) => term.im === 0) ? "real" : "complex";
  const entry = (i: number, j: number): Complex | number =>
    i === 0 ? terms[degree - 1 - j].div(terms[degree]).neg() : Number(i === j + 1);
  return withScratch((scratch) => eigenvalues(tabulate(degree, degree, field, entry, scratch)));
}

/**
 * Replaces A by D⁻¹AD, with powers of two in D that give each row about the size of its column.
 *
 * @see Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors" (1969).
 */
function balance(a: SmallMatrix): void {
  const n = a.rows;
  for (let pass = 0, changed = true; changed && pass < 100; pass++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < n; j++) {
        row += a.magnitude(i, j);
        column += a.magnitude(j, i);
      }
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(column * factor + row / factor < 0.9 * (column + row))) continue;
      changed = true;
      for (let j = 0; j < n; j++) {
        if (j === i) continue;
        a.set(i, j, a.get(i, j).div(factor));
        a.set(j, i, a.get(j, i).mul(factor));
      }
    }
  }
}

/** Restores the symmetry that complex arithmetic has blurred: each value meets the one nearest its mirror image. */
function pairConjugates(values: Complex[]): Complex[] {
  const waiting = [...values].sort((a, b) => Math.abs(a.im) - Math.abs(b.im));
  const paired: Complex[] = [];
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    const mirror = value.conj();
    const distances = waiting.map((other) => other.sub(mirror).abs());
    const nearest = Math.min(...distances);
    if (nearest < Math.abs(value.im)) {
      const mean = waiting.splice(distances.indexOf(nearest), 1)[0].add(mirror).div(2);
      paired.push(mean, mean.conj());
    } else paired.push(new Complex(value.re));
  }
  return paired;
}

/** The greatest real part; −Infinity if there are no points. */
export function rightmost(points: readonly ComplexLike[]): number {
  return Math.max(...points.map(({ re }) => re));
}
