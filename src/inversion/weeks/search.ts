/**
 * Chooses σ and b so that the estimated error at one time is least, with no knowledge of the singularities.
 *
 * @see Weideman, "Algorithms for parameter selection in the Weeks method for inverting the Laplace
 * transform" (1999).
 */
import { valueAt } from "../../formula/point.js";
import type { Transform } from "../../formula/transform.js";
import { fixedSeries } from "./circle.js";
import type { WeeksParameters } from "./series.js";

export interface Search extends Record<keyof WeeksParameters, number | undefined> {
  readonly time: number;
  readonly abscissa: number;
  /** The most that (σ − abscissa)·time may be. */
  readonly margin: number;
  /** Numbers of terms to try in turn, until one resolves f. */
  readonly sizes: readonly number[];
}

interface Trial extends WeeksParameters {
  readonly waste: number;
  /** The logarithm of the error. A series that has not begun to converge ranks behind all, by its waste. */
  readonly cost: number;
}

/** A series that leaves this little in its tail is short of only a doubling or two. */
const RESOLVED = 1e-4;

/** Finds whichever of σ and b is not given, for all `transforms` together: b inside the search for σ. */
export function searchParameters(transforms: readonly Transform[], search: Search): WeeksParameters {
  const { time, margin, sizes } = search;
  const abscissa = search.sigma === undefined ? towardsSaddle(transforms, search) : search.abscissa;
  let best: Trial | undefined;
  for (const terms of sizes) {
    const trial = (sigma: number, b: number): Trial => {
      let [error, waste] = [0, 0];
      for (const transform of transforms) {
        const series = fixedSeries(transform, { sigma, b }, terms);
        [error, waste] = [error + series.pseudoError, Math.max(waste, series.waste)];
      }
      const logError = (sigma - abscissa) * time + Math.max(Math.log(error), -1e3);
      return { sigma, b, waste, cost: waste < 0.3 ? logError : 1e9 + (waste || 1) };
    };
    const withBestB = (sigma: number): Trial =>
      search.b ? trial(sigma, search.b) : least((b) => trial(sigma, b / time), 64 * terms);
    best =
      search.sigma === undefined
        ? least((gap) => withBestB(abscissa + gap / time), margin)
        : withBestB(search.sigma);
    if (!(best.waste > RESOLVED)) break;
  }
  const { sigma, b } = best as Trial;
  return { sigma, b };
}

/** Moves the abscissa right for as long as e^{σt}·|F(σ)| falls, since rounding errors are in proportion to that. */
function towardsSaddle(transforms: readonly Transform[], { time, abscissa, margin }: Search): number {
  const height = (gap: number): number => {
    const s = { re: abscissa + gap / time, im: 0.5 / time };
    return gap + Math.log(transforms.reduce((sum, transform) => sum + valueAt(transform, s).abs(), 0));
  };
  let gap = margin;
  for (let here = height(gap); gap < 400; gap *= 1.3) {
    const next = height(1.3 * gap);
    if (!(next < here - 0.5 && next > -Infinity)) break;
    here = next;
  }
  return abscissa + (gap - margin) / time;
}

/**
 * The best trial from ½ to `high`: a scan, for there are plateaus, and then smaller steps. All trials lie
 * on one ladder, so the components of a vector share their samples.
 */
function least(trial: (x: number) => Trial, high: number): Trial {
  let best = trial(high);
  let place = 0;
  const visit = (octaves: number): void => {
    const x = high / 2 ** octaves;
    const next = octaves > 0 && x >= 0.5 ? trial(x) : best;
    if (next.cost < best.cost) [best, place] = [next, octaves];
  };
  for (let octaves = 2; 2 ** octaves <= 2 * high; octaves += 2) visit(octaves);
  for (const step of [1, 0.5]) [place - step, place + step].forEach(visit);
  return best;
}
