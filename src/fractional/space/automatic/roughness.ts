/** How far the data of a step are from a polynomial in t. */
import { addCombination, maxNorm } from "../../../linalg/vector.js";
import { type Pointer, withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";
import { Frame, scalesOf } from "./frames.js";
import { lastTermWeights, type RadauRule } from "./radau-rule.js";

/** For each of the vectors in `frames`, which lie at the nodes of `rule`, the size of its last Chebyshev term. */
export function lastTermsOf(frames: readonly Frame[], rule: RadauRule, size: number): number[] {
  return frames[0].vectors.map((_, j) => combinedSize(frames, j, rule.lastTerm, size));
}

/** Chebyshev terms of the data on a step, as shares of their scale. */
export interface Roughness {
  /** That of degree s, which the estimate of the step sees. */
  readonly seen: number;
  /** Those of degrees 2s − 1 and 2s, the first that s stages do not integrate. */
  readonly missed: number;
}

/** `missed` takes samples between the `frames`, so `seen` stands for it if that is `negligible`. */
export function roughnessOf(
  frames: readonly Frame[],
  rule: RadauRule,
  negligible: number,
  task: Task,
): Roughness {
  const { size } = task;
  const scales = scalesOf(frames, size);
  const shareOf = (terms: number[]): number => Math.max(...terms.map((term, j) => term / scales[j]));
  const seen = shareOf(lastTermsOf(frames, rule, size));
  if (seen <= negligible) return { seen, missed: seen };

  const points = [...rule.nodes, ...midpointsOf(rule.nodes)];
  const even = lastTermWeights(points);
  const odd = even.map((weight, k) => 2 * (2 * points[k] - 1) * weight);
  const missed = withScratch((scratch) => {
    const between = midpointsOf(frames.map(({ time }) => time)).map((time) => {
      const frame = new Frame(task, scratch);
      frame.sample(time);
      return frame;
    });
    const all = [...frames, ...between];
    return shareOf(scales.map((_, j) => combinedSize(all, j, even, size) + combinedSize(all, j, odd, size)));
  });
  return { seen, missed };
}

function midpointsOf(points: readonly number[]): number[] {
  return points.slice(1).map((point, k) => (points[k] + point) / 2);
}

/** ‖Σ weights[k]·(vector j of frame k)‖∞. */
function combinedSize(frames: readonly Frame[], j: number, weights: readonly number[], size: number): number {
  return withScratch((scratch) => {
    const columns: Pointer[] = frames.map(({ vectors }) => vectors[j]);
    const sum = scratch.zeros(size);
    addCombination(sum, columns, columns.length, scratch.copyIn(weights), 1, size, "real");
    return maxNorm(sum, size);
  });
}
