/**
 * Where to look for what a function does in time. Every node at every time would cost far more than the
 * solve, so all the nodes are looked at a few times, and a few nodes at each of many times.
 */
import { largestOf } from "../../../core/arrays.js";
import { GOLDEN, PLASTIC, unevenTimes } from "../../../core/spread.js";
import type { Coefficient } from "../../../formula/coefficient.js";
import { maxNorm } from "../../../linalg/vector.js";
import { withScratch } from "../../../wasm/scratch.js";
import type { Task } from "../model.js";

export interface Survey {
  /** The times at which to look at every node. */
  readonly sweeps: readonly number[];
  /** The number of equal parts of the whole interval, each of which holds one of the `times`. */
  readonly parts: number;
  /** Ascending. */
  readonly times: Float64Array;
  /** Point k is the node `entries[k]` at the time of index ⌊k/perTime⌋. */
  readonly perTime: number;
  readonly entries: Int32Array;
  /** The values of a function at the points. */
  sample(f: Coefficient): Float64Array;
}

const SWEEP_SHARES = [1, 1e-9, 0.618, 0.2361, 0.8541, 0.4721, 0.0902];
/** A brief pulse does little, so a loose tolerance needs fewer times. */
const LOOSE = 1e-4;
const [FEW_PARTS, MANY_PARTS] = [512, 2048];
/** One node in so many is looked at each time, within these bounds. */
const THINNING = 64;
const [FEWEST_NODES, MOST_NODES] = [2, 128];
/** An output this many times earlier than the last one surveyed gets a survey of its own, of so many times. */
const EARLY = 32;
const EARLY_PARTS = 128;

export function surveyOf(task: Task): Survey {
  const { size, goal, sampler } = task;
  const parts = goal.relative >= LOOSE ? FEW_PARTS : MANY_PARTS;
  const times = timesToSurvey(task.times, parts);
  const perTime = Math.max(FEWEST_NODES, Math.min(MOST_NODES, Math.ceil(size / THINNING)));
  const entries = scatter(task, perTime * times.length);
  const coordinates = [...sampler.unknowns.coordinatesOf(entries), repeated(times, perTime)];
  const sample = (f: Coefficient): Float64Array => f.sample(...coordinates);
  return { sweeps: sweepsOf(task), parts, times, perTime, entries, sample };
}

/** The largest |source| that a survey meets. */
export function strongestSource(task: Task): number {
  const survey = surveyOf(task);
  return withScratch((scratch) => {
    const vector = scratch.doubles(task.size);
    return survey.sweeps.reduce(
      (strongest, t) => {
        task.sampler.writeSource(t, vector);
        return Math.max(strongest, maxNorm(vector, task.size));
      },
      largestOf(survey.sample(task.model.source)),
    );
  });
}

/** The last output time, and those that are much earlier, descending. */
function horizonsOf(times: readonly number[]): number[] {
  const horizons = [times[times.length - 1]];
  for (let k = times.length - 2; k >= 0; k--) {
    if (EARLY * times[k] <= horizons[horizons.length - 1]) horizons.push(times[k]);
  }
  return horizons;
}

/** A time in each of so many `parts` of the way to the last output, and more before those that are much earlier. */
export function timesToSurvey(outputs: readonly number[], parts: number): Float64Array {
  const [end, ...early] = horizonsOf(outputs);
  const times = new Float64Array(parts + EARLY_PARTS * early.length);
  times.set(unevenTimes(parts, end));
  for (const [k, horizon] of early.entries())
    times.set(unevenTimes(EARLY_PARTS, horizon), parts + EARLY_PARTS * k);
  return early.length > 0 ? times.sort() : times;
}

function repeated(values: Float64Array, count: number): Float64Array {
  const copies = new Float64Array(count * values.length);
  for (let k = 0; k < values.length; k++) for (let j = 0; j < count; j++) copies[k * count + j] = values[k];
  return copies;
}

/** A breakpoint is a jump or lies in a pulse, so a look on either side of it sees what it marks. */
function sweepsOf({ times, breakpoints }: Task): number[] {
  const end = times[times.length - 1];
  const marks = breakpoints
    .filter((t) => t > 0 && t < end)
    .flatMap((t) => [t * (1 - 1e-12), t * (1 + 1e-12)]);
  return [...SWEEP_SHARES.map((share) => share * end), ...marks.filter((t) => t < end)];
}

/** `count` entries whose nodes are inside the domain, evenly spread in any stretch of the list. */
function scatter({ grid, sampler }: Task, count: number): Int32Array {
  const [across, up = 0] = grid.length === 1 ? [GOLDEN] : PLASTIC;
  const [width, height = 1] = grid.map(({ intervals }) => intervals - 1);
  const index = (turns: number, length: number): number => Math.floor((turns - Math.floor(turns)) * length);
  const entries = new Int32Array(count);
  for (let k = 0, found = 0; found < count; k++) {
    entries[found] = index(k * across, width) + width * index(k * up, height);
    if (sampler.unknowns.has(entries[found])) found++;
  }
  return entries;
}
