/** The rounding in a load's own values, as from a series that cancels or a difference quotient. */
import { largestOf } from "../../../core/arrays.js";
import type { Load } from "../loads.js";
import { probeOf } from "./probes.js";

/** The load is sampled in this many runs, at times so close that the eighth difference of a smooth one vanishes. */
const RUNS = 16;
const SPACING = 2 ** -22;
const DIFFERENCE = [1, -8, 28, -56, 70, -56, 28, -8, 1];

/** About the largest noise in the load between two times, as a share of its size. */
export function noiseOf(load: Load, start: number, end: number): number {
  const probe = probeOf(load, []);
  const gain = Math.hypot(...DIFFERENCE);
  let [noise, size] = [0, 0];
  for (let run = 0; run < RUNS; run++) {
    const last = Math.sqrt((run + 0.7) / RUNS);
    const times = Float64Array.from(DIFFERENCE, (_, k) => start + (end - start) * (last - k * SPACING));
    const differences = new Float64Array(probe.channels);
    probe.sample(times, (k, values) => {
      for (let j = 0; j < differences.length; j++) {
        differences[j] += (DIFFERENCE[k] / gain) * values[j];
        size = Math.max(size, Math.abs(values[j]));
      }
    });
    noise = Math.max(noise, largestOf(differences));
  }
  return size > 0 ? noise / size : 0;
}
