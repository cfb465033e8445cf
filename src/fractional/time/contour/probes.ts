/** A load at a few of its points, which costs the same on any grid. */
import { PLASTIC } from "../../../core/spread.js";
import type { Signal } from "../../../pde/forcing/forcing.js";
import { copyDoubles } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";

/** Points besides the pivots are watched, so that a brief event away from all of those still ends a piece. */
const SENTINELS = 24;
const SURVEY = 2048;

/** The load at the `pivots` and then at the sentinels, each as a channel. Its times count in `unit`s. */
export function probeOf(load: Load, pivots: readonly number[], unit = 1): Signal {
  const places = [...new Set([...pivots, ...scatterOf(load, 0, SENTINELS)])];
  const channels = places.length;
  const points = pointsAt(load, places);
  return {
    channels,
    surveySize: SURVEY,
    sample(times, take) {
      const coordinates = [...points, times].map(() => new Float64Array(channels * times.length));
      for (let k = 0; k < times.length; k++) {
        for (let axis = 0; axis < points.length; axis++) coordinates[axis].set(points[axis], k * channels);
        coordinates[points.length].fill(
          Math.max(times[k] * unit, Number.MIN_VALUE),
          k * channels,
          (k + 1) * channels,
        );
      }
      const values = load.values.sample(...coordinates);
      for (let k = 0; k < times.length; k++) take(k, values.subarray(k * channels, (k + 1) * channels), 0);
    },
    expand: (values, out) => copyDoubles(values, out, channels),
  };
}

/** The coordinates of some of a load's points. */
export function pointsAt({ points }: Load, places: readonly number[]): Float64Array[] {
  return points.map((list) => {
    const coordinates = new Float64Array(places.length);
    for (let k = 0; k < places.length; k++) coordinates[k] = list[places[k]];
    return coordinates;
  });
}

/** `count` terms, from `first` on, of a sequence that spreads evenly over a load's points. */
export function scatterOf({ points, width }: Load, first: number, count: number): number[] {
  const height = points[0].length / width;
  const places: number[] = [];
  for (let k = first; k < first + count; k++) {
    const [across, up] = [0.5 + k * PLASTIC[0], 0.5 + k * PLASTIC[1]];
    places.push(
      Math.floor((across - Math.floor(across)) * width) + width * Math.floor((up - Math.floor(up)) * height),
    );
  }
  return places;
}
