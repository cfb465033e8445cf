/** Σ over vectors w and terms j of coefficient·φⱼ(B)·w, for several times. */
import type { Progress } from "../../../core/progress.js";
import { type SmallMatrix, zeroMatrix } from "../../../linalg/small/matrix.js";
import { addMultiple, setMultiple } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { copyDoubles, type Pointer, type Scratch, withScratch } from "../../../wasm/scratch.js";
import type { Term } from "./rational.js";
import type { Shifted } from "./shifts.js";

/** The terms that are added to all the times in one matrix product. */
const BLOCK = 16;

export interface Expansion {
  readonly points: Float64Array;
  readonly terms: readonly Term[];
  /** The vectors w, as columns. */
  readonly vectors: SmallMatrix;
  /** A row for each term. The columns run through the vectors for the first time, then for the second, and so on. */
  readonly coefficients: SmallMatrix;
  solverAt(pole: number): Shifted;
}

/** A column for each time. It takes one chain of solves for each vector or for each time, whichever are fewer. */
export function combine(expansion: Expansion, progress: Progress, scratch: Scratch): SmallMatrix {
  const { vectors, coefficients } = expansion;
  const sums = zeroMatrix(vectors.rows, coefficients.columns / vectors.columns, "real", scratch);
  withScratch((work) =>
    (sums.columns <= vectors.columns ? byTimes : byVectors)(expansion, sums, progress, work),
  );
  return sums;
}

/** to = φⱼ₊₁(B)/φⱼ(B)·from. Since (λ − ξ)/(λ + σ) = 1 − (ξ + σ)/(λ + σ), it needs no product with B. */
function advance(
  { points, terms, vectors, solverAt }: Expansion,
  j: number,
  from: Pointer,
  to: Pointer,
): void {
  const { node, pole, divisor } = terms[j];
  setMultiple(to, from, vectors.rows, -(points[node] + pole) / divisor, 0, "real");
  solverAt(pole).solve(to);
  addMultiple(to, from, vectors.rows, 1 / divisor, 0, "real");
}

/** Horner's rule, with vectors as coefficients. */
function byTimes(expansion: Expansion, sums: SmallMatrix, progress: Progress, scratch: Scratch): void {
  const { terms, vectors, coefficients } = expansion;
  const { rows, columns } = vectors;
  const [inner, amounts] = [scratch.doubles(rows), scratch.doubles(columns)];
  for (let k = 0; k < sums.columns; k++) {
    const sum = sums.at(0, k);
    for (let j = terms.length - 1; j >= 0; j--) {
      kernels().copyStrided(amounts, 1, coefficients.at(j, k * columns), terms.length, columns);
      kernels().addProduct(sum, rows, vectors.pointer, rows, amounts, columns, rows, 1, columns, 1, false);
      if (j === 0) break;
      copyDoubles(sum, inner, rows);
      advance(expansion, j - 1, inner, sum);
      progress((k + 1 - j / terms.length) / sums.columns);
    }
  }
}

function byVectors(expansion: Expansion, sums: SmallMatrix, progress: Progress, scratch: Scratch): void {
  const { terms, vectors, coefficients } = expansion;
  const { rows, columns } = vectors;
  const chain = zeroMatrix(rows, BLOCK, "real", scratch);
  const step = terms.length * columns;
  for (let c = 0; c < columns; c++) {
    copyDoubles(vectors.at(0, c), chain.pointer, rows);
    for (let j = 0; j < terms.length; j++) {
      const slot = j % BLOCK;
      if (j > 0) advance(expansion, j - 1, chain.at(0, (j - 1) % BLOCK), chain.at(0, slot));
      progress((c + j / terms.length) / columns);
      if (slot < BLOCK - 1 && j < terms.length - 1) continue;
      const amounts = coefficients.at(j - slot, c);
      kernels().addProduct(
        sums.pointer,
        rows,
        chain.pointer,
        rows,
        amounts,
        step,
        rows,
        sums.columns,
        slot + 1,
        1,
        false,
      );
    }
  }
}
