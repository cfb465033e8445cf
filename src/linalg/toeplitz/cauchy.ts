/**
 * Gaussian elimination with partial pivoting for a Toeplitz matrix, in O(n²) time and O(n) memory.
 *
 * With Z_φ the shift down that wraps with the factor φ, Z₁·T − T·Z₋₁ = G·Hᵀ has rank 2. Let F be the
 * Fourier transform, δ = exp(−πi/n) and Δ = diag(δʲ). Then C = F·T·Δ⁻¹·F⁻¹ is Cauchy-like:
 * Cᵢⱼ = gᵢ·hⱼ/(δ²ⁱ − δ²ʲ⁺¹), a form that survives both row exchanges and elimination. Eliminating in C
 * with −I below it needs no stored factors, and leaves C⁻¹·F·G in place of the row generators g.
 *
 * @see Gohberg, Kailath and Olshevsky, "Fast Gaussian elimination with partial pivoting for matrices with
 * displacement structure", 1995.
 */
import { Complex } from "../../core/complex.js";
import { heapDoubles, heapIntegers } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, readDoubles, type Scratch, withScratch, writeDoubles } from "../../wasm/scratch.js";
import { complexFft } from "../fft/complex.js";
import { UnitRoots } from "../fft/roots.js";
import { doublesIn } from "../operator.js";
import { addMultiple, convert } from "../vector.js";
import type { Diagonals } from "./diagonals.js";
import type { Fundamentals } from "./inverse.js";

/** Two complex vectors, and for each place the exponent of δ that is its node. */
interface Generators {
  readonly vectors: readonly [Pointer, Pointer];
  readonly nodes: Pointer;
}

/** Undefined if a pivot is no larger than `negligible`. */
export function fundamentalsByElimination(
  diagonals: Diagonals,
  negligible: number,
): Fundamentals | undefined {
  return withScratch((scratch) => {
    const elimination = new Elimination(diagonals, scratch);
    for (let k = 0; k < diagonals.size; k++) if (!elimination.step(k, negligible)) return undefined;
    return [elimination.solution(0), elimination.solution(1)];
  });
}

const entry = (vector: Pointer, k: number): Complex =>
  new Complex(heapDoubles()[vector / 8 + 2 * k], heapDoubles()[vector / 8 + 2 * k + 1]);
const setEntry = (vector: Pointer, k: number, z: Complex): void =>
  writeDoubles(vector + 16 * k, [z.re, z.im]);

class Elimination {
  private readonly size: number;
  /** δ⁻ᵐ for m < 2n. */
  private readonly powers: Pointer;
  /** The address of m = 0 in a table of 1/(δᵐ − 1) for |m| < 2n. It spares the difference of close nodes. */
  private readonly reciprocals: Pointer;
  private readonly line: Pointer;
  private readonly weights: Pointer;
  private readonly rows: Generators;
  private readonly columns: Generators;

  constructor(
    private readonly diagonals: Diagonals,
    scratch: Scratch,
  ) {
    const { size } = diagonals;
    this.size = size;
    this.powers = scratch.doubles(4 * size);
    new UnitRoots(2 * size, scratch).writePowers(this.powers, 2 * size);
    this.reciprocals = tableOfReciprocals(size, scratch);
    this.line = scratch.doubles(2 * size);
    this.weights = scratch.doubles(4);
    const generators = (unit: number, offset: number): Generators => {
      const vectors = [scratch.zeros(2 * size), scratch.zeros(2 * size)] as const;
      writeDoubles(vectors[offset] + 16 * unit, [1]);
      return { vectors, nodes: scratch.copyInIntegers(new Int32Array(size).map((_, k) => 2 * k + offset)) };
    };
    this.rows = generators(0, 0);
    this.columns = generators(size - 1, 1);
    this.writeGenerators(scratch);
  }

