/** The public Fourier transforms and the checks on their arguments. */
import { arrayOfLength, integer, invalid, isArrayLike, knownKeys, withinLimit } from "../../core/checks.js";
import { complexFft, complexFft2 } from "./complex.js";
import type { Direction } from "./plan.js";
import { inverseRealFft, inverseRealFft2, realFft, realFft2, spectrumLength } from "./real.js";
import { requireFinite, throughMemory } from "./transfer.js";

/** The most points in one call, over all the signals of a batch. */
const MOST_POINTS = 2 ** 24;

/** What a one-dimensional transform takes in place of a bare `out`. */
export interface FftSettings {
  /** The number of signals, of equal length, that lie one after another in the input. Default 1. */
  batch?: number;
  /** The array to write the result to. It may be, or overlap, the input. Default a new array. */
  out?: Float64Array;
}

/**
 * The discrete Fourier transform Xₖ = Σ xⱼ·exp(−2πi·jk/n), unscaled, of any length n in O(n log n).
 *
 * @param interleaved The complex signal as re, im, re, im, …
 * @param out The array for the result, which may be the input; or settings, for a batch.
 * @example
 * fft([1, 0, 2, 0]); // [3, 0, -1, 0]
 */
export function fft(interleaved: ArrayLike<number>, out?: Float64Array | FftSettings): Float64Array {
  return transformSignals(interleaved, out, "forward");
}

/** The inverse of {@link fft}: xⱼ = Σ Xₖ·exp(2πi·jk/n) / n. */
export function ifft(interleaved: ArrayLike<number>, out?: Float64Array | FftSettings): Float64Array {
  return transformSignals(interleaved, out, "inverse");
}

/** Terms 0 to ⌊n/2⌋, interleaved, of the transform of n real numbers. The others are their conjugates. */
export function rfft(signal: ArrayLike<number>, out?: Float64Array | FftSettings): Float64Array {
  const { batch, target } = readSettings(out);
  const length = pointsPerSignal("signal", signal, 1, batch);
  return throughMemory("signal", signal, target, 2 * spectrumLength(length) * batch, (from, to) =>
    realFft(from, to, length, batch),
  );
}

/**
 * The inverse of {@link rfft}: the `length` real numbers that have this spectrum of ⌊length/2⌋ + 1 terms.
 * It ignores the imaginary parts of term 0 and, for an even length, of the last term.
 */
export function irfft(
  spectrum: ArrayLike<number>,
  length: number,
  out?: Float64Array | FftSettings,
): Float64Array {
  const { batch, target } = readSettings(out);
  withinLimit("the number of points", integer("length", length, 1) * batch, MOST_POINTS);
  arrayOfLength("spectrum", spectrum, 2 * spectrumLength(length) * batch);
  return throughMemory("spectrum", spectrum, target, length * batch, (from, to) => {
    requireFinite("spectrum", spectrum, from, spectrum.length);
    inverseRealFft(from, to, length, batch);
  });
}

/** The 2-D transform of a complex grid, x fastest, whose `shape` is [width, height]. `out` may be the input. */
export function fft2(
  interleaved: ArrayLike<number>,
  shape: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  return transformGrid(interleaved, shape, out, "forward");
}

/** The inverse of {@link fft2}. It divides by width·height. */
export function ifft2(
  interleaved: ArrayLike<number>,
  shape: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  return transformGrid(interleaved, shape, out, "inverse");
}

/** The 2-D transform of a real grid of `shape` [width, height]: `height` rows of ⌊width/2⌋ + 1 complex terms. */
export function rfft2(grid: ArrayLike<number>, shape: ArrayLike<number>, out?: Float64Array): Float64Array {
  const [width, height] = readShape(shape);
  arrayOfLength("grid", grid, width * height);
  return throughMemory("grid", grid, out, 2 * spectrumLength(width) * height, (from, to) =>
    realFft2(from, to, width, height),
  );
}

/** The inverse of {@link rfft2}. `shape` is that of the real grid. */
export function irfft2(
  spectrum: ArrayLike<number>,
  shape: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  const [width, height] = readShape(shape);
  arrayOfLength("spectrum", spectrum, 2 * spectrumLength(width) * height);
  return throughMemory("spectrum", spectrum, out, width * height, (from, to) => {
    requireFinite("spectrum", spectrum, from, spectrum.length);
    inverseRealFft2(from, to, width, height);
  });
}

function transformSignals(input: ArrayLike<number>, out: unknown, direction: Direction): Float64Array {
  const { batch, target } = readSettings(out);
  const length = pointsPerSignal("interleaved", input, 2, batch);
  return throughMemory("interleaved", input, target, input.length, (from, to) =>
    complexFft(from, to, length, direction, batch),
  );
}

function transformGrid(
  input: ArrayLike<number>,
  shape: unknown,
  out: unknown,
  direction: Direction,
): Float64Array {
  const [width, height] = readShape(shape);
  arrayOfLength("interleaved", input, 2 * width * height);
  return throughMemory("interleaved", input, out, input.length, (from, to) =>
    complexFft2(from, to, width, height, direction),
  );
}

function readSettings(out: unknown): { batch: number; target: unknown } {
  if (typeof out !== "object" || out === null || isArrayLike(out)) return { batch: 1, target: out };
  const settings = knownKeys("settings", out as FftSettings, ["batch", "out"]);
  return {
    batch: settings.batch === undefined ? 1 : integer("settings.batch", settings.batch, 1),
    target: settings.out,
  };
}

function readShape(shape: unknown): [width: number, height: number] {
  const sizes = arrayOfLength("shape", shape, 2);
  const width = integer("shape[0]", sizes[0], 1);
  const height = integer("shape[1]", sizes[1], 1);
  withinLimit("the number of points", width * height, MOST_POINTS);
  return [width, height];
}

function pointsPerSignal(name: string, input: unknown, doublesPerPoint: number, batch: number): number {
  const points = arrayOfLength(name, input).length / doublesPerPoint;
  if (points < 1 || points % batch !== 0) {
    const entries = doublesPerPoint === 2 ? "pairs re, im" : "numbers";
    const allowed = batch === 1 ? `one or more ${entries}` : `${batch} equally long signals of ${entries}`;
    throw invalid(name, `an array of ${allowed}`, input, "SIZE_MISMATCH");
  }
  return withinLimit("the number of points", points, MOST_POINTS) / batch;
}
