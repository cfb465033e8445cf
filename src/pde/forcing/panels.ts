/**
 * A function of time as polynomial pieces, each as long as it can be.
 *
 * A piece interpolates at Chebyshev points, and is good if its last coefficients are negligible and it
 * also agrees with a survey of the whole interval, which catches pulses that fall between its points. Its
 * end is found by bisection, so it lands on a jump or a kink with no run of ever shorter pieces.
 */
import { firstAbove } from "../../core/search.js";
import { unevenTimes } from "../../core/spread.js";
import { chebyshevPoints } from "../../linalg/chebyshev.js";
import { chebyshevSum, shiftedChebyshev } from "../../linalg/chebyshev-series.js";
import { fillScattered } from "../../linalg/scatter.js";
import { addCombination, dot, maxNorm } from "../../linalg/vector.js";
import { fillDoubles, type Pointer, type Scratch, withScratch, writeDoubles } from "../../wasm/scratch.js";
import { hidesFeature } from "../narrow.js";
import type { Chain, Piece } from "../system.js";
import type { Signal } from "./forcing.js";

const DEGREE = 13;
/** The last two coefficients only judge the others. */
export const KEPT = DEGREE - 1;
/** A piece shorter than this share of the interval may misfit by more, since it acts only briefly. */
const BRIEF = 1e-3;
/** The rounding in a fit to samples so small that they have lost digits. */
const UNDERFLOW = 64 * Number.MIN_VALUE;
/** A survey that only just sees a pulse has probably missed others, so it is repeated with this many times the points. */
const DENSER = [8, 64];

/** An interpolant, whose coefficients are those last computed. */
interface Fit {
  readonly end: number;
  /** The maximum norm of each coefficient. */
  readonly sizes: number[];
  readonly misfit: number;
  readonly allowed: number;
  /** The part of `allowed` that is rounding, or error in the samples. */
  readonly noise: number;
  readonly sampleError: number;
}

/** The vectors of a fit. They are held only while a piece is sought, so that its integration can use the room. */
interface Workspace {
  readonly samples: Pointer[];
  readonly coefficients: Pointer[];
}

function vectors(count: number, length: number, scratch: Scratch): Pointer[] {
  return Array.from({ length: count }, () => scratch.doubles(length));
}

/** Fits a signal on (0, `end`), one piece after another. */
export class Panels {
  private readonly columns: Pointer[];
  private readonly weights: Pointer;
  /** Survey samples are kept as their products with this vector. */
  private readonly mixer: Pointer;
  private surveyTimes: Float64Array;
  private surveyValues: Float64Array;
  private largest = 0;
  private guess = Infinity;

  constructor(
    private readonly signal: Signal,
    doubles: number,
    private readonly end: number,
    scratch: Scratch,
    surveyTimes?: Float64Array,
  ) {
    const { channels } = signal;
    this.columns = vectors(KEPT + 1, doubles, scratch);
    this.weights = scratch.doubles(DEGREE + 1);
    this.mixer = scratch.doubles(channels);
    fillScattered(this.mixer, channels, 1);
    this.surveyTimes = surveyTimes ?? unevenTimes(signal.surveySize, end);
    this.surveyValues = this.survey(scratch);
    for (const factor of DENSER) {
      if (surveyTimes || !hidesFeature(this.surveyValues, 2)) break;
      this.surveyTimes = unevenTimes(factor * signal.surveySize, end);
      this.surveyValues = this.survey(scratch);
    }
  }

  private survey(scratch: Scratch): Float64Array {
    const { signal, surveyTimes } = this;
    const found = new Float64Array(surveyTimes.length);
    const sample = scratch.doubles(signal.channels);
    signal.sample(surveyTimes, (k, values) => {
      writeDoubles(sample, values);
      found[k] = this.mixed(sample);
      this.largest = Math.max(this.largest, maxNorm(sample, signal.channels));
    });
    scratch.release(sample);
    return found;
  }

  piece(start: number, limit: number, precision: number): Piece {
    return withScratch((scratch) => {
      const { channels } = this.signal;
      const work = {
        samples: vectors(DEGREE + 1, channels, scratch),
        coefficients: vectors(DEGREE + 1, channels, scratch),
      };
      const fit = this.longestFit(start, limit, precision, work);
      this.guess = fit.end - start;
      return this.toPiece(start, fit, work);
    });
  }

  private longestFit(start: number, limit: number, precision: number, work: Workspace): Fit {
    let [good, bad] = [start, Infinity];
    let fit = this.fit(
      start,
      Math.min(limit, start + Math.max(start === 0 ? Infinity : this.guess, 1e-14 * start)),
      precision,
      work,
    );
    for (;;) {
      if (fit.misfit <= fit.allowed) {
        good = fit.end;
        if (good === limit || fit.misfit > Math.max(fit.allowed / 30, fit.noise / 2)) break;
      } else bad = fit.end;
      if (bad < Infinity && bad - good <= Math.max(2 * Number.EPSILON * bad, 1e-60 * this.end)) {
        if (good > start && fit.end !== good) fit = this.fit(start, good, precision, work);
        break;
      }
      const next = bad < Infinity ? (good + bad) / 2 : Math.min(limit, start + 2 * (good - start));
      fit = this.fit(start, next, precision, work);
    }
    return fit;
  }

