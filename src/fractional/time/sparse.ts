/** B as a sparse matrix, for direct solves. */
import type { ComplexLike } from "../../core/complex.js";
import { SingularMatrixError } from "../../core/errors.js";
import { storedOperator } from "../../linalg/direct/shifted.js";
import { sparseEntries } from "../../linalg/entries.js";
import type { Operator, Solver } from "../../linalg/operator.js";
import type { Scratch } from "../../wasm/scratch.js";
import { diagonalOf, type Stencil } from "./stencil.js";

/** Ordering a pattern takes longer than factoring with it, so that of the last grid is kept, up to this size. */
const MOST_KEPT = 2 ** 17;
let last: { width: number; height: number; rowStarts: Int32Array; columns: Int32Array } | undefined;

/** Factors B + shift·I as a sparse matrix. */
export type Factoriser = (shift: ComplexLike, memory: Scratch) => Solver;

export function factoriserOf(stencil: Stencil, scratch: Scratch): Factoriser {
  const operator = operatorOf(stencil, scratch);
  return (shift, memory) => {
    try {
      return operator.factor(shift, memory);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new SingularMatrixError(
        "problem.diffusivity must vary less: its contrast makes the matrix singular to working precision. Lower its largest values, or intervals",
      );
    }
  };
}

/** The operator of −B. */
function operatorOf(stencil: Stencil, scratch: Scratch): Operator {
  const { width, height, size, along, across } = stencil;
  const diagonal = diagonalOf(stencil);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(5 * size - 2 * width - 2 * height);
  const values = new Float64Array(columns.length);
  let slot = 0;
  const add = (column: number, value: number): void => {
    columns[slot] = column;
    values[slot++] = value;
  };
  for (let j = 0, k = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      if (j > 0) add(k - width, across[k]);
      if (i > 0) add(k - 1, along[k + j]);
      add(k, -diagonal[k]);
      if (i < width - 1) add(k + 1, along[k + j + 1]);
      if (j < height - 1) add(k + width, across[k + width]);
      rowStarts[++k] = slot;
    }
  }
  const known =
    last?.width === width && last.height === height ? last : { width, height, rowStarts, columns };
  if (size <= MOST_KEPT) last = known;
  const entries = sparseEntries(size, known.rowStarts, known.columns, values, { grid: [width, height] });
  return storedOperator(entries, undefined, scratch);
}
