/** The public types of `evolve`. */
import type { Complex, ComplexLike } from "../core/complex.js";
import type { ProgressSettings } from "../core/progress.js";
import type { Report, StrictSetting } from "../core/result.js";
import type { FormulaInput } from "../formula/formula.js";
import type { Params, TransformInput } from "../formula/input.js";
import type { MatrixLike } from "../linalg/matrix.js";
import type { MatrixWeeksSettings } from "./weeks/settings.js";

/** A real function of time: a constant, a formula in t, or a callback. */
export type TimeFunction = number | string | FormulaInput | ((t: number) => number);

/** A vector times a function of time. With `vector` alone it is constant. */
export interface ForcingTerm {
  /** It may be left out only if `transform` gives the whole vector. */
  readonly vector?: ArrayLike<number>;
  /** The term is vector·t^power·e^{rate·t}. A whole number from 0 to 20; default 0. */
  readonly power?: number;
  /** Default 0. If it is complex and the problem real, the term is the real part, and `vector` may be complex. */
  readonly rate?: number | ComplexLike;
  /** The term is vector·time(t). */
  readonly time?: TimeFunction;
  /**
   * The Laplace transform, in s, of the real function that multiplies `vector`. Without `vector`, a callback
   * that gives the transform of the whole real term, interleaved.
   */
  readonly transform?: TransformInput | ((s: Complex) => ArrayLike<number>);
}

/** M·u′ = A·u + b(t) with u(0) given. It is complex, with interleaved vectors, if A, M or `initial` is. */
export interface EvolveProblem {
  /** A. */
  readonly matrix: MatrixLike;
  /** u(0): as many numbers as the matrix has rows, or twice as many if it is complex. */
  readonly initial: ArrayLike<number>;
  /** M, a regular matrix. Default: the identity. */
  readonly mass?: MatrixLike;
  /**
   * b(t): a constant vector, a term or a list of terms, a callback that gives the vector, one function for
   * all entries, or an array of one for each. Default: none.
   */
  readonly forcing?:
    | ArrayLike<number>
    | ForcingTerm
    | readonly ForcingTerm[]
    | ((t: number) => ArrayLike<number>)
    | TimeFunction
    | readonly TimeFunction[];
}

/** How a function of time is replaced by a sum of exponentials on [0, T], T the last time. */
export interface ForcingFit {
  /** "laguerre" is for functions c·(p + t)^(−l) only. */
  readonly name: "least-squares" | "laguerre" | "prony";
  /** The number of rates, at most 40. Default 5, 12 and 8 for the three fits. */
  readonly terms?: number;
  /** Least squares: how many powers of t, from t⁰, go with each rate. At most 8; default 4. */
  readonly powers?: number;
  /** Least squares: the weight of the squared misfit. Default 1. */
  readonly weight?: TimeFunction;
  /** Prony: the number of equally spaced samples. Default, and at least, twice `terms`. */
  readonly samples?: number;
  /** Singular values below this share of the largest are dropped. Default 1e-11 for least squares, 1e-15 for Prony. */
  readonly cutoff?: number;
}

/** What every method takes. */
export interface SharedEvolveSettings extends StrictSetting, ProgressSettings {
  /**
   * The error allowed at each time, relative to the largest entry of u at that time. Default 1e-8. Where u has
   * decayed too far for that, min(1e-12, tolerance/100) times its largest earlier entry is allowed.
   */
  tolerance?: number;
  /** An error this small is allowed whatever the size of u. Default 0. */
  absoluteTolerance?: number;
  /** The values of the named parameters in the formulas of the forcing. */
  params?: Params;
  /** Times at which the forcing jumps, or that lie in a pulse too narrow to be found by sampling. */
  breakpoints?: ArrayLike<number>;
  /** The most steps in one pass of the default method. Default 5000. */
  maxSteps?: number;
  /** Replaces the forcing's functions of time by sums of exponentials. Contour methods choose one if it is left out. */
  fit?: ForcingFit["name"] | ForcingFit;
  /** If false, a named method or a fit is not compared with the default method, and so never converges. Default true. */
  check?: boolean;
}

/** Adaptive shift-invert Arnoldi. */
export interface ArnoldiSettings extends SharedEvolveSettings {
  /** The default. */
  method?: "arnoldi";
}

/** The parabolic contour of in 't Hout and Weideman, tuned to each time in turn. */
export interface ParabolaSettings extends SharedEvolveSettings {
  /** Selects this method. */
  method: "parabola";
  /** N, the nodes in the upper half-plane. Default: from the tolerance. */
  nodes?: number;
  /** a in the region Re z ≤ a − b·(Im z)² that holds the numerical range. Default: estimated. */
  vertex?: number;
  /** b in that region; `Infinity` for a real spectrum. Default: estimated. */
  curvature?: number;
  /** Positive weights of the inner product in which the numerical range is estimated, such as cell areas. */
  weights?: ArrayLike<number>;
  /** Default "midpoint", or "trapezoid" for the Krylov implementation. */
  sampling?: "midpoint" | "trapezoid";
  /** One complex factorisation for each node (the default), or one Krylov space for all of them. */
  implementation?: "solves" | "krylov";
  /** ℓ, the size of that space. Default: it grows until the result settles. */
  krylovSteps?: number;
}

