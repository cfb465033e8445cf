import type { ProgressSettings } from "../../core/progress.js";
import type { Report, StrictSetting } from "../../core/result.js";
import type { CoefficientInput } from "../../formula/coefficient.js";
import type { MatrixLike } from "../../linalg/matrix.js";

/** The cross-section of a cylinder. The three shapes have u = 0 on their walls. */
export type CrossSection =
  | {
      /** The interval 0 ≤ y ≤ width, which makes the cylinder a rectangle. */
      shape: "rectangle";
      /** The extent in y. */
      width: number;
    }
  | {
      /** The rectangle 0 ≤ y ≤ width, 0 ≤ z ≤ height, which makes the cylinder a box. */
      shape: "box";
      /** The extent in y. */
      width: number;
      /** The extent in z. Default `width`. */
      height?: number;
    }
  | {
      /** The ring inner ≤ r ≤ outer, with the angle theta. */
      shape: "annulus";
      /** The inner radius, above 0. */
      inner: number;
      /** The outer radius. */
      outer: number;
    }
  | {
      /** The real A of M·u″ + A·u = 0, side conditions included: a Laplacian, so its spectrum is on the left. */
      matrix: MatrixLike;
      /** M. Default the identity. */
      mass?: MatrixLike;
    };

/** The condition at one end. ∂u/∂n is the outward derivative: −u_x at the left end and u_x at the right. */
export interface CylinderEnd {
  /** u = data (the default), ∂u/∂n = data, or alpha·u + beta·∂u/∂n = data. */
  type?: "dirichlet" | "neumann" | "robin";
  /** A function of y, of y and z, or of r and theta; for a matrix, a vector or one number. Default 0. */
  data?: CoefficientInput | ArrayLike<number>;
  /** The weight of u in a Robin condition, 0 or greater. */
  alpha?: number;
  /** The weight of ∂u/∂n in a Robin condition, 0 or greater. */
  beta?: number;
}

/** Laplace's equation on the cylinder 0 ≤ x ≤ length. */
export interface CylinderProblem {
  /** The cross-section. */
  section: CrossSection;
  /** The extent in x. Default 1. */
  length?: number;
  /** The condition at x = 0. Default u = 0. */
  left?: CylinderEnd;
  /** The condition at x = length. Default u = 0. */
  right?: CylinderEnd;
}

/** The settings of `laplaceCylinder`. */
export interface CylinderSettings extends StrictSetting, ProgressSettings {
  /** The error allowed in each slice, relative to its `scale`. Default 1e-8. */
  tolerance?: number;
  /** Where a shape's solution is wanted: a list for each of its coordinates. Default the solver's own grid. */
  points?: { y?: ArrayLike<number>; z?: ArrayLike<number>; r?: ArrayLike<number>; theta?: ArrayLike<number> };
  /** Fixes a shape's grid at this many interior points on each axis. `error` then leaves the grid out. */
  resolution?: number;
  /** The values of the names in formulas. */
  params?: Readonly<Record<string, number>>;
  /** How the shifted systems are solved. The default suits the cross-section. */
  solver?: "ultraspherical" | "diagonal" | "lu" | "hessenberg" | "schur";
  /** The contour rule: "auto" (the default), or one of Hale and Weideman's. */
  method?: "auto" | "line" | "hyperbola" | "near-end";
  /** The number of shifted solves. By default, enough for the tolerance. */
  nodes?: number;
  /** ℓ: the contour takes the spectrum to end at −ℓ². By default it is measured. */
  decay?: number;
  /** δ ≤ π/2: the contour takes the spectrum to lie within this angle of the negative axis. By default it is measured. */
  wedge?: number;
  /** α < π/2, the bend of the "hyperbola". Default distance·ℓ·step/4π. */
  bend?: number;
  /** Whether the nodes avoid the real axis (the default) or start on it. */
  sampling?: "midpoint" | "trapezoid";
}

/** What every solution on a cylinder carries. Grids are flat, with y or r fastest. */
export interface CylinderReport extends Report {
  /** The first coordinates of the grid of a rectangle or a box. */
  y?: Float64Array;
  /** The second coordinates of the grid of a box. */
  z?: Float64Array;
  /** The radii of the grid of an annulus. */
  r?: Float64Array;
  /** The angles of the grid of an annulus. */
  theta?: Float64Array;
  /** The number of nodes on the contour. */
  nodes: number;
}

/** The solution on one slice. */
export interface CylinderSlice extends CylinderReport {
  /** u at the points of the cross-section. */
  values: Float64Array;
  /** The size of u here: the largest datum, damped as the slowest mode is, or the largest |u| if that is more. */
  scale: number;
}

/** The solution on several slices. `error` is the largest of `errors`. */
export interface CylinderSlices extends CylinderReport {
  /** u on each slice, in the order asked for. */
  slices: Float64Array[];
  /** An estimate of the absolute error in each slice. */
  errors: Float64Array;
  /** The size of u on each slice, as `scale` is for one. */
  scales: Float64Array;
}
