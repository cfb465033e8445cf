import type { Report, StrictSetting } from "../core/result.js";
import type { Params, TransformInput } from "../formula/input.js";

/** A point with positive probability. */
export interface Atom {
  /** Its place. */
  readonly at: number;
  /** Its probability. */
  readonly mass: number;
}

/** A random variable X, given by exactly one of its transforms. */
export interface DistributionProblem {
  /** E[exp(−sX)] for X ≥ 0: a formula in s, or a callback. */
  laplace?: TransformInput;
  /** E[exp(iuX)]: a formula in u, or a callback. */
  characteristic?: TransformInput;
  /** E[z^X] for X = 0, 1, 2, …: a formula in z, or a callback. */
  generating?: TransformInput;
  /** The values of a formula's named parameters. */
  params?: Params;
  /** Known atoms, at most 1000. One at 0 is found without being listed. */
  atoms?: readonly Atom[];
  /** X lies on the points offset + k·span (by default 0 and 1). A generating function is then that of k. */
  lattice?: { span?: number; offset?: number };
  /** The ends of the support, either of which may be infinite. By default they are read from the transform. */
  support?: readonly [number, number];
  /** Whether a callback may be tried beyond its natural domain, which far tails need. Default true. */
  continuation?: boolean;
}

/** The settings of every method. */
export interface CommonDistributionSettings extends StrictSetting {
  /** The absolute error allowed in a probability; in a density, relative to the density's height. Default 1e-8. */
  tolerance?: number;
  /** The error allowed as a share of the value, or Infinity. Default 1e-6 for "auto", and Infinity for the others. */
  relativeTolerance?: number;
  /** The values of a formula's named parameters, if the problem has none. */
  params?: Params;
}

/** The default method, which needs no parameters. */
export interface AutomaticDistributionSettings extends CommonDistributionSettings {
  /** The default. */
  method?: "auto";
}

/** The weights on the terms of a Fourier series. */
export type SeriesWindow = "rectangular" | "fejer" | "poussin" | "gaussian" | "hanning" | "exponential";

/** Abate and Whitt's POISSON: the trapezoidal rule on the characteristic function. */
export interface PoissonSettings extends CommonDistributionSettings {
  /** Selects this method. */
  method: "poisson";
  /** The step h between frequencies. By default, the longest whose aliasing meets the tolerance. */
  step?: number;
  /** The number N of terms, at most 2²². By default, until φ has decayed, up to 2¹⁶. */
  terms?: number;
  /** Default "rectangular". */
  window?: SeriesWindow;
  /** The weight of the last term under the Gaussian window. Default 1e-5. */
  lastWeight?: number;
  /** A point with negligible mass below it, for the whole-line formula. By default X ≥ 0 gets the half-line one. */
  lower?: number;
  /** Whether to measure the error against the automatic method. Default true. */
  check?: boolean;
}

/** Abate and Whitt's LATTICE-POISSON: the trapezoidal rule on a circle inside the unit disc. */
export interface LatticePoissonSettings extends CommonDistributionSettings {
  /** Selects this method. */
  method: "lattice-poisson";
  /** Aliasing is at most 10^−digits. Default 8, or 13 for the form "fft". */
  digits?: number;
  /** The sum of real parts (the default), Hosono's sum of imaginary parts, or one FFT for every k. */
  form?: "real" | "hosono" | "fft";
  /** The length of the FFT, above every k asked for. By default the first power of two above 8k. */
  points?: number;
  /** Whether to measure the error against the automatic method. Default true. */
  check?: boolean;
}

/** The settings of `distribution`. None is needed. */
export type DistributionSettings = AutomaticDistributionSettings | PoissonSettings | LatticePoissonSettings;

/** A probability, a density or a quantile at one point. */
export interface DistributionValue extends Report {
  /** NaN if no value could be had, and `warnings` says why. */
  value: number;
}

/** The same at many points. `error` is the largest, and `converged` holds for all of them or is false. */
export interface DistributionValues extends Report {
  /** The value at each point, in the order asked. */
  values: Float64Array;
  /** The absolute error of each value. */
  errors: Float64Array;
}

/** A function of the distribution, at one point or many. */
export interface DistributionFunction {
  (x: number): DistributionValue;
  (x: ArrayLike<number>): DistributionValues;
}

/** The settings of `quantile`. */
export interface QuantileSettings {
  /** With "upper", p is P(X > x), which keeps the digits that 1 − p would lose. Default "lower". */
  tail?: "lower" | "upper";
}

/** Equally spaced points, both ends included. */
export interface EvenGrid {
  /** The first point. */
  from: number;
  /** The last point. */
  to: number;
  /** The number of points, 2 or more. On a lattice it may be left out, for a step of one span. */
  count?: number;
}

/** The values on a grid. */
export interface DistributionGrid extends DistributionValues {
  /** The points. */
  x: Float64Array;
}

/** The settings of `bounds`. */
export interface BoundsSettings {
  /** The blur ε₁ in x. By default 0.49 spans on a lattice, and otherwise a thousandth of the range. */
  resolution?: number;
  /** The slack ε₂ in probability. Default 1e-6. */
  tolerance?: number;
  /** Points with at most `tolerance`/4 of the mass beyond each. By default they are computed as quantiles. */
  range?: readonly [number, number];
}

/** Bounds on P(X ≤ x). `error` is the larger distance from `value` to a bound. */
export interface CdfBounds extends DistributionValue {
  /** P(X ≤ x) is at least this. */
  lower: number;
  /** P(X ≤ x) is at most this. */
  upper: number;
  /** The values of the transform in the series. */
  terms: number;
}

/** A probability distribution. It keeps what it learns of its transform, so that further points are cheap. */
export interface Distribution {
  /** The density, without the atoms. A law on a lattice has none. */
  readonly pdf: DistributionFunction;
  /** P(X = x): the masses of a lattice law, or those of the known atoms. */
  readonly pmf: DistributionFunction;
  /** P(X ≤ x). */
  readonly cdf: DistributionFunction;
  /** P(X > x). */
  readonly survival: DistributionFunction;
  /** The least x with P(X ≤ x) ≥ p. p = 0 and p = 1 give the ends of the support. */
  quantile(p: number, settings?: QuantileSettings): DistributionValue;
  /** The quantile for each p. */
  quantile(p: ArrayLike<number>, settings?: QuantileSettings): DistributionValues;
  /** One of the functions on a whole grid, by FFT. */
  grid(name: "pdf" | "pmf" | "cdf" | "survival", points: EvenGrid): DistributionGrid;
  /** Bounds on P(X ≤ x) that hold for every law, atoms and all (Platzman, Ammons and Bartholdi, 1988). */
  bounds(x: number, settings?: BoundsSettings): CdfBounds;
}
