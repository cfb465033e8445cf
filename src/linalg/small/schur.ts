/**
 * The complex Schur form, by the QR iteration with Wilkinson's shift.
 *
 * @see Golub and Van Loan, "Matrix Computations", chapter 7.
 */
import { Complex } from "../../core/complex.js";
import { ConvergenceError } from "../../core/errors.js";
import { kernels } from "../../wasm/kernels.js";
import type { Scratch } from "../../wasm/scratch.js";
import { hessenberg, type Similarity } from "./hessenberg.js";
import { inField, type SmallMatrix } from "./matrix.js";

const MOST_SWEEPS = 300;

/** A = Q·T·Qᴴ with T upper triangular. Both are complex, whatever A is. */
export function schur(a: SmallMatrix, scratch: Scratch): Similarity {
  const reduced = hessenberg(a, scratch);
  const form = inField(reduced.form, "complex", scratch);
  const basis = inField(reduced.basis, "complex", scratch);
  triangularize(form, basis);
  return { form, basis };
}

/**
 * Makes the complex Hessenberg `h` triangular in place, and rotates the columns of `basis` to match.
 * Without a basis, only the diagonal of the result means anything.
 */
export function triangularize(h: SmallMatrix, basis?: SmallMatrix): void {
  const size = h.norm();
  for (let last = h.rows - 1; last > 0; last--) {
    for (let count = 1; ; count++) {
      let first = last;
      while (first > 0 && isCoupled(h, first, count > 30 ? size : 0)) first--;
      if (first > 0) h.set(first, first - 1, 0);
      if (first === last) break;
      if (count > MOST_SWEEPS) throw new ConvergenceError("The QR iteration did not converge", undefined);
      // An odd shift now and then breaks the cycles that permutation matrices fall into.
      const shift =
        count % 10 === 0
          ? h.get(last, last).add(new Complex(0.75, 0.4).mul(h.magnitude(last, last - 1)))
          : cornerEigenvalue(h, last);
      sweep(h, basis, first, last, shift);
    }
  }
}

/** Whether the entry left of the diagonal in `row` matters beside its neighbours, and beside `floor`. */
function isCoupled(h: SmallMatrix, row: number, floor: number): boolean {
  const neighbours = h.magnitude(row, row) + h.magnitude(row - 1, row - 1);
  return h.magnitude(row, row - 1) > (Number.EPSILON / 2) * Math.max(neighbours, floor);
}

/** The eigenvalue of the 2×2 block that ends at `last` which is nearer to its last entry. */
function cornerEigenvalue(h: SmallMatrix, last: number): Complex {
  const corner = h.get(last, last);
  const gap = h.get(last - 1, last - 1).sub(corner);
  const scale = gap.abs() + h.magnitude(last, last - 1) + h.magnitude(last - 1, last);
  const half = gap.div(2 * scale);
  const coupling = h
    .get(last, last - 1)
    .div(scale)
    .mul(h.get(last - 1, last).div(scale));
  const root = half.mul(half).add(coupling).sqrt();
  const divisor = half.re * root.re + half.im * root.im < 0 ? half.sub(root) : half.add(root);
  return divisor.abs() === 0 ? corner : corner.sub(coupling.div(divisor).mul(scale));
}

/** One implicit step on rows `first` to `last`: a bulge is made at the top and chased off the bottom. */
function sweep(
  h: SmallMatrix,
  basis: SmallMatrix | undefined,
  first: number,
  last: number,
  shift: Complex,
): void {
  const { rotatePair } = kernels();
  const n = h.rows;
  const [top, end] = basis ? [0, n] : [first, last + 1];
  for (let k = first; k < last; k++) {
    const column = Math.max(k - 1, first);
    const kept = k === first ? h.get(k, k).sub(shift) : h.get(k, column);
    const { cosine, re, im } = rotationOf(kept, h.get(k + 1, column));
    rotatePair(h.at(k, column), h.at(k + 1, column), end - column, 16 * n, cosine, re, im);
    if (k > first) h.set(k + 1, column, 0);
    rotatePair(h.at(top, k), h.at(top, k + 1), Math.min(k + 2, last) + 1 - top, 16, cosine, re, -im);
    if (basis) rotatePair(basis.at(0, k), basis.at(0, k + 1), n, 16, cosine, re, -im);
  }
}

/** The cosine and the complex sine of the rotation that takes (f, g) to (r, 0). */
function rotationOf(f: Complex, g: Complex): { cosine: number; re: number; im: number } {
  const scale = Math.abs(f.re) + Math.abs(f.im) + Math.abs(g.re) + Math.abs(g.im);
  if (scale === 0) return { cosine: 1, re: 0, im: 0 };
  const [a, b, c, d] = [f.re / scale, f.im / scale, g.re / scale, g.im / scale];
  const kept = a * a + b * b;
  const length = Math.sqrt(kept + c * c + d * d);
  if (kept < 1e-290) return { cosine: 0, re: c / length, im: -d / length };
  const size = Math.sqrt(kept);
  return {
    cosine: size / length,
    re: (a * c + b * d) / (size * length),
    im: (b * c - a * d) / (size * length),
  };
}
