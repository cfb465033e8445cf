/** Reductions of arrays that lie outside wasm memory. Those inside have linalg/vector.ts. */

/** The largest |values[k]|, or NaN if one is. */
export function largestOf(values: Float64Array): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = larger(most, Math.abs(values[k]));
  return most;
}

/** The largest |a[k] − b[k]|, or NaN if one is. */
export function largestGap(a: Float64Array, b: Float64Array): number {
  let most = 0;
  for (let k = 0; k < a.length; k++) most = larger(most, Math.abs(a[k] - b[k]));
  return most;
}

/** `Math.max`, but several times faster in a loop where `size` is seldom the larger. */
function larger(most: number, size: number): number {
  return size <= most ? most : Math.max(most, size);
}