  private fit(start: number, end: number, precision: number, { samples, coefficients }: Workspace): Fit {
    const { signal } = this;
    const span = end - start;
    // The ends are sampled from just inside, so a jump there belongs to the neighbour.
    const inset = (t: number): number => Math.min(span / 256, Number.EPSILON * Math.max(4 * t, span));
    const times = chebyshevPoints(DEGREE, start, end);
    times[0] += inset(start);
    times[DEGREE] -= inset(end);
    const errors = new Float64Array(times.length);
    signal.sample(times, (k, values, error) => {
      writeDoubles(samples[k], values);
      errors[k] = error;
    });
    // Error that all the samples share must be borne; a shorter piece may escape the rest.
    errors.sort();
    const [sharedError, sampleError] = [errors[DEGREE >> 1], errors[DEGREE]];
    const sizes = coefficients.map((coefficient, k) => {
      const half = (j: number): number => (j % DEGREE === 0 ? 0.5 : 1);
      const weight = (j: number): number =>
        (2 / DEGREE) * half(k) * half(j) * Math.cos((Math.PI * ((k * (DEGREE - j)) % (2 * DEGREE))) / DEGREE);
      this.combine(
        coefficient,
        samples,
        samples.map((_, j) => weight(j)),
      );
      return maxNorm(coefficient, signal.channels);
    });
    const size = Math.max(...sizes);
    const change = Math.max(...sizes.slice(1));

    // Rounding of t itself moves a sample by ε·t times the slope.
    const noise = Number.EPSILON * (16 * size + (8 * change * end) / span) + 8 * sharedError + UNDERFLOW;
    const allowed = noise + precision * Math.max(size, this.largest * Math.max(1, (BRIEF * this.end) / span));
    let misfit = Math.max(sizes[DEGREE] + sizes[DEGREE - 1], sampleError / 4);
    if (misfit <= allowed) misfit = Math.max(misfit, this.surveyMisfit(start, end, allowed, coefficients));
    return { end, sizes, misfit, allowed, noise, sampleError };
  }

  /** The largest disagreement with the survey, if it is more than a good fit could show; or else 0. */
  private surveyMisfit(start: number, end: number, allowed: number, coefficients: Pointer[]): number {
    const { surveyTimes, surveyValues } = this;
    const first = firstAbove(surveyTimes, start);
    const places = surveyTimes
      .slice(first, firstAbove(surveyTimes, end))
      .map((t) => (2 * (t - start)) / (end - start) - 1);
    const series = coefficients.map((coefficient) => this.mixed(coefficient));
    let worst = 0;
    for (let k = 0; k < places.length; k++)
      worst = Math.max(worst, Math.abs(chebyshevSum(series, places[k]) - surveyValues[first + k]));
    return worst > 4 * Math.sqrt(this.signal.channels) * allowed ? worst : 0;
  }

  /** Drops what coefficients can be spared, and writes the rest in powers of (t − start)/span. */
  private toPiece(
    start: number,
    { end, sizes, misfit, allowed, sampleError }: Fit,
    { samples, coefficients }: Workspace,
  ): Piece {
    const { signal, columns } = this;
    const spare = Math.min(allowed, Math.max(4 * misfit, allowed / 100));
    let [count, dropped] = [KEPT, misfit];
    while (count > 1 && dropped + sizes[count - 1] <= spare) dropped += sizes[--count];
    const polynomials = shiftedChebyshev(count);
    for (let power = 0; power < count; power++) {
      this.combine(
        samples[0],
        coefficients,
        polynomials.map((polynomial) => polynomial[power] ?? 0),
      );
      signal.expand(samples[0], columns[power]);
    }
    const chain: Chain = {
      rate: { re: 0, im: 0 },
      origin: start,
      unit: end - start,
      columns: columns.slice(0, count),
    };
    // The place of a jump is known to a few units in the last digit only.
    const blur = sampleError + (8 * Number.EPSILON * end * sizes[0]) / (end - start);
    const from = blur > dropped ? 0 : count;
    const witness = sizes.indexOf(Math.max(...sizes.slice(from)), from);
    signal.expand(coefficients[witness], columns[KEPT]);
    const factor = sampleError === Infinity ? Infinity : sizes[witness] && (dropped + blur) / sizes[witness];
    return { end, chains: [chain], misfit: { vector: columns[KEPT], factor } };
  }

  private combine(out: Pointer, vectors: Pointer[], weights: number[]): void {
    const { channels } = this.signal;
    writeDoubles(this.weights, weights);
    fillDoubles(out, channels, 0);
    addCombination(out, vectors, weights.length, this.weights, 1, channels, "real");
  }

  private mixed(values: Pointer): number {
    return dot(this.mixer, values, this.signal.channels, "real").re;
  }
}
