/** The arguments of `invertGrid`, checked. */
import {
  between,
  finite,
  finiteArray,
  flag,
  integer,
  invalid,
  knownKeys,
  nonNegative,
  oneOf,
  optional,
  positive,
  withinLimit,
} from "../../core/checks.js";
import type { ProgressSettings } from "../../core/progress.js";
import type { StrictSetting } from "../../core/result.js";
import type { Params } from "../../formula/input.js";
import { ALGORITHMS, type Algorithm, type Scheme } from "./algorithms.js";
import { dampingOf, oversamplingOf, type QuadratureSettings } from "./method.js";
import { readNodes } from "./rule.js";
import { windowFor } from "./window.js";

/** Equally spaced times: 0, step, …, (count − 1)·step, unless a setting says otherwise. */
export interface TimeGrid {
  /** Δ: the spacing. */
  step: number;
  /** M: the number of times. */
  count: number;
}

/** The settings that grids in one and in two variables share. */
export interface SharedGridSettings
  extends Omit<QuadratureSettings, "jumps">,
    StrictSetting,
    ProgressSettings {
  /** The error allowed, relative to the result's `scale`. Default 1e-8. */
  tolerance?: number | undefined;
  /** The values of a formula's named parameters. */
  params?: Params | undefined;
  /** Default true. With false there is one computation only, `error` is `Infinity` and `converged` is false. */
  check?: boolean | undefined;
}

/** The settings of `invertGrid`. None is needed. */
export interface GridSettings extends SharedGridSettings, QuadratureSettings {
  /**
   * Default "complex". It, "cosine" and "frequency-dependent" need a smooth f. "filter" and "robust" need f
   * to be smooth only within a step of each time; their times run from step to count·step.
   */
  algorithm?: "complex" | "cosine" | "frequency-dependent" | "robust" | "filter" | undefined;
  /** The largest real part of a singularity of F. Default: what the check finds, or 0 without it. */
  abscissa?: number | undefined;
  /** Whether F is a two-sided transform. The times then run from −count·step, and there are twice as many. */
  twoSided?: boolean | undefined;
  /** Whether f is complex. Default false. */
  complex?: boolean | undefined;
  /** The length of the array that a callback returns, if f is a vector. */
  components?: number | undefined;
  /** Times, at most 4, at which f is not smooth. If 0 is one, the grid moves to (k + ½)·step. */
  singularities?: ArrayLike<number> | undefined;
  /** q: the window has a zero of order 2q at each singularity. Default 6; at 0 it is 3, or 2 with "cosine". */
  windowPower?: number | undefined;
  /** p: the periods in one step of the window for a singularity after 0. Default 1. */
  windowFrequency?: number | undefined;
  /** σ: the standard deviation, in steps, of the window of "robust" and "filter". Default 1/(6√2). */
  windowWidth?: number | undefined;
  /** L: the periods of that window's spectrum that are kept. Default 12, or more for a narrower window. */
  windowPeriods?: number | undefined;
}

export const SHARED_KEYS: readonly string[] = [
  "tolerance",
  "params",
  "check",
  "strict",
  "onProgress",
  "signal",
  "algorithm",
  "abscissa",
  "nodes",
  "oversampling",
  "damping",
];

/** The settings that only some algorithms understand. */
const SPECIAL: Readonly<Partial<Record<keyof GridSettings, readonly Algorithm[]>>> = {
  jumps: ["complex", "cosine"],
  twoSided: ["complex"],
  singularities: ["complex", "cosine"],
  windowPower: ["complex", "cosine"],
  windowFrequency: ["complex", "cosine"],
  windowWidth: ["robust", "filter"],
  windowPeriods: ["robust", "filter"],
};

const MOST_FFT_POINTS = 2 ** 22;

export function checkGridKeys(settings: GridSettings): void {
  knownKeys("settings", settings, [...SHARED_KEYS, "complex", "components", ...Object.keys(SPECIAL)]);
}

function readAlgorithm(settings: GridSettings): Algorithm {
  const algorithm = oneOf("settings.algorithm", settings.algorithm ?? "complex", ALGORITHMS);
  for (const [key, takers] of Object.entries(SPECIAL)) {
    const value = settings[key as keyof GridSettings] ?? false;
    if (value !== false && !takers.includes(algorithm)) {
      throw invalid(`settings.${key}`, `left out with the algorithm "${algorithm}"`, value);
    }
  }
  return algorithm;
}

function readSingularities({ singularities = [], jumps, twoSided }: GridSettings): number[] {
  const name = "settings.singularities";
  const count = withinLimit(`the length of ${name}`, finiteArray(name, singularities).length, 4);
  if (count > 0 && (jumps || twoSided)) throw invalid(name, "left out with jumps or twoSided", singularities);
  return Array.from(singularities, (t, k) => nonNegative(`${name}[${k}]`, t));
}

/** The scheme, with `abscissa` as the line's only shift so far. */
export function readScheme(grid: TimeGrid, settings: GridSettings): Scheme {
  knownKeys("the grid", grid, ["step", "count"]);
  const count = integer("the grid's count", grid.count, 1);
  finite("the grid's last time", count * positive("the grid's step", grid.step));
  const algorithm = readAlgorithm(settings);
  const isLocal = algorithm === "robust" || algorithm === "filter";
  const isTwoSided = flag("settings.twoSided", settings.twoSided, false);
  const singularities = readSingularities(settings);
  const stride = singularities.includes(0) ? 2 : 1;
  const step = grid.step / stride;
  const steps = isLocal ? count + 1 : stride * count;
  const length = withinLimit("the length of the FFT", oversamplingOf(settings) * steps, MOST_FFT_POINTS);
  const damping = dampingOf(settings);
  const total = isTwoSided
    ? 0
    : algorithm === "filter"
      ? (settings.damping ?? Math.min(damping, 36))
      : damping;
  const width = between("settings.windowWidth", settings.windowWidth ?? Math.SQRT1_2 / 6, 0.01, 1);
  const frequency = integer("settings.windowFrequency", settings.windowFrequency ?? 1, 1, 16);
  const power = optional("windowPower", settings.windowPower, (name, q) => integer(name, q, 1, 16));
  const hasInner = singularities.some((t) => t > 0);
  return {
    algorithm,
    step,
    length,
    damping: total / length + step * finite("settings.abscissa", settings.abscissa ?? 0),
    jumps: flag("settings.jumps", settings.jumps, false),
    first: isTwoSided ? -count : Number(isLocal || stride === 2),
    stride,
    count: isTwoSided ? 2 * count : count,
    nodes: readNodes(settings.nodes ?? (hasInner ? 64 : algorithm === "robust" ? 48 : 16 * stride)),
    window: windowFor(singularities, step, frequency, [
      power ?? (algorithm === "cosine" ? 2 : 3),
      power ?? 6,
    ]),
    width,
    periods: integer("settings.windowPeriods", settings.windowPeriods ?? Math.ceil(1.41 / width), 1, 256),
  };
}
