/** Quantiles: the least x with P(X ≤ x) ≥ p, found on the logarithm of the smaller tail. */
import { cached } from "../core/cache.js";
import { findRoot, firstTrue } from "../core/search.js";
import { type Answer, exactly, type Quantity, type Side } from "./estimate.js";
import type { Law } from "./law.js";

/** A tail of the law at x, by any method. */
export type Tail = (x: number, quantity: Quantity) => Answer;

/** The x with probability `p` in the tail on `side`. A tail within its own error of p counts as p. */
export function quantileOf(law: Law, tail: Tail, p: number, side: Side): Answer {
  if (p > 0.5) return quantileOf(law, tail, 1 - p, -side as Side);
  if (p > 0) return new Search(law, tail, p, side).run();
  const { value, error } = law.end(side);
  const converged =
    error === 0 || (error <= law.tolerances.absolute * (Math.abs(value) + law.spread) && error < Infinity);
  return { value, error, converged, trouble: "end" };
}

/** exp of this is about the largest double. */
const FARTHEST = 709;

class Search {
  /** An end of the support from which distances are measured, so that a quantile near it keeps its digits. */
  private readonly anchor: { readonly at: number; readonly side: Side } | undefined;

  constructor(
    private readonly law: Law,
    private readonly tail: Tail,
    private readonly p: number,
    private readonly side: Side,
  ) {
    const [start] = law.parts.bounds;
    if (start > -Infinity) this.anchor = { at: start, side: -1 };
    else if (p < 1e-3 && law.end(side).value === 0) this.anchor = { at: 0, side };
  }

  run(): Answer {
    const { isLattice, atoms, summandAtoms, startingAtom, origin } = this.law.parts;
    if (isLattice) return this.onLattice();
    const first = startingAtom?.value ? [{ at: origin, mass: startingAtom.value }] : [];
    const all = [...first, ...atoms, ...summandAtoms].sort((a, b) => a.at - b.at);
    const index = firstTrue(-1, all.length, (k) => this.excess(all[k].at) >= 0);
    if (index < all.length) {
      const { at, mass } = all[index];
      const there = this.tail(at, this.side);
      const before = -this.side * (there.value - this.p) - mass;
      if (before + there.error < 0 || !this.law.parts.rest)
        return { ...exactly(at), converged: there.converged, trouble: there.trouble };
    }
    return this.measure(this.root());
  }

  /** Rises with x, and is 0 or more once the cdf may have reached p, allowing `doubt` times its error. */
  private excess(x: number, doubt = 1): number {
    const { value, error, converged } = this.tail(x, this.side);
    // A value far from its tolerance still says on which side of p it lies, if it is taken as it stands.
    const slack = converged || doubt !== 1 ? error + Number.EPSILON * value : 0;
    const ratio = Math.max(0, value - this.side * doubt * slack) / this.p;
    return -this.side * Math.max(-1e3, Math.min(1e3, Math.log(ratio)));
  }

  /** Searches in a variable t that covers every scale: the logarithm of the distance from the anchor or the centre. */
  private root(): number {
    const { centre, spread } = this.law;
    const { anchor } = this;
    const place = (t: number): number =>
      anchor ? anchor.at - anchor.side * Math.exp(-anchor.side * t) : centre + spread * Math.sinh(t);
    const known = new Map<number, number>();
    const excess = (t: number): number => cached(known, t, () => this.excess(place(t)));
    const distance = anchor ? Math.max(Math.abs(centre - anchor.at), spread) : spread;
    let near = anchor ? -anchor.side * Math.log(distance) : 0;
    const direction = excess(near) >= 0 ? -1 : 1;
    for (let step = spread / distance; ; step *= 2) {
      const far = Math.max(-FARTHEST, Math.min(FARTHEST, near + direction * step));
      if (Number.isNaN(excess(far))) return Number.NaN;
      if (excess(far) >= 0 === direction > 0) {
        const t = findRoot((t) => excess(t) || Number.EPSILON, near, far, Number.EPSILON);
        return place(t);
      }
      if (Math.abs(far) === FARTHEST) return place(direction * Infinity);
      near = far;
    }
  }

  /** Widens an interval round x until the cdf is surely below p at one end and above it at the other. */
  private measure(x: number): Answer {
    if (!Number.isFinite(x)) return { value: x, error: Infinity, converged: false, trouble: "undefined" };
    const { tolerances, spread } = this.law;
    const size = Math.abs(x) + (this.anchor?.at === 0 ? 0 : spread / 100);
    const allowed = Math.max(1e-300, Math.min(1e-6, tolerances.relative, 100 * tolerances.absolute) * size);
    const reach = (direction: Side): number => {
      let step = Math.max(1e-307, 16 * Number.EPSILON * size, 1e-13 * Math.min(size, spread));
      for (let tries = 0; tries < 32; tries++, step *= 8) {
        if (direction * this.excess(x + direction * step, direction < 0 ? 3 : -1) > 0) return step;
      }
      return Infinity;
    };
    const before = reach(-1);
    const there = this.tail(x, this.side);
    // A cdf that climbs steeply to p has its quantile there, even if it then stays flat.
    const isSteep =
      before <= allowed &&
      there.converged &&
      this.excess(x + before) >= 0 &&
      this.tail(x + before, this.side).converged;
    const error = isSteep ? before : Math.max(before, reach(1));
    return {
      value: x,
      error,
      converged: error <= allowed,
      trouble: there.converged ? "flat" : there.trouble,
    };
  }

  private onLattice(): Answer {
    const { origin, span } = this.law.parts;
    const place = (k: number): number => origin + span * k;
    const isReached = (k: number): boolean => this.excess(place(k)) >= 0;
    let near = Math.round((this.law.centre - origin) / span);
    const direction = isReached(near) ? -1 : 1;
    let step = Math.ceil(this.law.spread / span);
    for (; isReached(near + direction * step) !== direction > 0; step *= 2) {
      near += direction * step;
      if (!(step < 1e300))
        return { value: direction * Infinity, error: Infinity, converged: false, trouble: "flat" };
    }
    const far = near + direction * step;
    const k = firstTrue(Math.min(near, far), Math.max(near, far), isReached);
    const there = this.tail(place(k), this.side);
    const isSure =
      this.excess(place(k - 1), 1.001) < 0 && (there.converged || this.excess(place(k), -1) >= 0);
    return isSure && Number.isSafeInteger(k) ? exactly(place(k)) : this.measure(place(k));
  }
}
