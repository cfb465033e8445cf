/**
 * The default method. It takes no steps in time:
 *
 * 1. Each load becomes a few shapes in space times piecewise polynomials in time (history.ts).
 * 2. With a number λ in the place of B, contour inversion gives the solution at any time (octaves.ts, responses.ts).
 * 3. A rational function of λ that agrees with it all over the spectrum is applied to B (rational.ts, combine.ts).
 */
import { largestOf } from "../../../core/arrays.js";
import { type Progress, stageOf } from "../../../core/progress.js";
import { brief } from "../../../core/result.js";
import { type SmallMatrix, zeroMatrix } from "../../../linalg/small/matrix.js";
import { allowedError } from "../../../pde/system.js";
import { readDoubles, type Scratch, withScratch, writeDoubles } from "../../../wasm/scratch.js";
import type { Task, Verdict } from "../task.js";
import { type Batch, type Setup, solveBatch } from "./batch.js";
import { effectOf, responseTo } from "./effects.js";
import { type Demand, type History, historyOf } from "./history.js";
import { samplePoints } from "./rational.js";
import { Convolution } from "./responses.js";
import { type Shifts, shiftsOf } from "./shifts.js";
import { type Spectrum, spectrumOf } from "./spectrum.js";

/** The fits aim at this share of the tolerance, since u may be much smaller than its terms. */
const MARGIN = 1e-4;
/** What a solve leaves is relative to u itself more than to its terms, so it may be this larger share. */
const SOLVE_MARGIN = 1e-2;
const FINEST = 1e-15;
/** The times that a second attempt singles out, since each costs a survey of the loads. */
const MOST_DELICATE = 64;
/** The contours leave this share of the size of the terms. */
const ROUNDING = 1e-14;
/** Where u has decayed or cancelled, an error of this share of its terms is allowed. */
const FLOOR = 1e-11;
/** The least pole of a batch lies this far above its slowest rate, and its rates are within `RANGE` of each other. */
const POLE = 4;
const RANGE = 1e3;
/** The most doubles in the responses of a batch, and in its states. */
const BATCH_DOUBLES = 2 ** 25;

/** What is known of u at one time. */
interface Estimate {
  readonly error: number;
  readonly reach: number;
  readonly size: number;
  /** The load whose fit is the larger part of the error, if one is. */
  readonly culprit: string | undefined;
  /** Whether a load had too many pieces for the precision, so that asking for more is of no use. */
  readonly exhausted: boolean;
}

export interface ContourVerdict extends Verdict {
  /** The error that is allowed at each time. */
  readonly allowed: Float64Array;
}

export function solveByContour(task: Task): ContourVerdict {
  const { goal } = task;
  const meetsGoal = ({ error, size }: Estimate): boolean => error <= allowedError(goal, size);
  const aim = Math.min(1e-2, goal.relative || 1e-8);
  const precision = Math.max(FINEST, MARGIN * aim);
  const estimates = withScratch((scratch) => {
    const [shifts, spectrum] = [
      shiftsOf(task.stencil, SOLVE_MARGIN * aim, scratch),
      spectrumOf(task.stencil),
    ];
    const attempt = (tried: number, delicate: number[], progress: Progress): Estimate[] =>
      withScratch((work) =>
        solveTo(tried, { ...task, progress, delicate: new Set(delicate) }, shifts, spectrum, work),
      );
    const first = attempt(precision, [], stageOf(task.progress, 0, 0.9));
    const missed = task.times.filter((_, k) => !meetsGoal(first[k]));
    if (missed.length === 0 || first.some(({ exhausted }) => exhausted)) return first;
    const stride = Math.ceil(missed.length / MOST_DELICATE);
    const delicate = missed.reverse().filter((_, k) => k % stride === 0);
    return attempt(FINEST, delicate, stageOf(task.progress, 0.9, 1));
  });
  const floor = Math.min(FLOOR, goal.relative / 100);
  const allowed = Float64Array.from(estimates, ({ size, reach }) =>
    Math.max(allowedError(goal, size), floor * reach),
  );
  const errors = Float64Array.from(estimates, ({ error, size }) =>
    error + size < Infinity ? error : Infinity,
  );
  const failed = errors.findIndex((error, k) => !(error <= allowed[k] && error < Infinity));
  const warnings = failed < 0 ? [] : [warningOf(estimates[failed], task.times[failed], allowed[failed])];
  return { errors, allowed, converged: failed < 0, warnings };
}

