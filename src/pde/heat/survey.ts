/** A search for features that the first grids on an interval would all step over, and so agree without. */
import { hidesFeature } from "../narrow.js";
import type { Model } from "./model.js";

const SAMPLES = 32768;
/** Where each sample lies in its share of the interval: at no round number, where data may be singular. */
const OFFSET = 0.4142135623730951;

/** `intervals`, doubled up to `most` until the grid sees every narrow peak or dip. A source is read at time `t`. */
export function intervalsToSee(model: Model, t: number, intervals: number, most: number): number {
  const { domain, initial, source, diffusivity, reaction } = model;
  if (domain.length > 1) return intervals;
  const [[low, high]] = domain;
  const steady = "nodal" in initial ? [diffusivity, reaction] : [initial, diffusivity, reaction];
  const varying = [...steady, source.whole].filter((datum) => datum.dependsOn("x"));
  if (varying.length === 0) return intervals;
  const x = new Float64Array(SAMPLES).map((_, k) => low + ((high - low) * (k + OFFSET)) / SAMPLES);
  let enough = intervals;
  for (const datum of varying) {
    const values = datum === source.whole ? datum.sample(x, t) : datum.sample(x);
    while (2 * enough <= most && hidesFeature(values, Math.floor(SAMPLES / enough))) enough *= 2;
  }
  return enough;
}
