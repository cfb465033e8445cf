/**
 * The Fourier series f(t) ≈ (e^{γt}/T)·Re Σ aₖzᵏ for 0 < t < 2T, with aₖ = F(γ + iπk/T), a₀ halved, and
 * z = e^{iπt/T}. One set of samples serves many times. Aliasing adds Σ e^{−2γkT}·f(2kT + t), however the series
 * is summed; the methods that build on this file differ only in that.
 *
 * @see de Hoog, Knight and Stokes, "An improved method for numerical inversion of Laplace transforms" (1982).
 */
import { between, finite, integer, invalid, positive, withinLimit } from "../../core/checks.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, readDoubles, type Scratch, withScratch } from "../../wasm/scratch.js";
import { LineSamples } from "./line-samples.js";
import type { Guess, Solver, Subject } from "./method.js";
import { abscissaOf, frequencyOf, type LineSettings, MOST_NODES } from "./settings.js";
import { unscale } from "./unit-rule.js";

/** The settings of the methods that sum one Fourier series for many times. */
export interface SeriesSettings extends LineSettings {
  /** M: the series has 2M + 1 terms after its head. Default 20 for one time, 40 for several, 500 for "fourier". */
  order?: number | undefined;
  /** T: one series then serves every time up to 2T. By default each decade of times has its own. */
  halfPeriod?: number | undefined;
  /** The aliasing error relative to f, which places the line. Default 1e-13 for one time, 1e-12 for several, 1e-6 for "fourier". */
  aliasing?: number | undefined;
  /** γ: the real part of the nodes, in place of `aliasing`. */
  line?: number | undefined;
}

/** The coefficients of a series, in wasm memory. The first `head` are to be summed as they are. */
export interface Series {
  readonly re: Pointer;
  readonly im: Pointer;
  readonly count: number;
  readonly head: number;
}

/** The order, T over the latest time, and the aliasing error. */
export type Defaults = readonly [order: number, reach: number, aliasing: number];

export interface Summation {
  /** Replaces each of the `count` angles of z by Re Σ aₖzᵏ, and writes an estimate of its error to `errors`. */
  sum(scratch: Scratch, series: Series, angles: Pointer, count: number, errors: Pointer): void;
  /** For a plain sum, its defaults. It then takes all times at once, and no head unless `frequency` is given. */
  readonly plain?: Defaults;
}

const FOR_ONE_TIME: Defaults = [20, 2, 1e-13];
const FOR_A_DECADE: Defaults = [40, 1.5, 1e-12];
const MOST_ORDER = 2000;
/** The head ends this factor beyond the highest frequency. */
const CLEARANCE = 1.2;
const HEAD_SEARCHES = 4;

/** The terms to sum directly so that the `tail` after them has no peak, which would mark a frequency of f. */
function findHead(samples: LineSamples, tail: number): number {
  let head = 0;
  for (let search = 0; search < HEAD_SEARCHES; search++) {
    samples.extend(head + tail);
    let rise = head + tail - 1;
    while (rise > head && !(samples.norm(rise) > 1.001 * samples.norm(rise - 1))) rise--;
    if (rise === head) break;
    head = Math.ceil(CLEARANCE * rise);
  }
  return head;
}

/** The indices of the times, in groups that each reach down to a tenth of their latest time. */
export function decades(times: ArrayLike<number>, isOneGroup: boolean = false): number[][] {
  let latest = 0;
  for (let k = 1; k < times.length; k++) if (times[k] > times[latest]) latest = k;
  const groups: number[][] = [];
  const top = Math.log10(times[latest]);
  for (let k = 0; k < times.length; k++) {
    const decade = isOneGroup ? 0 : Math.max(0, Math.floor(top - Math.log10(times[k]) - 1e-9));
    groups[decade] ??= [];
    groups[decade].push(k);
  }
  return groups.filter(Boolean);
}

export class SeriesSolver implements Solver {
  readonly takesZero: boolean;
  private readonly given: SeriesSettings;
  private readonly abscissa: number;
  /** With a given T the samples serve every call. */
  private kept: { re: Float64Array; im: Float64Array; head: number; exponent: number } | undefined;

