/** The entries of a Toeplitz matrix in JavaScript memory. */
import { withinLimit } from "../../core/checks.js";
import type { ComplexLike } from "../../core/complex.js";
import { bandEntries, DENSE_LIMIT, denseEntries, ENTRY_LIMIT, type Entries } from "../entries.js";
import { doublesIn, type Field } from "../operator.js";

/** T[i][j] = tᵢ₋ⱼ. */
export interface Diagonals {
  readonly size: number;
  readonly field: Field;
  /** t₁₋ₙ … tₙ₋₁: the first row backwards, then the first column. They must not change. */
  readonly values: Float64Array;
  /** How far the entries that are not zero reach below and above the main diagonal. */
  readonly below: number;
  readonly above: number;
}

export function diagonalsOf(values: Float64Array, field: Field): Diagonals {
  const width = doublesIn(1, field);
  const size = (values.length / width + 1) / 2;
  const isZero = (k: number): boolean =>
    values[width * (size - 1 + k)] === 0 && values[width * (size + k) - 1] === 0;
  let below = size - 1;
  let above = size - 1;
  while (below > 0 && isZero(below)) below--;
  while (above > 0 && isZero(-above)) above--;
  return { size, field, values, below, above };
}

/** A view of t_first … t_last. */
export function stretchOf({ size, field, values }: Diagonals, first: number, last: number): Float64Array {
  return values.subarray(doublesIn(size - 1 + first, field), doublesIn(size + last, field));
}

/** The circulant with this first column, or with `wrap` = −1 the skew-circulant: tₖ₋ₙ = wrap·tₖ. */
export function wrappedDiagonals(column: Float64Array, field: Field, wrap: 1 | -1 = 1): Diagonals {
  const tail = column.subarray(doublesIn(1, field));
  const values = new Float64Array(tail.length + column.length);
  values.set(wrap === 1 ? tail : tail.map((value) => -value));
  values.set(column, tail.length);
  return diagonalsOf(values, field);
}

/** z·M − A, where M is the identity if it is left out. */
export function shiftedDiagonals(z: ComplexLike, mass: Diagonals | undefined, a: Diagonals): Diagonals {
  const field = z.im !== 0 || mass?.field === "complex" ? "complex" : a.field;
  const width = doublesIn(1, field);
  const values = new Float64Array(width * (2 * a.size - 1));
  const add = (source: Float64Array, kind: Field, re: number, im: number, start: number): void => {
    const step = doublesIn(1, kind);
    for (let from = 0, to = start; from < source.length; from += step, to += width) {
      const imaginary = step === 2 ? source[from + 1] : 0;
      values[to] += re * source[from] - im * imaginary;
      if (width === 2) values[to + 1] += re * imaginary + im * source[from];
    }
  };
  add(a.values, a.field, -1, 0, 0);
  if (mass === undefined) add(Float64Array.of(1), "real", z.re, z.im, width * (a.size - 1));
  else add(mass.values, mass.field, z.re, z.im, 0);
  return diagonalsOf(values, field);
}

/** The diagonals of a band matrix, if each of them is constant. */
export function constantDiagonals(entries: Entries): Diagonals | undefined {
  if (entries.format !== "band") return undefined;
  const { size, field } = entries;
  const width = doublesIn(1, field);
  const values = new Float64Array(width * (2 * size - 1));
  for (let d = Math.max(-entries.below, 1 - size); d <= Math.min(entries.above, size - 1); d++) {
    const start = (entries.below + d) * size + Math.max(0, -d);
    const line = entries.values.subarray(width * start, width * (start + size - Math.abs(d)));
    if (line.some((value, k) => value !== line[k % width])) return undefined;
    values.set(line.subarray(0, width), width * (size - 1 - d));
  }
  return diagonalsOf(values, field);
}

/** About the number of entries in the LU factors of `spelledOut`. */
export function storedCount({ size, below, above }: Diagonals): number {
  return size * Math.min(size, 2 * (below + above + 1));
}

/** The matrix as a band if that is the smaller with its fill, and otherwise as a dense one. */
export function spelledOut(diagonals: Diagonals): Entries {
  const { size, field } = diagonals;
  const width = doublesIn(1, field);
  if (storedCount(diagonals) === size * size) {
    withinLimit("the size of a Toeplitz matrix whose entries must be stored one by one", size, DENSE_LIMIT);
    const values = new Float64Array(width * size * size);
    const backwards = diagonals.values.slice().reverse();
    for (let k = 0; width === 2 && k < backwards.length; k += 2) backwards.subarray(k, k + 2).reverse();
    for (let i = 0; i < size; i++) {
      values.set(backwards.subarray(width * (size - 1 - i), width * (2 * size - 1 - i)), width * size * i);
    }
    return denseEntries(size, values, field);
  }
  // Tridiagonal matrices have the quickest solver, so no band is made narrower.
  const below = Math.max(1, diagonals.below);
  const above = Math.max(1, diagonals.above);
  const values = new Float64Array(
    width * withinLimit("the number of entries", size * (below + above + 1), ENTRY_LIMIT),
  );
  for (let d = -below; d <= above; d++) {
    const start = width * ((below + d) * size + Math.max(0, -d));
    const end = start + width * (size - Math.abs(d));
    values.set(stretchOf(diagonals, -d, -d), start);
    for (let done = width; start + done < end; done *= 2) {
      values.copyWithin(start + done, start, Math.min(start + done, end - done));
    }
  }
  return bandEntries(size, below, above, values, field);
}
