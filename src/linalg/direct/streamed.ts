/**
 * One solve with a large real tridiagonal matrix, through a small window of wasm memory.
 *
 * Fresh memory costs a first call more than the arithmetic does. This way touches two doubles of it for a row,
 * where a copy of the matrix, its factors and the right-hand side take seven.
 */
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, viewDoubles, withScratch, writeDoubles } from "../../wasm/scratch.js";
import type { Entries } from "../entries.js";

/** Below this size there is little memory to save. */
const LEAST_SIZE = 2 ** 16;
/** The rows that a window takes from each end. A power of two would crowd the lines of the cache. */
const ROWS = 2000;
const STATE = 6;
/** The diagonals and right-hand side of the row that is added to a matrix of even size. */
const ADDED_ROW = [0, 1, 0, 0];

export function isStreamable(entries: Entries): boolean {
  const { size, field } = entries;
  return (
    entries.format === "band" &&
    entries.below === 1 &&
    entries.above === 1 &&
    field === "real" &&
    size >= LEAST_SIZE
  );
}

/** Returns false, for the general solver to decide, if the matrix needs pivoting or a number is not finite. */
export function solveStreamed({ size, values }: Entries, b: Float64Array, x: Float64Array): boolean {
  const { areFinite, eliminateWindow, solveMiddleRow, substituteWindow } = kernels();
  const arrays = [0, 1, 2].map((k) => values.subarray(k * size, (k + 1) * size)).concat(b);
  const middle = size >> 1;
  const windows = Math.ceil(middle / ROWS);
  return withScratch((scratch) => {
    const [window, state, trail] = [
      scratch.doubles(8 * ROWS),
      scratch.zeros(STATE),
      scratch.doubles(4 * middle),
    ];
    for (let k = 0; k < windows; k++) {
      const stretch = stretchOf(k, middle);
      load(arrays, stretch, window);
      if (!eliminateWindow(window, stretch.count, state, trail + 32 * stretch.top)) return false;
    }
    const [lower, diagonal, upper] = arrays;
    const centre = solveMiddleRow(state, lower[middle], diagonal[middle], upper[middle], b[middle]);
    if (!Number.isFinite(centre)) return false;
    x[middle] = centre;
    for (let k = windows - 1; k >= 0; k--) {
      const { top, bottom, count } = stretchOf(k, middle);
      substituteWindow(trail + 32 * top, count, window, x[top + count], x[bottom - 1]);
      if (!areFinite(window, 2 * count)) return false;
      x.set(viewDoubles(window, count), top);
      x.set(viewDoubles(window + 8 * count, Math.min(count, size - bottom)), bottom);
    }
    return true;
  });
}

/** `count` rows from `top` on, and as many from `bottom` on. */
interface Stretch {
  readonly top: number;
  readonly bottom: number;
  readonly count: number;
}

function stretchOf(k: number, middle: number): Stretch {
  const top = k * ROWS;
  const count = Math.min(ROWS, middle - top);
  return { top, bottom: 2 * middle + 1 - top - count, count };
}

function load(arrays: readonly Float64Array[], { top, bottom, count }: Stretch, window: Pointer): void {
  for (let k = 0; k < arrays.length; k++) {
    const start = window + 16 * count * k;
    writeDoubles(start, arrays[k].subarray(top, top + count));
    writeDoubles(start + 8 * count, arrays[k].subarray(bottom, bottom + count));
    if (bottom + count > arrays[k].length) writeDoubles(start + 16 * count - 8, [ADDED_ROW[k]]);
  }
}
