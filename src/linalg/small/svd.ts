/**
 * The singular value decomposition by one-sided Jacobi rotations, which find small singular values to
 * high relative accuracy, and least squares on it.
 *
 * @see Demmel and Veselić, "Jacobi's method is more accurate than QR" (1992).
 */
import type { ComplexLike } from "../../core/complex.js";
import { kernels } from "../../wasm/kernels.js";
import { type Scratch, withScratch } from "../../wasm/scratch.js";
import { dot, norm } from "../vector.js";
import { adjoint, product, type SmallMatrix, tabulate } from "./matrix.js";

/** A = left·diag(values)·rightᴴ, with min(rows, columns) values. */
export interface Svd {
  /** Orthonormal columns, but for those whose value is zero to rounding. */
  left: SmallMatrix;
  /** Descending. */
  values: Float64Array;
  right: SmallMatrix;
}

const MOST_SWEEPS = 60;

/** In a matrix of norm 1, a column whose square is below this counts as zero. */
const NEGLIGIBLE = 1e-280;

export function svd(a: SmallMatrix, scratch: Scratch): Svd {
  const { rows, columns, field } = a;
  if (rows < columns) {
    const { left, values, right } = svd(adjoint(a, scratch), scratch);
    return { left: right, values, right: left };
  }
  return withScratch((work) => {
    const scale = a.norm() || 1;
    // The identity below A gathers the rotations. An even height lets the kernel take real entries in pairs.
    const height = 2 * Math.ceil((rows + columns) / 2);
    const stack = tabulate(
      height,
      columns,
      field,
      (i, j) => (i < rows ? a.get(i, j).div(scale) : Number(i - rows === j)),
      work,
    );
    for (let count = 0; count < MOST_SWEEPS && sweep(stack, rows); ) count++;

    const lengths = Array.from({ length: columns }, (_, j) => norm(stack.at(0, j), a.width * rows));
    const order = [...lengths.keys()].sort((i, j) => lengths[j] - lengths[i]);
    return {
      left: tabulate(
        rows,
        columns,
        field,
        (i, j) => stack.get(i, order[j]).div(lengths[order[j]] || 1),
        scratch,
      ),
      values: Float64Array.from(order, (j) => scale * lengths[j]),
      right: tabulate(columns, columns, field, (i, j) => stack.get(rows + i, order[j]), scratch),
    };
  });
}

/** Makes the first `rows` entries of each pair of columns orthogonal in turn. Returns whether any moved. */
function sweep(stack: SmallMatrix, rows: number): boolean {
  const { columns, field, width } = stack;
  const inner = (i: number, j: number): ComplexLike => dot(stack.at(0, i), stack.at(0, j), rows, field);
  let moved = false;
  for (let i = 0; i < columns; i++) {
    for (let j = i + 1; j < columns; j++) {
      const [first, second, { re, im }] = [inner(i, i).re, inner(j, j).re, inner(i, j)];
      const overlap = Math.hypot(re, im);
      const noise = Number.EPSILON * Math.sqrt(rows * first) * Math.sqrt(second);
      if (!(overlap > noise) || Math.min(first, second) < NEGLIGIBLE) continue;
      const gap = (first - second) / (2 * overlap);
      const tangent = (gap < 0 ? -1 : 1) / (Math.abs(gap) + Math.hypot(1, gap));
      const cosine = 1 / Math.sqrt(1 + tangent * tangent);
      const share = (cosine * tangent) / overlap;
      kernels().rotatePair(
        stack.at(0, i),
        stack.at(0, j),
        (width * stack.rows) / 2,
        16,
        cosine,
        share * re,
        -share * im,
      );
      moved = true;
    }
  }
  return moved;
}

/** The number of singular values above `cutoff` times the largest. */
function rankOf({ values }: Svd, cutoff: number): number {
  return values.filter((value) => value > cutoff * values[0]).length;
}

/**
 * For each column b of B, the shortest x that minimises ‖Ax − b‖₂, where A has lost the singular values
 * at or below `cutoff` times the largest. One decomposition of A serves any number of calls.
 */
export function leastSquares(a: Svd, b: SmallMatrix, cutoff: number, scratch: Scratch): SmallMatrix {
  const rank = rankOf(a, cutoff);
  return withScratch((work) => {
    const parts = product(adjoint(a.left, work), b, work);
    const kept = tabulate(
      parts.rows,
      parts.columns,
      parts.field,
      (i, j) => (i < rank ? parts.get(i, j).div(a.values[i]) : 0),
      work,
    );
    return product(a.right, kept, scratch);
  });
}
