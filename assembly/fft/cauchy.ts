import { turnMask, twiddle } from "./butterfly";
import { squaredModulus } from "./spectrum";

/**
 * Entries `start` to `stop` − 1 of a line of a Cauchy-like matrix of displacement rank 2:
 * line[i] = (first[i]·weights[0] + second[i]·weights[1])·table[nodes[i]], all complex but the nodes.
 * Returns the index of the largest.
 */
export function cauchyLine(
  line: usize,
  first: usize,
  second: usize,
  weights: usize,
  nodes: usize,
  table: usize,
  start: usize,
  stop: usize,
): usize {
  const turn = turnMask(true);
  let largest: f64 = 0;
  let place = start;
  for (let i = start; i < stop; i++) {
    const sum = f64x2.add(
      inline.always(twiddle(v128.load(first + (i << 4)), weights, turn)),
      inline.always(twiddle(v128.load(second + (i << 4)), weights + 16, turn)),
    );
    const entry = inline.always(twiddle(sum, table + (load<u32>(nodes + (i << 2)) << 4), turn));
    v128.store(line + (i << 4), entry);
    const square = squaredModulus(entry);
    if (square > largest) {
      largest = square;
      place = i;
    }
  }
  return place;
}
