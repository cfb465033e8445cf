/** Places at which to sample a function, spread evenly but in step with no period. */

/** The reciprocal of the golden ratio. The fractional parts of its multiples spread evenly over an interval. */
export const GOLDEN = 0.6180339887498949;

/** The reciprocal of the plastic number, and its square, which do the same over a square. */
export const PLASTIC: readonly number[] = [0.7548776662466927, 0.5698402909980532];

/** A time in each of `count` equal parts of (0, `end`), so uneven that no periodic function can hide between them. */
export function unevenTimes(count: number, end: number): Float64Array {
  const times = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    const turns = k * k * GOLDEN;
    times[k] = (end * (k + 0.25 + (turns - Math.floor(turns)) / 2)) / count;
  }
  return times;
}
