/**
 * The Arnoldi process: an orthonormal basis v₀, v₁, … of the Krylov space of a map B, and the Hessenberg
 * matrix H of B·Vₘ = Vₘ₊₁·H. Classical Gram-Schmidt, repeated when a vector loses most of its length.
 *
 * @see Daniel, Gragg, Kaufman and Stewart, "Reorthogonalization and stable algorithms for updating the
 * Gram-Schmidt QR factorization" (1976).
 */
import { heapDoubles } from "../wasm/heap.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch } from "../wasm/scratch.js";
import { doublesIn, type Field } from "./operator.js";
import { type SmallMatrix, zeroMatrix } from "./small/matrix.js";
import { addCombination, addMultiple, norm, project, setQuotient } from "./vector.js";

/** Writes B·x to the distinct vector y. */
export type Apply = (x: Pointer, y: Pointer) => void;

/** A pass that leaves more than this share of a vector's length has made it orthogonal to rounding. */
const KEPT_SHARE = 0.5;

export class Arnoldi {
  /** The steps since `start`. The basis has one vector more, unless `exhausted`. */
  steps = 0;
  /** The space is invariant under B, or a vector was not finite. No further step can be taken. */
  exhausted = true;
  /** The vectors. Each is allocated when it is first needed, and serves again after another `start`. */
  readonly basis: Pointer[] = [];
  private readonly columns: Pointer[] = [];
  private readonly doubles: number;

  constructor(
    readonly size: number,
    readonly field: Field,
    private readonly scratch: Scratch,
  ) {
    this.doubles = doublesIn(size, field);
  }

  /** Begins anew with v₀ = x/‖x‖₂, and returns ‖x‖₂. */
  start(x: Pointer): number {
    const length = norm(x, this.doubles);
    this.steps = 0;
    this.exhausted = !(length > 0 && length < Infinity);
    if (!this.exhausted) setQuotient(this.vector(0), x, this.doubles, length);
    return length;
  }

  /**
   * Adds one column to H and one vector to the basis. Returns the entry of H below the diagonal: 0 if the
   * space is invariant, and not finite if the new vector is not.
   */
  step(apply: Apply): number {
    const { size, field, basis, doubles } = this;
    const count = this.steps + 1;
    const next = this.vector(count);
    // The column is followed by room for the corrections of one pass.
    this.columns[count - 1] ??= this.scratch.doubles(doublesIn(2 * count + 1, field));
    const column = this.columns[count - 1];
    const correction = column + 8 * doublesIn(count + 1, field);
    apply(basis[count - 1], next);

    fillDoubles(column, doublesIn(count + 1, field), 0);
    let length = norm(next, doubles);
    let orthogonal = false;
    for (let pass = 0; pass < 2 && !orthogonal; pass++) {
      project(correction, basis, count, next, size, field);
      addCombination(next, basis, count, correction, -1, size, field);
      addMultiple(column, correction, count, 1, 0, field);
      const before = length;
      length = norm(next, doubles);
      orthogonal = length > KEPT_SHARE * before;
    }
    // What shrinks in the second pass too is rounding error that lies in the space.
    if (Number.isFinite(length) && (!orthogonal || count === size)) length = 0;

    heapDoubles()[column / 8 + doublesIn(count, field)] = length;
    this.steps = count;
    this.exhausted = !(length > 0 && length < Infinity);
    if (!this.exhausted) setQuotient(next, next, doubles, length);
    return length;
  }

  /** The address of the j + 2 entries of column j of H. The process never reads them again. */
  column(j: number): Pointer {
    return this.columns[j];
  }

  /** y += factor·Σ weights[j]·vⱼ over the first `count` vectors, and their first `size` entries. */
  addCombination(
    y: Pointer,
    weights: Pointer,
    count: number,
    factor: number = 1,
    size: number = this.size,
  ): void {
    addCombination(y, this.basis, count, weights, factor, size, this.field);
  }

  private vector(j: number): Pointer {
    this.basis[j] ??= this.scratch.doubles(this.doubles);
    return this.basis[j];
  }
}

/** The square part of the Hessenberg matrix. */
export function hessenbergOf(arnoldi: Arnoldi, scratch: Scratch): SmallMatrix {
  const { steps } = arnoldi;
  const h = zeroMatrix(steps, steps, arnoldi.field, scratch);
  for (let j = 0; j < steps; j++)
    copyDoubles(arnoldi.column(j), h.at(0, j), h.width * Math.min(j + 2, steps));
  return h;
}
