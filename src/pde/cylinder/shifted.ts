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

/** Factors once at each node, and adds up all the terms. Loads and sums are complex. */
export function addResolvents(
  factor: Factor,
  nodes: Float64Array,
  terms: readonly Term[],
  progress: Progress,
): void {
  for (let k = 0; 2 * k < nodes.length && terms.length > 0; k++) {
    withScratch((scratch) => {
      const solver = factor(nodeAt(nodes, k), scratch);
      const x = scratch.doubles(terms[0].load.doubles);
      for (const { load, shares, sums } of terms) {
        copyDoubles(load.pointer, x, load.doubles);
        solver.solve(x, "complex");
        for (const [j, { weights }] of shares.entries()) {
          addMultiple(sums.at(0, j), x, sums.rows, weights[2 * k], weights[2 * k + 1], "complex");
        }
      }
    });
    progress((2 * k + 2) / nodes.length);
  }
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
