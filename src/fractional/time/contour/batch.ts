/**
 * u at times of like scale. It is a sum of functions of B applied to a few vectors: the initial state and the shapes of
 * the loads. The functions are known at sample points of the spectrum, and rational ones take their place.
 */
import { type Progress, stageOf } from "../../../core/progress.js";
import { fillScattered } from "../../../linalg/scatter.js";
import { addProduct, copyOf, SmallMatrix, zeroMatrix } from "../../../linalg/small/matrix.js";
import { maxNorm, setMultiple } from "../../../linalg/vector.js";
import { type Pointer, type Scratch, viewDoubles } from "../../../wasm/scratch.js";
import { type Task, writeState } from "../task.js";
import { combine } from "./combine.js";
import { Octaves, TERMS } from "./octaves.js";
import { chooseTerms, expand } from "./rational.js";
import { addRelaxation, type Convolution } from "./responses.js";
import type { Shifted, Shifts } from "./shifts.js";

/** The random mixtures of all the functions, for which the terms are chosen. */
const MIXTURES = 4;
/** ‖f(B)·w‖∞ ≤ max|f|·‖w‖₂, and for the f that a fit leaves over, no more than this times max|f|·‖w‖∞ is seen. */
const SPREAD = 16;
/** The responses are not known more closely than this share of their size. */
const NOISE = 2e-15;

/** What all the batches share. */
export interface Setup {
  readonly task: Task;
  readonly shifts: Shifts;
  readonly points: Float64Array;
  /** In the coordinates of the solves: the initial state unless it is zero, then the shapes of each load. */
  readonly vectors: SmallMatrix;
  readonly relaxes: boolean;
  readonly convolutions: readonly { readonly convolution: Convolution; readonly columns: number }[];
  readonly precision: number;
  /** For each time, the size of the terms of u, to which the noise in the responses is relative. */
  readonly reaches: readonly number[];
}

export interface Batch {
  /** The indices of its times, from `first` up to `last`. */
  readonly first: number;
  readonly last: number;
  /** The least pole: about the eigenvalue above which the modes have settled by these times. */
  readonly pole: number;
}

/** Writes the states of a batch, and returns their errors but for that of the loads' fit. */
export function solveBatch(setup: Setup, batch: Batch, progress: Progress, scratch: Scratch): Float64Array {
  const { task, shifts, points } = setup;
  const count = batch.last - batch.first;
  const solverAt = solversOf(setup, scratch);
  const { vectors, norms } = smoothed(setup, solverAt(batch.pole), batch.pole, scratch);
  const functions = responsesOf(setup, batch, stageOf(progress, 0, 0.3), scratch);
  const sizes = columnSizes(functions, norms);
  const scales = sizes.map((size, k) =>
    Math.max(size, (NOISE / setup.precision) * setup.reaches[batch.first + k]),
  );
  const typical = mixturesOf(functions, norms, scales, scratch);
  const precision = Math.max(setup.precision, NOISE * maxNorm(typical.pointer, typical.doubles));
  const chains = Math.min(count, vectors.columns);
  const terms = chooseTerms({ points, typical, precision, firstPole: batch.pole, chains }, shifts);
  const coefficients = expand(functions, terms, scratch);
  const sums = combine(
    { points, terms, vectors, coefficients, solverAt },
    stageOf(progress, 0.3, 1),
    scratch,
  );
  for (let k = 0; k < count; k++) {
    shifts.leave(sums.at(0, k));
    writeState(task.stencil, sums.at(0, k), task.states[batch.first + k]);
  }
  const { rounding } = solverAt(batch.pole);
  return columnSizes(functions, norms).map((missed, k) => SPREAD * missed + rounding * sizes[k]);
}

/** Factors each pole when it is first needed, and counts the solves. */
function solversOf({ task: { work }, shifts }: Setup, scratch: Scratch): (pole: number) => Shifted {
  const solvers = new Map<number, Shifted>();
  return (pole) => {
    const shifted = solvers.get(pole) ?? shifts.factor(pole, scratch);
    solvers.set(pole, shifted);
    const solve = (x: Pointer): void => {
      work.solves++;
      work.iterations++;
      shifted.solve(x);
    };
    return { ...shifted, solve };
  };
}

/**
 * The vectors times σ·(B + σ·I)⁻¹, and their sizes. The responses fall like 1/λ, and this takes that out of them: an
 * even fit then suits rough vectors too, such as those of boundary values.
 */
function smoothed(
  setup: Setup,
  { solve }: Shifted,
  pole: number,
  scratch: Scratch,
): { vectors: SmallMatrix; norms: Float64Array } {
  const vectors = copyOf(setup.vectors, "real", scratch);
  const { rows, columns } = vectors;
  const nodal = scratch.doubles(rows);
  const norms = new Float64Array(columns).map((_, c) => {
    const vector = vectors.at(0, c);
    setMultiple(vector, vector, rows, pole, 0, "real");
    solve(vector);
    setMultiple(nodal, vector, rows, 1, 0, "real");
    setup.shifts.leave(nodal);
    return maxNorm(nodal, rows);
  });
  return { vectors, norms };
}

/** The responses times 1 + λ/σ, with a row for each sample point and a column for each time and vector. */
function responsesOf(
  setup: Setup,
  { first, last, pole }: Batch,
  progress: Progress,
  scratch: Scratch,
): SmallMatrix {
  const { task, points, vectors, relaxes, convolutions } = setup;
  const octaves = new Octaves(task.order, points, scratch);
  const functions = zeroMatrix(points.length, vectors.columns * (last - first), "real", scratch);
  const terms = zeroMatrix(TERMS, 1, "real", scratch);
  let column = 0;
  const next = (columns: number): SmallMatrix => {
    column += columns;
    return new SmallMatrix(points.length, columns, "real", functions.at(0, column - columns));
  };
  for (let k = first; k < last; k++) {
    if (relaxes) addRelaxation(next(1), octaves, task.times[k], terms);
    for (const { convolution, columns } of convolutions)
      convolution.addTo(next(columns), octaves, task.times[k]);
    progress((k + 1 - first) / (last - first));
  }
  const weights = points.map((point) => 1 + point / pole);
  const entries = viewDoubles(functions.pointer, functions.doubles);
  for (let at = 0; at < entries.length; at += points.length) {
    for (let i = 0; i < points.length; i++) entries[at + i] *= weights[i];
  }
  return functions;
}

/** For each time, the sum over the vectors of the size of the vector times that of its function. */
function columnSizes(functions: SmallMatrix, norms: Float64Array): Float64Array {
  return new Float64Array(functions.columns / norms.length).map((_, k) =>
    norms.reduce(
      (sum, norm, c) => sum + norm * maxNorm(functions.at(0, k * norms.length + c), functions.rows),
      0,
    ),
  );
}

/** Mixtures in which each function counts by its share of the size at its time. */
function mixturesOf(
  functions: SmallMatrix,
  norms: Float64Array,
  sizes: Float64Array,
  scratch: Scratch,
): SmallMatrix {
  const weights = zeroMatrix(functions.columns, MIXTURES, "real", scratch);
  fillScattered(weights.pointer, weights.doubles, 1);
  const entries = viewDoubles(weights.pointer, weights.doubles);
  for (let at = 0; at < entries.length; at++) {
    const column = at % functions.columns;
    const size = sizes[Math.floor(column / norms.length)];
    entries[at] *= Math.min(1e300, size > 0 ? norms[column % norms.length] / size : 0);
  }
  const mixtures = zeroMatrix(functions.rows, MIXTURES, "real", scratch);
  addProduct(mixtures, functions, weights);
  return mixtures;
}
