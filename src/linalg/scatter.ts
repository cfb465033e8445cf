import { type Pointer, viewDoubles } from "../wasm/scratch.js";

/** Writes numbers from (−size, size) that follow no pattern a matrix could share, and are the same each time. */
export function fillScattered(x: Pointer, count: number, size: number): void {
  const entries = viewDoubles(x, count);
  let state = 0x2545f491;
  for (let k = 0; k < count; k++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    entries[k] = size * (state / 2 ** 31);
  }
}