/** Equal steps on a hyperbola, tuned to a sector and to the window of the times. */
export interface HyperbolaSettings extends SharedEvolveSettings {
  /** Selects this method. */
  method: "hyperbola";
  /** N, the nodes in the upper half-plane. Default: from the tolerance. */
  nodes?: number;
  /** δ: the spectrum and the forcing's poles lie within this angle of the negative real axis. Default: estimated. */
  sector?: number;
  /** The tip of the sector. Default 0 if `sector` is given, and otherwise estimated. */
  vertex?: number;
  /** Default "midpoint". */
  sampling?: "midpoint" | "trapezoid";
}

/** Richardson's iteration for the shifted systems, where −A and M are symmetric and positive definite. */
export interface RichardsonSettings {
  /** For the plain iteration: the least and greatest eigenvalues of −M⁻¹A. */
  spectrum?: ArrayLike<number>;
  /** For the preconditioned one: a matrix P near −A. */
  preconditioner?: MatrixLike;
  /** m and M with m·P ≤ −A ≤ M·P. Default [1, 1]. */
  bounds?: ArrayLike<number>;
  /** Λ, the norm of P⁻¹ times the mass matrix. Needed with a preconditioner. */
  norm?: number;
  /** The most iterations for one node. Default 200000. */
  maxIterations?: number;
}

/** The rule of Sheen, Sloan and Thomée on z = gamma − √(y² + nu²) + i·sigma·y. One set of solves serves all times. */
export interface SheenSloanThomeeSettings extends SharedEvolveSettings {
  /** Selects this method. */
  method: "sheen-sloan-thomee";
  /** N. Default 20, and more if the check fails. */
  nodes?: number;
  /** Where the asymptotes meet. Default 1. */
  gamma?: number;
  /** The vertex is at gamma − nu. Default 0.5. */
  nu?: number;
  /** The slope of the asymptotes. Default 1. */
  sigma?: number;
  /** The order at time t is about t/tau. Default 0.5. */
  tau?: number;
  /** Solves the shifted systems by iteration, and factors none of them. */
  richardson?: RichardsonSettings;
}

/** The elliptic contour of Guglielmi, López-Fernández and Nino, from the pseudospectrum. */
export interface EllipseSettings extends SharedEvolveSettings {
  /** Selects this method. */
  method: "ellipse";
  /** N, the intervals on the whole arc, which take ⌊N/2⌋ solves. Default: from the tolerance. */
  intervals?: number;
  /** The centre of the inner ellipse. Default −41.4 over the first time. */
  left?: number;
  /** Its right vertex. Default: a little right of the pseudospectrum and the forcing's poles. */
  right?: number;
  /** Its vertical semi-axis. Default: the least that holds them. */
  height?: number;
  /** a, the half-width of the strip, up to 1. Default: the best that rounding allows. */
  strip?: number;
}

/** The exponential quadrature rule of Zhang, Sun and Pang, which interpolates the forcing on equal steps. */
export interface QuadratureSettings extends SharedEvolveSettings {
  /** Selects this method. */
  method: "exponential-quadrature";
  /** The steps up to the last time. Default 8, and more if the check fails. */
  steps?: number;
  /** s, the samples in a step and the order, from 1 to 8. Default 4. */
  order?: number;
  /** "paper" solves with A, and fails where A has small eigenvalues. Default "augmented", which does not. */
  form?: "paper" | "augmented";
  /** m, the Arnoldi steps of the paper's form. Default 7. */
  krylovSteps?: number;
}

/** The settings of `evolve`. None is needed. */
export type EvolveSettings =
  | ArnoldiSettings
  | ParabolaSettings
  | HyperbolaSettings
  | SheenSloanThomeeSettings
  | EllipseSettings
  | QuadratureSettings
  | MatrixWeeksSettings;

/** What `evolve` says about its result. `error` is in the maximum norm, and covers time integration only. */
export interface EvolveReport extends Report {
  /** The shifted matrices that were factored, not counting the check on a named method. */
  factorizations: number;
  /** The solves with them. */
  solves: number;
  /** ∫‖fit − b‖∞ dt, if the forcing was fitted. */
  misfit?: number;
}

/** u at one time. */
export interface Evolution extends EvolveReport {
  /** u(t), interleaved if the problem is complex; NaN if t was not reached, and `warnings` says why. */
  values: Float64Array;
}

/** u at many times. `error` is the largest, and `converged` holds for all of them or is false. */
export interface Evolutions extends EvolveReport {
  /** u at each time, in the order asked. */
  snapshots: Float64Array[];
  /** The error of each snapshot. */
  errors: Float64Array;
}
