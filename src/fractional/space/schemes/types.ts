/** The settings of the methods of `fractionalDiffusion` that go by name. */
import type {
  HyperbolaSettings,
  QuadratureSettings,
  SharedEvolveSettings,
} from "../../../pde/evolve-types.js";
import type { SharedFractionalSettings } from "../types.js";

/** How a named method solves its linear systems. Its weights are "grunwald" unless told otherwise. */
export interface FractionalSchemeSettings extends SharedFractionalSettings {
  /**
   * Applied on the left: Strang's or T. Chan's circulant of the mean coefficients, one multigrid cycle, the one that
   * the default method uses ("auto"), or none. Default "strang".
   */
  preconditioner?: "strang" | "chan" | "multigrid" | "auto" | "none";
  /**
   * The share of the preconditioned residual that a solve may leave. Default: the paper's, 1e-7 or for the
   * hyperbola 1e-8, and less for a `tolerance` below 1e-6 or if the check fails.
   */
  solverTolerance?: number;
  /** The most iterations of one solve. Default 1000 for GMRES, 20000 for CGNR and 200 for multigrid. */
  maxIterations?: number;
}

/** Equal steps of the implicit Euler rule, as in Lei and Sun (2013) and Pang and Sun (2012). */
export interface ImplicitEulerSettings extends FractionalSchemeSettings {
  /** Selects this method. */
  method: "implicit-euler";
  /** The steps up to the last time. Default: half the intervals, and up to `maxSteps` if the check fails. */
  steps?: number;
  /** "cgnr" takes a circulant or no preconditioner; "multigrid" repeats its cycle, and takes none. Default "gmres". */
  solver?: "gmres" | "cgnr" | "multigrid";
  /** Where each solve starts. Default "zero" for CGNR, and otherwise the "previous" step. */
  start?: "zero" | "previous";
  /** What `solverTolerance` is a share of. Default: the residual at the "start" for 1-D multigrid, else the "right-side". */
  relativeTo?: "right-side" | "start";
  /** 2-D multigrid: the smoothers couple nodes up to this far apart, from 0 to 16. Default 1. */
  bandwidth?: number;
  /** 2-D multigrid: the sweeps before and after each coarse correction. Default 1 on a rectangle, and 2 on an L or a U. */
  sweeps?: number;
}

/** The hyperbolic contour of Pang and Sun (2016), for coefficients that do not change with t. */
export interface FractionalHyperbolaSettings
  extends FractionalSchemeSettings,
    Pick<HyperbolaSettings, "method" | "nodes">,
    Pick<SharedEvolveSettings, "fit"> {
  /** As for the other methods, but a multigrid cycle is not offered. */
  preconditioner?: "strang" | "chan" | "auto" | "none";
  /**
   * δ, the half-angle of the sector that holds the spectrum; or the rule that gives it, from the "mean" coefficients
   * as in the paper, or from the node where it is "widest". A rule also makes room for the source. Default "widest".
   */
  sector?: number | "widest" | "mean";
  /** The tip of the sector. Default 0, or right of the source's poles if a rule has to make room for them. */
  vertex?: number;
}

/** The exponential quadrature rule of Zhang, Sun and Pang (2015), for coefficients that do not change with t. */
export interface FractionalQuadratureSettings
  extends FractionalSchemeSettings,
    Pick<QuadratureSettings, "method" | "steps" | "order" | "form" | "krylovSteps"> {}
