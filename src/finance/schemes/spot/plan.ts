/** What the schemes on finite differences in the spot share: the problem on a grid, and its way through `evolve`. */
import type { ParabolicRegion } from "../../../contour/parabola.js";
import type { Progress } from "../../../core/progress.js";
import { storedMatrix } from "../../../linalg/stored.js";
import { evolveRead } from "../../../pde/evolve.js";
import type { Evolution, EvolveSettings } from "../../../pde/evolve-types.js";
import type { Problem as EvolutionProblem } from "../../../pde/methods/task.js";
import { readProblem } from "../../../pde/problem.js";
import type { Scratch } from "../../../wasm/scratch.js";
import { asMerton } from "../../models.js";
import type { Problem } from "../../problem.js";
import type { Contract } from "../contract.js";
import { type Plan, unsupported } from "../scheme.js";
import type { SpotGridSettings } from "../types.js";
import { type Differenced, differenced } from "./differences.js";
import { initialValues, type SpotGrid, spotGridOf, spreadOf } from "./grid.js";
import { readGrid } from "./reading.js";

/** A contract on a grid, ready to be integrated. */
export interface GridTask extends Differenced {
  readonly contract: Contract;
  readonly grid: SpotGrid;
  readonly initial: Float64Array;
}

interface Integrator {
  /** The greatest fineness worth its time in the Heston model. */
  readonly finest: number;
  readonly advice: string;
  /** The unknowns at expiry. */
  integrate(task: GridTask, progress: Progress): Float64Array;
}

const ONE_FACTOR_FINEST = 64;
/** The share of the tolerance that goes to time integration. Gamma and theta need it small. */
const TIME_SHARE = 0.01;
const MOST_SUBSTEPS = 200;
/** Those of the tangents that stand for a parabola. */
const SLOPES = [0, 0.125, 0.5, 2];

export function gridTask(contract: Contract, settings: SpotGridSettings, fineness: number): GridTask {
  const grid = spotGridOf(contract, settings, fineness);
  const initial = initialValues(contract, grid, settings.smoothing ?? true);
  return { contract, grid, initial, ...differenced(contract, grid) };
}

export function planOf(
  { model }: Problem,
  settings: SpotGridSettings & { method: string },
  integrator: Integrator,
): Plan {
  if (model.name !== "heston" && asMerton(model).jumpRate > 0) {
    throw unsupported(settings.method, "jumps", '"chebyshev", "finite-elements", "compact" or "pde"');
  }
  const isHeston = model.name === "heston";
  const isFixed = settings.intervals !== undefined || (isHeston && settings.varianceIntervals !== undefined);
  return {
    extrapolates: settings.extrapolate ?? settings.intervals === undefined,
    finest: isFixed ? 1 : isHeston ? integrator.finest : ONE_FACTOR_FINEST,
    needsStrike: settings.maxSpot !== undefined,
    advice: `The grid may be too coarse, above all if the drift far exceeds the volatility: raise intervals, set extrapolate or widen the grid.${integrator.advice} The method "pde" chooses for itself.`,
    solve(contract, fineness, progress) {
      const task = gridTask(contract, settings, fineness);
      return { quotes: readGrid(contract, task.grid, task, integrator.integrate(task, progress)) };
    },
  };
}

/**
 * The unknowns at expiry, by a method of `evolve`. The price has a check of its own, so that of `evolve` is
 * left out, and the paper's parabola stands in for the far wider bound on the spectrum that the entries give.
 */
export function evolved(task: GridTask, settings: EvolveSettings, progress: Progress): Float64Array {
  const { rate, dividend, expiry, allowed } = task.contract;
  const terms = [
    { vector: task.forcing.stock, rate: -dividend },
    { vector: task.forcing.bond, rate: -rate },
  ].filter(({ vector }) => vector.some((entry) => entry !== 0));
  const forcing = terms.length > 0 ? terms : undefined;
  const problem = { matrix: storedMatrix(task.matrix), initial: task.initial, forcing };
  const { vertex, curvature } = regionOf(task);
  const enclosure = SLOPES.map((slope) => ({ slope, bound: vertex + slope ** 2 / (4 * curvature) }));
  const readInto = (end: number, scratch: Scratch): EvolutionProblem => {
    const read = readProblem(problem, end, undefined, scratch);
    return { ...read, system: { ...read.system, enclosure } };
  };
  const goal = { tolerance: 1e-13, absoluteTolerance: TIME_SHARE * Math.min(allowed, 1e-3) };
  const controls = { ...goal, check: false, maxSteps: MOST_SUBSTEPS, onProgress: progress };
  return (evolveRead(readInto, expiry, { ...settings, ...controls }) as Evolution).values;
}

/**
 * A parabola around the numerical range: theorem 3.1 of in 't Hout and Weideman for Black-Scholes, and for
 * Heston their rule from the top variance, with the vertex kept between 0 and about 2/t, since the error carries
 * e^{vertex·t}.
 */
export function regionOf({ contract, grid }: GridTask): ParabolicRegion {
  const { model, rate, dividend, expiry } = contract;
  const [carry, top] = [rate - dividend, grid.variances[grid.variances.length - 1]];
  const curvatureAt = (variance: number): number =>
    Math.max(variance / (2 * (carry - variance) ** 2), 1e-4 * expiry);
  if (model.name !== "heston") {
    return {
      vertex: Math.max(0, Math.min((3 * top) / 8 - carry / 2, 2 / expiry) - rate),
      curvature: curvatureAt(top),
    };
  }
  return {
    vertex: Math.min((3 * top) / 8, 2 / expiry),
    curvature: Math.min(1 / (2 * top), curvatureAt(spreadOf(contract) / expiry)),
  };
}
