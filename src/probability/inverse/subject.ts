import type { Moments } from "../transform/moments.js";
import type { Shape } from "../transform/shape.js";

/** A law, or what is left of one without its atoms, as the methods of inversion see it. */
export interface Subject extends Shape {
  readonly moments: Moments;
  /** M(0). */
  readonly mass: number;
  /** Whether the law lies on the whole numbers. */
  readonly isLattice: boolean;
  /** A known lower bound of the law, or −Infinity. */
  readonly low: number;
  /** The rounding in M(c + iω) that taking out atoms has left, over exp(`logUnit`). */
  readonly residue: (c: number, logUnit: number) => number;
}

/** A line Re θ = c within the strip where M exists. */
export interface Tilt {
  readonly c: number;
  /** ln M(c). */
  readonly logMoment: number;
}
