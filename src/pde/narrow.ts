/** Tells from the samples of a function whether coarser ones would miss some of it. */
import { largestOf } from "../core/arrays.js";

/** A bump below this share of a function's largest value is taken for noise. */
const FAINT = 1e-6;

/**
 * Whether some value lies farther outside the range of the four nearest nodes than that range is wide, with nodes
 * `stride` apart. Neither a smooth extremum nor a jump does. The nodes are tried in two places.
 */
export function hidesFeature(values: Float64Array, stride: number): boolean {
  const faint = FAINT * largestOf(values);
  const last = values.length - 1;
  for (let start = -(stride >> 1); stride > 1 && start < last; start += stride >> 1) {
    const nodes = [-1, 0, 1, 2].map((j) => values[Math.min(last, Math.max(0, start + j * stride))]);
    const [least, greatest] = [Math.min(...nodes), Math.max(...nodes)];
    const margin = greatest - least + faint;
    for (let k = Math.max(0, start); k < Math.min(last, start + stride); k++) {
      if (values[k] > greatest + margin || values[k] < least - margin) return true;
    }
  }
  return false;
}