  /** G = [e₀, c] and H = [a, eₙ₋₁], where aₙ₋₁₋ₖ = tₖ − tₖ₋ₙ; then their transforms. */
  private writeGenerators(scratch: Scratch): void {
    const { size, rows, columns, diagonals } = this;
    const all = scratch.doubles(4 * size);
    convert(all, "complex", scratch.copyIn(diagonals.values), diagonals.field, 2 * size - 1);
    for (let k = 0; k < size; k++) {
      const lower = entry(all, size - 1 + k);
      const wrapped = k === 0 ? 0 : entry(all, k - 1);
      setEntry(rows.vectors[1], k, lower.add(wrapped));
      setEntry(columns.vectors[0], size - 1 - k, lower.sub(wrapped));
    }
    for (const vector of rows.vectors) complexFft(vector, vector, size, "forward");
    for (const vector of columns.vectors) {
      kernels().fftWeigh(vector, 16, this.powers, vector, size, false);
      complexFft(vector, vector, size, "inverse");
    }
  }

  /** Eliminates column k. Places before k hold the rows of −I that have come into play. */
  step(k: number, negligible: number): boolean {
    const { size, rows, columns, line } = this;
    const h = columns.vectors.map((vector) => entry(vector, k));
    this.writeLine(rows, h, 2 * k + 1, 0, k);
    const best = this.writeLine(rows, h, 2 * k + 1, k, size);
    const pivot = entry(line, best);
    if (!(Math.hypot(pivot.re, pivot.im) > negligible)) return false;

    const g = rows.vectors.map((vector) => entry(vector, best).div(pivot));
    const nodes = rows.nodes / 4;
    const node = heapIntegers()[nodes + best];
    for (const [r, vector] of rows.vectors.entries()) {
      addMultiple(vector, line, size, -g[r].re, -g[r].im, "complex");
      setEntry(vector, best, entry(vector, k));
      setEntry(vector, k, g[r]);
    }
    heapIntegers()[nodes + best] = heapIntegers()[nodes + k];
    heapIntegers()[nodes + k] = 2 * k + 1;

    // Seen from the columns the nodes change places, so this line is minus the pivot row.
    this.writeLine(columns, g, node, k + 1, size);
    const rest = 16 * (k + 1);
    for (const [r, vector] of columns.vectors.entries()) {
      addMultiple(vector + rest, line + rest, size - k - 1, h[r].re, h[r].im, "complex");
    }
    return true;
  }

  /** line[i] = generatorᵢ·other/(δ^nodeᵢ − δ^node) for start ≤ i < stop. Returns the place of the largest. */
  private writeLine(
    { vectors, nodes }: Generators,
    other: Complex[],
    node: number,
    start: number,
    stop: number,
  ): number {
    const { line, weights } = this;
    for (const [r, z] of other.entries()) setEntry(weights, r, z.mul(entry(this.powers, node)));
    return kernels().cauchyLine(
      line,
      vectors[0],
      vectors[1],
      weights,
      nodes,
      this.reciprocals - 16 * node,
      start,
      stop,
    );
  }

  /** Column r of T⁻¹·G, once every step is done. */
  solution(r: number): Float64Array {
    const { size, line } = this;
    const { field } = this.diagonals;
    const vector = this.rows.vectors[r];
    complexFft(vector, line, size, "inverse");
    kernels().fftWeigh(line, 16, this.powers, line, size, false);
    convert(vector, field, line, "complex", size);
    return readDoubles(vector, doublesIn(size, field));
  }
}

/** 1/(δᵐ − 1) = (i·cot(πm/2n) − 1)/2, which has the period 2n. */
function tableOfReciprocals(size: number, scratch: Scratch): Pointer {
  const middle = scratch.zeros(8 * size) + 32 * size;
  const heap = heapDoubles();
  for (let m = 1; m < 2 * size; m++) {
    const imaginary = 0.5 / Math.tan((Math.PI * (m > size ? m - 2 * size : m)) / (2 * size));
    for (const at of [middle / 8 + 2 * m, middle / 8 + 2 * (m - 2 * size)]) heap.set([-0.5, imaginary], at);
  }
  return middle;
}
