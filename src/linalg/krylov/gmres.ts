import { heapDoubles } from "../../wasm/heap.js";
import { fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import { Arnoldi } from "../arnoldi.js";
import { doublesIn } from "../operator.js";
import { addMultiple } from "../vector.js";
import type { Cycle, Preconditioned } from "./iteration.js";

/**
 * GMRES: the vector of the Krylov space with the least residual. Givens rotations keep Arnoldi's
 * Hessenberg matrix triangular, and give that residual at each step. Use it as
 * `new Iteration(Gmres, system, scratch).solve(b, x, controls)`.
 *
 * @see Saad and Schultz, "GMRES: a generalized minimal residual algorithm for solving nonsymmetric linear
 * systems", 1986.
 */
export class Gmres implements Cycle {
  private readonly arnoldi: Arnoldi;
  private readonly complex: boolean;
  /** Re c, Im c and s of each rotation, which takes (a, b) to (c̄·a + s·b, c·b − s·a). */
  private readonly rotations: number[] = [];

  constructor(
    private readonly matrix: Omit<Preconditioned, "applyAdjoint">,
    scratch: Scratch,
  ) {
    this.arnoldi = new Arnoldi(matrix.size, matrix.field, scratch);
    this.complex = matrix.field === "complex";
  }

  run(r: Pointer, d: Pointer, proceed: (share: number) => boolean): void {
    const { arnoldi, rotations } = this;
    const length = arnoldi.start(r);
    rotations.length = 0;
    let share = 1;
    let going = true;
    while (going && !arnoldi.exhausted) {
      const below = arnoldi.step(this.matrix.apply);
      if (!Number.isFinite(below)) {
        fillDoubles(d, doublesIn(arnoldi.size, arnoldi.field), Number.NaN);
        return;
      }
      const regular = this.triangulate(arnoldi.steps - 1, below);
      if (regular) share *= rotations[rotations.length - 1];
      going = proceed(share) && regular;
    }
    this.combine(d, length);
  }

  /** Rotates column j into the triangle, whose diagonal is real. False if it adds nothing to the others. */
  private triangulate(j: number, below: number): boolean {
    const { rotations, complex } = this;
    const heap = heapDoubles();
    const width = complex ? 2 : 1;
    let at = this.arnoldi.column(j) / 8;
    let re = heap[at];
    let im = complex ? heap[at + 1] : 0;
    let largest = 0;
    for (let i = 0; i < 3 * j; i += 3, at += width) {
      const cosRe = rotations[i];
      const cosIm = rotations[i + 1];
      const sin = rotations[i + 2];
      const nextRe = heap[at + width];
      const nextIm = complex ? heap[at + 3] : 0;
      heap[at] = cosRe * re + cosIm * im + sin * nextRe;
      if (complex) heap[at + 1] = cosRe * im - cosIm * re + sin * nextIm;
      largest = Math.max(largest, Math.abs(heap[at]), Math.abs(heap[at + width - 1]));
      re = cosRe * nextRe - cosIm * nextIm - sin * re;
      im = cosRe * nextIm + cosIm * nextRe - sin * im;
    }
    const pivot = Math.hypot(re, im, below);
    if (!(pivot > 4 * Number.EPSILON * largest)) return false;
    heap[at] = pivot;
    rotations.push(re / pivot, im / pivot, below / pivot);
    return true;
  }

  /** Solves the triangle for the rotated right-hand side, and sums the basis with those weights. */
  private combine(d: Pointer, length: number): void {
    const { arnoldi, rotations, complex } = this;
    const { size, field } = arnoldi;
    const count = rotations.length / 3;
    const width = doublesIn(1, field);
    withScratch((scratch) => {
      const weights = scratch.doubles(width * count);
      const heap = heapDoubles();
      for (let j = 0, rest = length; j < count; rest *= -rotations[3 * j + 2], j++) {
        heap[weights / 8 + width * j] = rotations[3 * j] * rest;
        if (complex) heap[weights / 8 + 2 * j + 1] = -rotations[3 * j + 1] * rest;
      }
      for (let j = count - 1; j >= 0; j--) {
        const at = weights / 8 + width * j;
        const pivot = heap[arnoldi.column(j) / 8 + width * j];
        heap[at] /= pivot;
        if (complex) heap[at + 1] /= pivot;
        addMultiple(weights, arnoldi.column(j), j, -heap[at], -heap[at + 1], field);
      }
      fillDoubles(d, width * size, 0);
      arnoldi.addCombination(d, weights, count);
    });
  }
}