export function overflowAt(t: number): string {
  return `The solution overflows at t = ${brief(t)}. Rescale the problem.`;
}

function warningOf({ error, size, culprit }: Estimate, t: number, allowed: number): string {
  if (!(error + size < Infinity)) return overflowAt(t);
  const cause = culprit
    ? `${culprit} could not be followed more closely in time: it is noisy, changes too often, or jumps just before. Smooth it, ask for other times, or raise tolerance.`
    : "Rounding allows no less on this grid. Raise tolerance or absoluteTolerance, or lower intervals.";
  return `The error at t = ${brief(t)} is about ${brief(error)}, and ${brief(allowed)} is allowed. ${cause}`;
}

function solveTo(
  precision: number,
  task: Task & Pick<Demand, "delicate">,
  shifts: Shifts,
  spectrum: Spectrum,
  scratch: Scratch,
): Estimate[] {
  const { order, times, loads, progress } = task;
  const initialSize = largestOf(task.initial);
  const remainder = (t: number): number => initialSize / (1 + spectrum.least * t ** order);
  const sampling = loads.every(({ steady }) => steady) ? 0 : 0.5;
  const histories = loads.map((load, k) => {
    const stage = stageOf(progress, (sampling * k) / loads.length, (sampling * (k + 1)) / loads.length);
    const leastScale = (t: number): number =>
      task.delicate.size > 0 ? 0 : remainder(t) / responseTo(load, order, spectrum.least, t);
    return historyOf(load, { ...task, leastScale, progress: stage }, precision, scratch);
  });
  const effects = times.map((t) => histories.map((history) => effectOf(history, order, spectrum.least, t)));
  const reaches = times.map((t, k) => effects[k].reduce((sum, { reach }) => sum + reach, remainder(t)));
  const setup: Setup = {
    ...{ task, shifts, precision, reaches },
    points: samplePoints(spectrum),
    vectors: vectorsOf(task, initialSize > 0, histories, shifts, scratch),
    relaxes: initialSize > 0,
    convolutions: histories
      .filter(({ shapes }) => shapes.length > 0)
      .map((history) => ({ convolution: new Convolution(history, scratch), columns: history.shapes.length })),
  };
  const errors = new Float64Array(times.length);
  const share = (k: number): number => sampling + ((1 - sampling) * k) / times.length;
  for (const batch of batchesOf(setup, spectrum)) {
    const stage = stageOf(progress, share(batch.first), share(batch.last));
    withScratch((work) => errors.set(solveBatch(setup, batch, stage, work), batch.first));
  }
  const exhausted = histories.some((history) => history.exhausted);
  return reaches.map((reach, k) => {
    const error = effects[k].reduce((sum, effect) => sum + effect.error, errors[k] + ROUNDING * reach);
    const culprit = loads.find((_, j) => effects[k][j].error > error / 2)?.name;
    return { error, reach, size: largestOf(task.states[k]), culprit, exhausted };
  });
}

function vectorsOf(
  { stencil, initial }: Task,
  relaxes: boolean,
  histories: readonly History[],
  shifts: Shifts,
  scratch: Scratch,
): SmallMatrix {
  const count = histories.reduce((sum, { shapes }) => sum + shapes.length, Number(relaxes));
  const vectors = zeroMatrix(stencil.size, count, "real", scratch);
  let column = 0;
  if (relaxes) writeDoubles(vectors.at(0, column++), initial);
  for (const { load, shapes } of histories) {
    for (const shape of shapes)
      load.addTo(vectors.at(0, column++), readDoubles(shape, load.points[0].length));
  }
  for (let c = 0; c < count; c++) shifts.enter(vectors.at(0, c));
  return vectors;
}

/** From the last time to the first. At time t, the modes with λ above the rate t^(−α) have settled. */
function batchesOf({ task, points, vectors }: Setup, { least, greatest }: Spectrum): Batch[] {
  const rateAt = (k: number): number => Math.min(greatest, least + task.times[k] ** -task.order);
  const most = Math.max(
    1,
    Math.floor(BATCH_DOUBLES / Math.max(vectors.rows, points.length * vectors.columns)),
  );
  const batches: Batch[] = [];
  for (let last = vectors.columns > 0 ? task.times.length : 0; last > 0; last = batches[0].first) {
    let first = last - 1;
    while (first > 0 && last - first < most && rateAt(first - 1) <= RANGE * rateAt(last - 1)) first--;
    batches.unshift({ first, last, pole: POLE * rateAt(last - 1) });
  }
  return batches;
}
