/** From the user's problem to the amplitudes of its data, and what is known of their errors. */
import {
  between,
  finite,
  invalid,
  isArrayLike,
  knownKeys,
  nonNegative,
  positive,
  withinLimit,
} from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import { toCoefficient } from "../../formula/coefficient.js";
import type { Pointer, Scratch } from "../../wasm/scratch.js";
import {
  COORDINATES,
  gridOn,
  type Interval,
  intervalsOf,
  nodeCount,
  nodesOn,
  readDomain,
  readIntervals,
  readNodal,
  sampleProduct,
  type UniformGrid,
} from "../grid.js";
import { vertexOffset } from "./contours.js";
import { SineModes } from "./modes.js";
import type { BackwardHeatProblem, BackwardHeatSettings } from "./types.js";

/** δ and M. */
export interface Priors {
  readonly noise: number;
  readonly bound: number;
}

export interface Measurement {
  readonly modes: SineModes;
  readonly amplitudes: Pointer;
  /** Whether the data are a function, and not samples. */
  readonly continuous: boolean;
  readonly duration: number;
  /** The cut times the duration. */
  readonly cut: number;
  /** The noise includes the rounding of the data. */
  readonly priors: Priors | undefined;
}

const MOST_NODES = 2 ** 24;
/** The fewest and the most intervals that are chosen for each axis in one, two and three dimensions. */
const CHOSEN = [
  [1024, 2 ** 20],
  [128, 2048],
  [32, 128],
];
/** The intervals that are chosen for each half-wave of the finest mode kept. */
const PER_HALF_WAVE = 16;
/** The noise that rounding adds, relative to the data. */
const ROUNDING = 16 * Number.EPSILON;
/** e^{cut·T} must be a double. */
const HIGHEST_CUT = 600;

/** `last` is the last time asked for. */
export function readMeasurement(
  problem: BackwardHeatProblem,
  last: number,
  settings: BackwardHeatSettings,
  scratch: Scratch,
): Measurement {
  knownKeys("problem", problem, ["domain", "diffusivity", "data", "noise", "bound", "duration"]);
  const domain = readDomain("problem.domain", problem.domain, 3);
  const duration = positive("problem.duration, by default the last time,", problem.duration ?? last);
  if (last > duration) throw invalid("t", `at most problem.duration, ${duration}`, last);
  const spread = duration * positive("problem.diffusivity", problem.diffusivity ?? 1);
  between("problem.diffusivity times the duration", spread, 1e-300, 1e300);
  const chosenCut = readCut(settings, duration);
  const stated = readPriors(problem, chosenCut !== undefined);
  const cutOf = (priors: Priors | undefined): number =>
    chosenCut ?? Math.min(HIGHEST_CUT, priors ? Math.log(priors.bound) - Math.log(priors.noise) : 0);

  const { data } = problem;
  const likelyCut = chosenCut ?? Math.min(cutOf(stated), -2 * Math.log(ROUNDING));
  const counts =
    settings.intervals !== undefined
      ? readIntervals("settings.intervals", settings.intervals, domain.length)
      : isArrayLike(data)
        ? intervalsOf("problem.data", data, domain.length)
        : chooseIntervals(domain, Math.sqrt(Math.max(0, likelyCut) / spread));
  const grid = gridOn(domain, counts);
  withinLimit("the number of nodes", nodeCount(grid), MOST_NODES);
  const modes = new SineModes(grid, spread);
  const amplitudes = isArrayLike(data)
    ? modes.interiorOf(readNodal("problem.data", data, grid), scratch)
    : scratch.copyIn(sampleInterior(data, grid, settings.params));
  modes.analyse(amplitudes);
  const priors = stated && { ...stated, noise: stated.noise + ROUNDING * modes.norm(amplitudes) };
  return { modes, amplitudes, continuous: !isArrayLike(data), duration, cut: cutOf(priors), priors };
}

/** The cut that the settings fix, if they do, times the duration. */
function readCut(settings: BackwardHeatSettings, duration: number): number | undefined {
  const scaled = (name: string, cut: number): number =>
    between(name, cut, 0, HIGHEST_CUT / duration) * duration;
  if (settings.cut !== undefined) return scaled("settings.cut", settings.cut);
  if (settings.method !== "hyperbola" || settings.gamma === undefined) return undefined;
  const crossing = finite("settings.gamma", settings.gamma) - vertexOffset(settings, duration);
  return scaled("settings.gamma − settings.nu", crossing);
}

function readPriors({ noise, bound }: BackwardHeatProblem, optional: boolean): Priors | undefined {
  if (noise !== undefined) nonNegative("problem.noise", noise);
  if (bound !== undefined) positive("problem.bound", bound);
  if (noise !== undefined && bound !== undefined) return { noise, bound };
  if (optional) return undefined;
  throw new ArgumentError(
    "INVALID_ARGUMENT",
    "problem.noise and problem.bound are both needed, unless settings.cut is given: they decide which modes can be recovered",
  );
}

/** Powers of two that resolve waves up to this wavenumber. */
function chooseIntervals(domain: readonly Interval[], wavenumber: number): number[] {
  const [fewest, most] = CHOSEN[domain.length - 1];
  return domain.map(([low, high]) => {
    const wanted = (PER_HALF_WAVE * wavenumber * (high - low)) / Math.PI;
    return Math.min(most, Math.max(fewest, 2 ** Math.ceil(Math.log2(wanted))));
  });
}

function sampleInterior(data: unknown, grid: UniformGrid, params: unknown): Float64Array {
  const f = toCoefficient("problem.data", data, COORDINATES.slice(0, grid.length), params);
  return sampleProduct(
    f,
    grid.map((axis) => nodesOn(axis).subarray(1, -1)),
  );
}
