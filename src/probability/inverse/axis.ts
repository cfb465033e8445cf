/** M on the real axis, approached from above. A heavy tail shows there as a branch cut that starts at 0. */
import type { Side } from "../estimate.js";
import type { Samples } from "../transform/moments.js";
import type { Subject } from "./subject.js";

/** The height above the axis, over the distance from 0. It picks the side of a cut more surely than +0 does. */
export const LIFT = 1e-200;

/** An imaginary part above this share of M is not rounding. */
const SIGNIFICANT = 1e-12;

export function aboveAxis({ moments }: Subject, side: Side, distances: Float64Array): Samples {
  return moments.sample(
    distances.map((r) => side * r),
    distances.map((r) => Math.max(LIFT * r, 1e-305)),
  );
}

/**
 * For a heavy tail, a distance at which its cut stands well above rounding; otherwise undefined.
 *
 * Under a light tail M is real up to some point and leaves the axis abruptly, if at all. Under a heavy one the
 * imaginary part rises out of rounding like a power.
 */
export function cutDistance(subject: Subject, side: Side): number | undefined {
  const from = Math.max(subject.noisyBelow, subject.inner / 2 ** 20);
  const count = Math.ceil(Math.log2(64 / subject.spread / from));
  if (!(count > 0)) return undefined;
  const shares = (distances: Float64Array): Float64Array => {
    const { re, im } = aboveAxis(subject, side, distances);
    return im.map((y, k) => Math.abs(y) / Math.max(subject.mass, Math.hypot(re[k], y)));
  };
  const distances = Float64Array.from({ length: count }, (_, k) => 1.0123 * from * 2 ** k);
  // Close to 0 a formula that cancels gives anything, so the search starts where M is near the mass.
  const { re, im } = aboveAxis(subject, side, distances);
  const isNear = (k: number): boolean => Math.hypot(re[k] - subject.mass, im[k]) < 1e-2 * subject.mass;
  const start = Math.max(
    0,
    distances.findIndex((_, k) => isNear(k) && isNear(k + 1) && isNear(k + 2)),
  );
  const coarse = shares(distances).fill(0, 0, start);
  const onset = coarse.findIndex((share) => share > SIGNIFICANT);
  if (onset < 0) return undefined;
  const visible = distances[coarse.findIndex((share) => share > 1e-4)] ?? distances[onset];
  if (onset === start) return visible;
  const fine = shares(Float64Array.from({ length: 65 }, (_, k) => distances[onset] * 2 ** (k / 32 - 2)));
  const crossing = fine.findIndex((share) => share > SIGNIFICANT);
  const isGradual = crossing < 16 || (fine[crossing] < 100 * SIGNIFICANT && fine[crossing - 16] > 1e-100);
  return isGradual ? visible : undefined;
}
