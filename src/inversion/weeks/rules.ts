/**
 * The rules for σ and b that need only the singularities of F, in units where the time is 1. The paper's
 * b is half of ours.
 *
 * @see Kano, Brio and Moloney, "Application of Weeks method for the numerical inversion of the Laplace
 * transform to the matrix exponential" (2005), section 3.
 */
import type { ComplexLike } from "../../core/complex.js";
import type { WeeksParameters } from "./series.js";

export const PLAIN_RULES = ["weeks", "half", "minmax-grid", "minmax-search"] as const;

/** The most grid lines in each direction; a larger box gets a coarser grid. */
const MOST_LINES = 800;

/** R: the coefficients fall like R⁻ᵏ. */
export function decayBase(singularities: readonly ComplexLike[], sigma: number, b: number): number {
  let least = Infinity;
  for (const { re, im } of singularities) {
    least = Math.min(least, ((re - sigma - b / 2) ** 2 + im * im) / ((re - sigma + b / 2) ** 2 + im * im));
  }
  return Math.sqrt(least);
}

/** The least and the greatest σ to try. */
export function searchRange(abscissa: number): [number, number] {
  const size = Math.abs(abscissa);
  if (size < 0.1) return [1, 20];
  if (size > 20) return [abscissa + size / 20, abscissa + (abscissa > 0 ? 9 : 10) * size];
  return [abscissa + 1, abscissa + 1 + (abscissa > 0 ? 9 : 10) * size];
}

export function applyPlainRule(
  rule: (typeof PLAIN_RULES)[number],
  abscissa: number,
  singularities: readonly ComplexLike[],
  terms: number,
): WeeksParameters {
  if (rule === "weeks" || rule === "half") {
    return { sigma: Math.max(0, abscissa + 1), b: rule === "half" ? 1 : terms };
  }
  const [low, high] = searchRange(abscissa);
  const widest = 2 * (5 + Math.abs(low));
  const place = (sigma: number, b: number): Place => {
    const isInside = sigma >= low && sigma <= high + 1e-9 && b > 0 && b <= widest + 1e-9;
    return { sigma, b, height: isInside ? decayBase(singularities, sigma, b) : 0 };
  };
  const { sigma, b } =
    rule === "minmax-grid"
      ? highestOnGrid(place, low, high, widest)
      : climb(place, place(low + (high - low) / 10, widest / 2), (high - low) / 10, widest / 10);
  return { sigma, b };
}

interface Place extends WeeksParameters {
  readonly height: number;
}

type Landscape = (sigma: number, b: number) => Place;

function highestOnGrid(place: Landscape, low: number, high: number, widest: number): Place {
  const [across, up] = [Math.max(0.1, (high - low) / MOST_LINES), Math.max(0.2, widest / MOST_LINES)];
  let best = place(low, up);
  for (let i = 0; i <= (high - low) / across + 1; i++) {
    for (let j = 1; j <= widest / up + 1; j++) {
      const next = place(low + i * across, j * up);
      if (next.height > best.height) best = next;
    }
  }
  return best;
}

/** The simplex search of Nelder and Mead. R has no maximum in the plane, so the box must confine it. */
function climb(place: Landscape, start: Place, across: number, up: number): Place {
  let simplex = [start, place(start.sigma + across, start.b), place(start.sigma, start.b + up)];
  const along = (from: Place, to: WeeksParameters, share: number): Place =>
    place(from.sigma + share * (to.sigma - from.sigma), from.b + share * (to.b - from.b));
  for (let step = 0; ; step++) {
    const [best, second, worst] = simplex.sort((p, q) => q.height - p.height);
    if (step === 60) return best;
    const centre = along(best, second, 0.5);
    const [inner, mirrored, far] = [0.5, 2, 3].map((share) => along(worst, centre, share));
    if (mirrored.height > second.height) simplex[2] = far.height > mirrored.height ? far : mirrored;
    else if (inner.height > worst.height) simplex[2] = inner;
    else simplex = [best, centre, along(best, worst, 0.5)];
  }
}
