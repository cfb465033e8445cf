/** A load at a few of its points, which costs the same on any grid. */
import type { Signal } from "../../../pde/forcing/forcing.js";
import { copyDoubles } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";

/** Points besides the pivots are watched, so that a brief event away from all of those still ends a piece. */
const SENTINELS = 24;
const SURVEY = 2048;
/** The reciprocal of the plastic number and its square: their multiples spread evenly over a square. */
const SPREAD = [0.7548776662466927, 0.5698402909980532];

/** The load at the `pivots` and then at the sentinels, each as a channel. */
export function probeOf(load: Load, pivots: readonly number[]): Signal {
  const places = [...pivots, ...sentinelsOf(load).filter((place) => !pivots.includes(place))];
  const channels = places.length;
  const points = load.points.map((list) => Float64Array.from(places, (place) => list[place]));
  return {
    channels,
    surveySize: SURVEY,
    sample(times, take) {
      const coordinates = [...points, times].map(() => new Float64Array(channels * times.length));
      for (let k = 0; k < times.length; k++) {
        for (let axis = 0; axis < points.length; axis++) coordinates[axis].set(points[axis], k * channels);
        coordinates[points.length].fill(times[k], k * channels, (k + 1) * channels);
      }
      const values = load.values.sample(...coordinates);
      for (let k = 0; k < times.length; k++) take(k, values.subarray(k * channels, (k + 1) * channels), 0);
    },
    expand: (values, out) => copyDoubles(values, out, channels),
  };
}

function sentinelsOf({ points, sides }: Load): number[] {
  const [xs] = points;
  if (xs.length <= SENTINELS) return [...xs.keys()];
  const repeat = sides.length === 0 ? xs.indexOf(xs[0], 1) : -1;
  const width = repeat < 0 ? xs.length : repeat;
  const at = (k: number, axis: number, count: number): number =>
    Math.floor(((0.5 + k * SPREAD[axis]) % 1) * count);
  const places = Array.from(
    { length: SENTINELS },
    (_, k) => at(k, 0, width) + width * at(k, 1, xs.length / width),
  );
  return [...new Set(places)];
}
