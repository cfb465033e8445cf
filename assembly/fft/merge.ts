import { fftPass3, fftPass4, fftPass5, fftPass8, fftPassOdd } from "./passes";

/** As many bytes as stay in a first-level cache, beside their twiddles. */
const CACHED: usize = 16384;

/**
 * Runs the pass `stage` over the data from `at` to `end`, after the passes that come before it. It works
 * depth first, so that a piece which fits the cache has all its passes before the next is touched.
 * A stage is three integers (radix, gap, address of the twiddles); the one before follows it, and a
 * radix of 0 ends the list.
 */
export function fftMerge(stage: usize, at: usize, end: usize): void {
  const radix: usize = load<u32>(stage);
  if (radix === 0) return;
  const gap: usize = load<u32>(stage, 4);
  const roots: usize = load<u32>(stage, 8);
  const block = radix * gap;
  const piece = block * max<usize>(1, CACHED / block);
  while (at < end) {
    const stop = at + min<usize>(piece, end - at);
    fftMerge(stage + 12, at, stop);
    if (radix === 8) fftPass8(at, stop, gap, roots);
    else if (radix === 4) fftPass4(at, stop, gap, roots);
    else if (radix === 3) fftPass3(at, stop, gap, roots);
    else if (radix === 5) fftPass5(at, stop, gap, roots);
    else fftPassOdd(at, stop, gap, roots, radix);
    at = stop;
  }
}
