import { Complex } from "../../core/complex.js";
import { type Pointer, readDoubles, withScratch, writeDoubles } from "../../wasm/scratch.js";
import { doublesIn } from "../operator.js";
import { addMultiple, dot, setMultiple } from "../vector.js";
import { reflect } from "./convolution.js";
import { type Diagonals, stretchOf } from "./diagonals.js";
import type { Fundamentals } from "./inverse.js";

/** A step that divides by less has lost too many digits to be worth finishing. */
const LEAST_DIVISOR = 1e-10;

/**
 * The fundamental solutions by Levinson's recursion, which grows the first and last columns of the inverse
 * from one leading block to the next. It takes O(n²) time, a tenth of what pivoting does, but is only as
 * good as the worst of those blocks. Undefined if one is plainly singular.
 *
 * @see Levinson, "The Wiener RMS error criterion in filter design and prediction", 1946.
 */
export function fundamentalsByRecursion(diagonals: Diagonals): Fundamentals | undefined {
  const { size, field } = diagonals;
  const width = doublesIn(1, field);
  const diagonal = (k: number): Complex => {
    const [re, im = 0] = stretchOf(diagonals, k, k);
    return new Complex(re, im);
  };
  const start = diagonal(0).inv();
  if (!Number.isFinite(start.re + start.im)) return undefined;
  return withScratch((scratch) => {
    const mirrored = scratch.copyIn(diagonals.values);
    reflect(mirrored, 2 * size - 1, field);
    /** Row `row` of the matrix, as if it went on upwards, times the first `count` entries of x. */
    const rowTimes = (row: number, x: Pointer, count: number): Complex => {
      const { re, im } = dot(mirrored + 8 * width * (size - 1 - row), x, count, field);
      return new Complex(re, im);
    };
    const first = scratch.zeros(width * size);
    const solution = scratch.zeros(width * size);
    // The last column grows towards lower addresses, so it is always shifted into place.
    let last = scratch.zeros(width * size) + 8 * width * (size - 1);
    for (const column of [first, last]) writeDoubles(column, [start.re, start.im].slice(0, width));
    writeDoubles(solution, [1]);
    for (let k = 1; k < size; k++) {
      const under = rowTimes(k, first, k);
      const over = rowTimes(-1, last, k);
      const divisor = under.mul(over).neg().add(1);
      if (!(Math.hypot(divisor.re, divisor.im) > LEAST_DIVISOR)) return undefined;
      const factor = divisor.inv();
      const miss = diagonal(k)
        .add(diagonal(k - size))
        .sub(rowTimes(k, solution, k));
      last -= 8 * width;
      addMultiple(first, last, k + 1, -under.re, -under.im, field);
      setMultiple(first, first, k + 1, factor.re, factor.im, field);
      addMultiple(last, first, k + 1, -over.re, -over.im, field);
      addMultiple(solution, last, k + 1, miss.re, miss.im, field);
    }
    return [readDoubles(first, width * size), readDoubles(solution, width * size)];
  });
}