  constructor(
    private readonly subject: Subject,
    settings: SeriesSettings,
    private readonly summation: Summation,
  ) {
    const { order, halfPeriod, aliasing, line, frequency } = settings;
    if (order !== undefined)
      integer("settings.order", order, 1, summation.plain ? MOST_NODES / 2 : MOST_ORDER);
    if (halfPeriod !== undefined) positive("settings.halfPeriod", halfPeriod);
    if (aliasing !== undefined) between("settings.aliasing", aliasing, 1e-100, 0.5);
    if (line !== undefined) finite("settings.line", line);
    frequencyOf(settings);
    this.given = { order, halfPeriod, aliasing, line, frequency };
    this.abscissa = abscissaOf(settings);
    this.takesZero = halfPeriod !== undefined;
  }

  solve(times: ArrayLike<number>, found: Guess[]): void {
    const isOneGroup = this.takesZero || this.summation.plain !== undefined;
    for (const group of times.length === 1 ? [[0]] : decades(times, isOneGroup)) {
      withScratch((scratch) => this.solveGroup(scratch, times, group, found));
    }
  }

  private solveGroup(scratch: Scratch, times: ArrayLike<number>, group: number[], found: Guess[]): void {
    const { given, abscissa, summation } = this;
    let latest = 0;
    for (const k of group) latest = Math.max(latest, times[k]);
    const isOneTime = !this.takesZero && group.every((k) => times[k] === latest);
    const defaults = summation.plain ?? (isOneTime ? FOR_ONE_TIME : FOR_A_DECADE);
    const T = given.halfPeriod ?? defaults[1] * latest;
    if (latest > 2 * T) throw invalid("t", `at most twice settings.halfPeriod, ${2 * T}`, latest);
    const line = given.line ?? abscissa - Math.log(given.aliasing ?? defaults[2]) / (2 * T);
    const series = this.sample(scratch, T, line, 2 * (given.order ?? defaults[0]) + 1);

    const { count, exponent } = series;
    const values = scratch.doubles(2 * group.length + count + 4);
    const errors = values + 8 * (group.length + 2);
    const sizes = errors + 8 * (group.length + 2);
    let heap = heapDoubles();
    for (let j = 0; j < group.length; j++) heap[values / 8 + j] = Math.PI * (times[group[j]] / T);
    heap[values / 8 + group.length] = 0;
    // An extrapolation would stop short of a bad sample and hide it.
    heap[series.re / 8 + count] = heap[series.im / 8 + count] = 0;
    if (kernels().moduli(series.re, series.im, count, sizes) > 0)
      heap.fill(Number.NaN, values / 8, sizes / 8);
    else summation.sum(scratch, series, values, group.length, errors);

    heap = heapDoubles();
    const aliasing = Math.exp(2 * T * (abscissa - line));
    const horizon = (Math.PI * (count - 1)) / T;
    for (let j = 0; j < group.length; j++) {
      const growth = line * times[group[j]];
      const sum = heap[values / 8 + j];
      const error = heap[errors / 8 + j] + aliasing * Math.abs(sum) + Number.EPSILON * Math.sqrt(count);
      found[group[j]] = {
        value: unscale(sum, T, growth, exponent),
        error: unscale(error, T, growth, exponent),
        horizon,
      };
    }
  }

  private sample(scratch: Scratch, T: number, line: number, tail: number): Series & { exponent: number } {
    const { kept, takesZero: isFixed } = this;
    if (kept)
      return { ...kept, re: scratch.copyIn(kept.re), im: scratch.copyIn(kept.im), count: kept.re.length };
    const samples = new LineSamples(scratch, this.subject, line, Math.PI / T);
    const { frequency } = this.given;
    const searches = frequency === undefined && !isFixed && !this.summation.plain;
    const head = searches ? findHead(samples, tail) : Math.ceil((CLEARANCE * (frequency ?? 0) * T) / Math.PI);
    samples.extend(withinLimit("the number of nodes", head, MOST_NODES) + tail);
    const { re, im, count, exponent } = samples;
    if (isFixed) this.kept = { re: readDoubles(re, count), im: readDoubles(im, count), head, exponent };
    return { re, im, count, head, exponent };
  }
}
