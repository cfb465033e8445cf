/**
 * POISSON: the trapezoidal rule on the characteristic function, whose error the Poisson summation formula gives.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992),
 * (4.4), (5.5) and (5.14).
 */
import { between, finite, integer, oneOf, positive } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import type { Quantity, Side } from "../estimate.js";
import { type Law, massOf } from "../law.js";
import type { ClassicalSum } from "../method.js";
import { totalMass } from "../parts.js";
import { quantileOf } from "../quantile.js";
import { MOST_TERMS, multiples, Series, WINDOWS } from "../series.js";
import type { Moments, Samples } from "../transform/moments.js";
import { characteristicAt } from "../transform/shape.js";
import type { PoissonSettings, SeriesWindow } from "../types.js";

export const POISSON_KEYS: readonly string[] = ["step", "terms", "window", "lastWeight", "lower"];
const MOST_DEFAULT_TERMS = 2 ** 16;

/** The parameters of the series. With no `lower` the law lives on [0, ∞), and only Re φ is used for its cdf. */
export interface PoissonRule {
  readonly step: number;
  readonly terms: number;
  readonly lower: number | undefined;
  readonly weight: (share: number) => number;
}

/** The series for the cdf and the density of a measure of this `mass`. */
export class PoissonSeries {
  /** The mean part of the cdf rises from 0 at `start` to the whole mass at `end`. */
  private readonly start: number;
  private readonly end: number;
  private readonly density: Series;
  private readonly cdf: Series;
  private readonly cdfAtStart: number;

  constructor(
    phi: Samples,
    private readonly mass: number,
    { step, terms, lower, weight }: PoissonRule,
  ) {
    const isHalfLine = lower === undefined;
    const weights = phi.re.map((_, k) => weight((k + 1) / terms));
    const re = phi.im.map((part, k) => (isHalfLine ? 0 : -part / (Math.PI * (k + 1))));
    const im = phi.re.map((part, k) => ((isHalfLine ? 2 : 1) * part) / (Math.PI * (k + 1)));
    this.density = new Series(step, 1, phi, weights);
    this.cdf = new Series(step, 1, { re, im }, weights);
    this.start = lower ?? 0;
    this.end = this.start + ((isHalfLine ? 1 : 2) * Math.PI) / step;
    this.cdfAtStart = isHalfLine ? 0 : this.cdf.at(this.start);
  }

  at(x: number, quantity: Quantity): number {
    return this.complete(x, quantity, Number.isFinite(x) ? this.series(quantity).at(x) : 0);
  }

  /** By one FFT, if a whole number of grid steps makes up the period 2π/h. */
  onGrid(x: Float64Array, quantity: Quantity): Float64Array | undefined {
    const series = this.series(quantity);
    const steps = (2 * Math.PI * (x.length - 1)) / (series.step * (x[x.length - 1] - x[0]));
    const length = Math.round(steps);
    if (!(Math.abs(steps - length) < 1e-13 * length && length <= MOST_TERMS)) return undefined;
    const sums = series.overPeriod(x[0], length);
    return x.map((point, k) => this.complete(point, quantity, sums[2 * (k % length)]));
  }

  private series(quantity: Quantity): Series {
    return quantity === 0 ? this.density : this.cdf;
  }

  private complete(x: number, quantity: Quantity, sum: number): number {
    const { mass, start, end } = this;
    const { step } = this.density;
    const isPast = x > start + (2 * Math.PI) / step;
    if (quantity === 0) return x < start || isPast ? 0 : (step / Math.PI) * (mass / 2 + sum);
    const rising = (mass * (x - start)) / (end - start) + sum - this.cdfAtStart;
    const below = x <= start ? 0 : isPast ? mass : Math.min(mass, rising);
    return quantity < 0 ? below : mass - below;
  }
}

/** The point with `mass` beyond it on one side, by the automatic method, and whether it can be relied on. */
export function cutOff(law: Law, side: Side, mass: number): { value: number; isSure: boolean } {
  const { value, error } = quantileOf(law, (x, quantity) => law.at(x, quantity), mass, side);
  if (!Number.isFinite(value)) {
    throw new ArgumentError(
      "UNSUPPORTED",
      `no finite point was found with only ${mass} of the mass beyond it`,
    );
  }
  return error < Infinity ? { value: value + side * error, isSure: true } : { value, isSure: false };
}

export function poisson(law: Law, settings: PoissonSettings): ClassicalSum {
  const { given, listed, bounds } = law.parts;
  const window = oneOf(
    "settings.window",
    settings.window ?? "rectangular",
    Object.keys(WINDOWS) as SeriesWindow[],
  );
  const lastWeight = between("settings.lastWeight", settings.lastWeight ?? 1e-5, 1e-300, 1);
  const allowed = Math.min(0.1, law.tolerances.absolute / 8);
  const least = (): number | undefined => {
    const { value } = cutOff(law, -1, allowed);
    return value < 0 ? value - (law.parts.isLattice ? law.parts.span / 2 : 0) : undefined;
  };
  const lower =
    settings.lower !== undefined
      ? finite("settings.lower", settings.lower)
      : bounds[0] >= 0
        ? undefined
        : least();
  const width = (): number => Math.max(0, cutOff(law, 1, allowed).value - (lower ?? 0)) + law.spread;
  const step = positive(
    "settings.step",
    settings.step ?? ((lower === undefined ? 1 : 2) * Math.PI) / width(),
  );

  const moments = given.without(listed);
  const isHalfLine = bounds[0] >= 0;
  const terms = integer(
    "settings.terms",
    settings.terms ?? termsToDecay(moments, step, allowed, isHalfLine),
    1,
    MOST_TERMS,
  );
  const mass = 1 - totalMass(listed);
  const rule = { step, terms, lower, weight: (share: number): number => WINDOWS[window](share, lastWeight) };
  const series = new PoissonSeries(
    characteristicAt(moments, multiples(step, 1, terms), isHalfLine),
    mass,
    rule,
  );
  const atoms = (x: number, quantity: Quantity): number => massOf(listed, x, quantity);
  const at = (x: number, quantity: Quantity): number => series.at(x, quantity) + atoms(x, quantity);
  if (law.parts.isLattice) {
    const { span } = law.parts;
    return {
      at: (x, quantity) => (quantity === 0 ? at(x + span / 2, -1) - at(x - span / 2, -1) : at(x, quantity)),
    };
  }
  return {
    at,
    onGrid: (x, quantity) => series.onGrid(x, quantity)?.map((value, k) => value + atoms(x[k], quantity)),
  };
}

function termsToDecay(moments: Moments, step: number, allowed: number, isHalfLine: boolean): number {
  let terms = 16;
  for (; terms < MOST_DEFAULT_TERMS; terms *= 2) {
    const { re, im } = characteristicAt(moments, multiples(step, terms / 2, terms / 2), isHalfLine);
    if (re.every((part, k) => Math.abs(part) + Math.abs(im[k]) < allowed)) break;
  }
  return terms;
}
