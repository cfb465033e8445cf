/**
 * Contours through the gap between the spectrum of a cross-section operator, on the left, and the poles of
 * an elliptic problem's solution operator, on the right. That operator decays like exp(−d·√−z) at a
 * distance d from the data.
 *
 * @see Hale and Weideman, "Contour integral solution of elliptic PDEs in cylindrical domains" (2015).
 */
import { Complex } from "../core/complex.js";
import { lambertW } from "../core/lambert.js";
import type { Contour } from "./rule.js";

export interface Gap {
  /** Where the spectrum ends on the right: −ℓ². */
  readonly edge: number;
  /** The first pole, right of `edge`. */
  readonly pole: number;
  /** The spectrum lies within this angle δ ≤ π/2 of the ray from `edge` to −∞. */
  readonly wedge: number;
}

/** The step h of the parameter, and the angle α by which the contour bends from a line towards the spectrum. */
export interface GapShape {
  readonly step: number;
  readonly bend: number;
}

/** Bent further than this, a contour with the published step runs into the spectrum. */
const MOST_BEND = 1.45;

/** The power g = 1 − δ/π that closes the plane slit along a ray into the outside of the wedge. */
export function openingOf({ wedge }: Gap): number {
  return 1 - wedge / Math.PI;
}

/** ℓ, the slowest rate of decay along the cylinder; 0 if the spectrum reaches the origin. */
export function decayOf({ edge }: Pick<Gap, "edge">): number {
  return Math.sqrt(Math.max(0, -edge));
}

/**
 * z(θ) = edge + (pole − edge)·sᵍ with s = (1 + i·sinh(θ + iα))/2. It is a vertical line for α = δ = 0,
 * and the border of the wedge for α = π/2.
 */
export function gapContour(gap: Gap, bend: number): Contour {
  const opening = openingOf(gap);
  return (theta) => {
    // s = sin²(angle), a form that does not cancel as α nears π/2.
    const angle = new Complex(Math.PI / 4 - bend / 2, theta / 2);
    const sine = angle.sin();
    const offset = (opening === 1 ? sine.mul(sine) : sine.pow(2 * opening)).mul(gap.pole - gap.edge);
    return { z: offset.add(gap.edge), slope: offset.mul(angle.cos().div(sine)).mul(new Complex(0, opening)) };
  };
}

/**
 * The step that balances discretisation against truncation for `count` nodes on the unbent contour:
 * (2.21), and (5.19) with the factor g that it lacks inside W.
 */
export function lineStep(gap: Gap, count: number, distance: number): number {
  const g = openingOf(gap);
  const reach = distance * Math.sqrt(gap.pole - gap.edge) * Math.sin((g * Math.PI) / 4);
  const argument = (g * count * Math.PI ** 2 * 2 ** (g - 1)) / reach;
  return argument < Infinity ? (2 / (count * g)) * lambertW(argument) : nearEndStep(gap, count);
}

/** The step for slices at or near the data, where the resolvent's leading term is subtracted. */
export function nearEndStep(gap: Gap, count: number): number {
  return Math.PI / Math.sqrt(count * openingOf(gap));
}

/** The angle (5.12), which makes the error small beside exp(−dℓ) rather than beside 1. */
export function hyperbolaBend(gap: Gap, step: number, distance: number): number {
  return Math.min(MOST_BEND, (distance * decayOf(gap) * step) / (4 * Math.PI));
}

/**
 * The longest step, and its bend, for a discretisation error of exp(−digits) beside the solution at
 * `distance`. The number of nodes is left to the nearest slice.
 *
 * Let the contour stand off the spectrum by ε = π/2 − α. The error from that side is exp(−2πε/h), which
 * fixes h. A contour that stands off by η > ε gives exp(growth(η) − 2π(η − ε)/h), and the best η fixes ε.
 * The terms then exceed their sum by about exp(digits/8), however thin the domain is.
 */
export function balancedShape(gap: Gap, digits: number, distance: number): GapShape {
  let standOff = 0;
  for (let eta = Math.PI; eta > 0.02; eta /= 1.2) {
    const vertex = gap.edge + (gap.pole - gap.edge) * Math.sin(eta / 2) ** (2 * openingOf(gap));
    const growth = distance * (decayOf(gap) - decayOf({ edge: vertex }));
    standOff = Math.max(standOff, eta / (2 + growth / digits));
  }
  return { step: (2 * Math.PI * standOff) / digits, bend: Math.PI / 2 - standOff };
}
