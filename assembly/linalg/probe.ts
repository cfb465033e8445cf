/** The vectors with which src/linalg/direct/verdict.ts tests a factorisation. */
import { largerLane } from "../simd/lanes";
import { at, read } from "./entry";

/**
 * Fills b with irregular positive numbers of the size of their rows, for a matrix with these row scales.
 * An entry is `width` doubles.
 */
export function fillProbe(b: usize, rowScales: usize, n: i32, width: i32): void {
  let state: u32 = 1;
  for (let i = 0; i < n; i++) {
    for (let part = 0; part < width; part++) {
      state = state * 1664525 + 1013904223;
      store<f64>(
        at<f64>(b, i * width + part),
        (0.25 + <f64>state / 8589934592.0) / load<f64>(at<f64>(rowScales, i)),
      );
    }
  }
}

/** The largest part of any of the `n` entries of x, each times its scale. An entry is `width` doubles. */
export function largestScaled(x: usize, scales: usize, n: i32, width: i32): f64 {
  let largest = f64x2.splat(0);
  for (let i = 0; i < n; i++) {
    const entry = width === 2 ? read<v128>(at<v128>(x, i)) : read<f64>(at<f64>(x, i));
    largest = f64x2.max(largest, f64x2.mul(f64x2.abs(entry), read<f64>(at<f64>(scales, i))));
  }
  return largerLane(largest);
}
