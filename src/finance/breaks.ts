/** Finds where a user's payoff is not smooth. */

export interface Breaks {
  /** Ascending; the function is smooth on the scale of each interval between them. */
  readonly edges: number[];
  /** Its kinks and jumps. */
  readonly kinks: number[];
  /** The largest size seen. */
  readonly size: number;
  /** False if there were too many to find. */
  readonly complete: boolean;
}

const PANELS = 512;
const MOST_PANELS = 40_000;
const MOST_HALVINGS = 36;
/** A panel that is still rough after this many halvings holds a kink or a jump. */
const KINK_HALVINGS = 10;
/** The seventh difference, which vanishes for a smooth function and for no single kink or jump. */
const ROUGHNESS = [1, -7, 21, -35, 35, -21, 7, -1];
const SAMPLES = ROUGHNESS.length;

type Panel = readonly [number, number];

/** The samples of `f` on all of `panels`, taken in one batch. */
function sample(f: (xs: Float64Array) => Float64Array, panels: readonly Panel[]): Float64Array {
  const xs = new Float64Array(panels.length * SAMPLES);
  panels.forEach(([low, high], k) => {
    for (let j = 0; j < SAMPLES; j++) xs[k * SAMPLES + j] = low + ((high - low) * j) / (SAMPLES - 1);
  });
  return f(xs);
}

/** Samples `f` on [low, high], most finely within `width` of `centre`, and halves the panels on which it is rough. */
export function findBreaks(
  f: (xs: Float64Array) => Float64Array,
  low: number,
  high: number,
  centre: number,
  width: number,
): Breaks {
  const [start, end] = [low, high].map((x) => Math.asinh((x - centre) / width));
  // The irrational shift keeps round strikes off the edges, where a kink would be seen by neither panel.
  const edge = (k: number): number =>
    k === 0
      ? low
      : k === PANELS
        ? high
        : centre + width * Math.sinh(start + ((end - start) * (k + Math.SQRT1_2 / 3)) / PANELS);
  let panels = Array.from({ length: PANELS }, (_, k): Panel => [edge(k), edge(k + 1)]);
  const edges: number[] = [];
  let [size, kinks] = [0, [] as number[]];
  for (let halvings = 0; halvings < MOST_HALVINGS && panels.length > 0; halvings++) {
    if (edges.length > MOST_PANELS) break;
    const values = sample(f, panels);
    for (const value of values) size = Math.max(size, Math.abs(value));
    const isRough = (_: Panel, k: number): boolean =>
      Math.abs(ROUGHNESS.reduce((sum, weight, j) => sum + weight * values[k * SAMPLES + j], 0)) >
      1e-11 * size;
    const rough = panels.filter(isRough);
    const middles = rough.map(([left, right]) => (left + right) / 2);
    if (halvings === KINK_HALVINGS) kinks = middles;
    if (halvings === 0) edges.push(...rough.flat());
    for (const middle of middles) edges.push(middle);
    panels = rough.flatMap(([left, right], k): Panel[] => [
      [left, middles[k]],
      [middles[k], right],
    ]);
  }
  return { edges: edges.sort((a, b) => a - b), kinks, size, complete: edges.length <= MOST_PANELS };
}
