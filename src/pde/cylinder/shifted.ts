/** The shifted solves, and their weighted sums. */
import type { ComplexLike } from "../../core/complex.js";
import type { Progress } from "../../core/progress.js";
import type { Operator, Solver } from "../../linalg/operator.js";
import { hessenberg, hessenbergSolver } from "../../linalg/small/hessenberg.js";
import { addProduct, adjoint, inField, SmallMatrix, zeroMatrix } from "../../linalg/small/matrix.js";
import { schur } from "../../linalg/small/schur.js";
import { triangularSolver } from "../../linalg/small/triangular.js";
import { addMultiple, maxNorm } from "../../linalg/vector.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { nodeAt, type Share } from "./quadrature.js";

/** Factors z·M − A. */
export type Factor = (z: ComplexLike, scratch: Scratch) => Solver;

/** One right side, and where its solutions go: column j of `sums` gains the sum of resolvents with the weights of `shares[j]`. */
export interface Term {
  readonly load: SmallMatrix;
  readonly shares: readonly Share[];
  readonly sums: SmallMatrix;
}

const MOST_IN_BATCH = 12;

/** Factors once at each node, and adds up all the terms. Loads and sums are complex. */
export function addResolvents(
  factor: Factor,
  nodes: Float64Array,
  terms: readonly Term[],
  progress: Progress,
): void {
  const count = nodes.length / 2;
  if (terms.length === 0) return;
  const { rows, columns } = terms[0].sums;
  // With many slices, one product adds a batch of solutions to them all, in one pass over the sums.
  const batch = Math.min(columns, MOST_IN_BATCH);
  withScratch((outer) => {
    const solutions = terms.map(() => outer.doubles(2 * rows * batch));
    const weights = outer.doubles(2 * batch * columns);
    for (let first = 0; first < count; first += batch) {
      const depth = Math.min(batch, count - first);
      const batches = solutions.map((pointer) => new SmallMatrix(rows, depth, "complex", pointer));
      for (let k = 0; k < depth; k++) {
        withScratch((scratch) => {
          const solver = factor(nodeAt(nodes, first + k), scratch);
          for (const [j, { load }] of terms.entries()) {
            copyDoubles(load.pointer, batches[j].at(0, k), 2 * rows);
            solver.solve(batches[j].at(0, k), "complex");
          }
        });
        progress((first + k + 1) / count);
      }
      const shared = new SmallMatrix(depth, columns, "complex", weights);
      for (const [j, { shares, sums }] of terms.entries()) {
        for (const [slice, share] of shares.entries()) {
          for (let k = 0; k < depth; k++) shared.set(k, slice, nodeAt(share.weights, first + k));
        }
        if (columns > 1) addProduct(sums, batches[j], shared);
        else addMultiple(sums.pointer, solutions[j], rows, shared.re(0, 0), shared.im(0, 0), "complex");
      }
    }
  });
}

/** Reduces the dense A to Hessenberg or Schur form once, after which each shift takes O(n²) time. */
export function reducedFactor(a: SmallMatrix, form: "hessenberg" | "schur", scratch: Scratch): Factor {
  const reduced = (form === "schur" ? schur : hessenberg)(a, scratch);
  const basis = inField(reduced.basis, "complex", scratch);
  const inverse = adjoint(basis, scratch);
  const y = zeroMatrix(a.rows, 1, "complex", scratch);
  return (z, work) => {
    const inner =
      form === "schur" ? triangularSolver(reduced.form, z) : hessenbergSolver(reduced.form, z, work);
    const solve = (pointer: Pointer): void => {
      const x = new SmallMatrix(a.rows, 1, "complex", pointer);
      fillDoubles(y.pointer, y.doubles, 0);
      addProduct(y, inverse, x);
      inner.solve(y.pointer, "complex");
      fillDoubles(pointer, x.doubles, 0);
      addProduct(x, basis, y);
    };
    return { field: "complex", solve };
  };
}

const MOST_CORRECTIONS = 3;

/** Solves that correct themselves from their residuals, and so learn how accurate they are. */
export class Refinement {
  /** The largest last correction so far, relative to its solution. */
  drift = 0;

  /** A correction below `target` is the last. */
  constructor(private readonly target: number) {}

  /** `factor`, which must belong to `operator`, with iterative refinement. */
  of(operator: Operator, factor: Factor): Factor {
    const { size, mass } = operator;
    return (z, scratch) => {
      const solver = factor(z, scratch);
      const [load, residual, weighted] = [0, 1, 2].map(() => scratch.doubles(2 * size));
      const correct = (x: Pointer): number => {
        operator.multiply(x, residual, "complex");
        mass?.multiply(x, weighted, "complex");
        addMultiple(residual, mass ? weighted : x, size, -z.re, -z.im, "complex");
        addMultiple(residual, load, size, 1, 0, "complex");
        solver.solve(residual, "complex");
        addMultiple(x, residual, size, 1, 0, "complex");
        const change = maxNorm(residual, 2 * size);
        return change === 0 ? 0 : change / maxNorm(x, 2 * size);
      };
      const solve = (x: Pointer): void => {
        copyDoubles(x, load, 2 * size);
        solver.solve(x, "complex");
        let change = correct(x);
        for (let count = 1; count < MOST_CORRECTIONS && change > this.target; count++) change = correct(x);
        this.drift = Math.max(this.drift, change);
      };
      return { field: "complex", solve };
    };
  }
}
