import type { Progress } from "../../core/progress.js";
import type { Axis, Grid } from "./axes.js";
import type { Quadrature } from "./quadrature.js";
import type { CylinderSettings } from "./types.js";

export type SolverName = NonNullable<CylinderSettings["solver"]>;

/** The sums of resolvents that a shape is asked for on one grid. */
export interface GridJob {
  readonly grid: Grid;
  /** For each source, its values on the grid. */
  readonly data: readonly Float64Array[];
  readonly quadrature: Quadrature;
  readonly sliceCount: number;
  readonly solver: SolverName;
  /** Only points away from the walls are wanted, so the "diagonal" solver filters out wall layers that it cannot resolve. */
  readonly smoothed: boolean;
  readonly progress: Progress;
}

export interface GridSums {
  /** Slice after slice, walls included. */
  readonly values: Float64Array;
  /** The relative error of the solves, beyond what a stable one leaves. */
  readonly drift: number;
}

/** A cross-section that the library discretises. Its operator is symmetric, so its spectrum is real. */
export interface Shape {
  readonly axes: readonly Axis[];
  /** The largest eigenvalue, −ℓ². */
  readonly edge: number;
  /** Its solvers, the default first, each with the most intervals that it takes on an axis. */
  readonly solvers: Partial<Record<SolverName, number>>;
  sum(job: GridJob): GridSums;
}
