/** The automatic method on a whole distribution: it puts the parts together, and judges the result. */
import {
  type Answer,
  type Estimate,
  exactly,
  NEGLIGIBLE,
  type Quantity,
  type Side,
  SPARE,
  type Tolerances,
} from "./estimate.js";
import type { Limit } from "./limit.js";
import type { Component } from "./mixture.js";
import type { Parts } from "./parts.js";
import type { Atom } from "./types.js";

/** The mass of the atoms that count towards a tail at x. */
export function massOf(atoms: readonly Atom[], x: number, quantity: Quantity): number {
  let total = 0;
  for (const { at, mass } of atoms) if (quantity === (at <= x ? -1 : 1)) total += mass;
  return total;
}

export class Law {
  private components: readonly Component<Law>[] | undefined;

  constructor(
    readonly parts: Parts,
    readonly tolerances: Tolerances,
  ) {}

  /** A point in the bulk of X. */
  get centre(): number {
    const { origin, span, rest, atoms } = this.parts;
    return rest ? origin + span * rest.subject.centre : atoms[0].at;
  }

  /** The width of the bulk of X. */
  get spread(): number {
    return this.parts.span * (this.parts.rest?.subject.spread ?? 1);
  }

  /** The Y of `x`. On a lattice, an x within rounding of a point is that point. */
  standardise(x: number): number {
    const { origin, span, isLattice } = this.parts;
    const y = (x - origin) / span;
    if (!isLattice) return y;
    const slack =
      span === 1 && origin === 0 ? 0 : (4 * Number.EPSILON * (Math.abs(x) + Math.abs(origin))) / span;
    return Math.abs(y - Math.round(y)) <= slack ? Math.round(y) : y;
  }

  /** P(X = x). */
  atom(x: number): Answer {
    const { atoms, startingAtom, origin, atomError, isLattice } = this.parts;
    if (isLattice) return Number.isInteger(this.standardise(x)) ? this.at(x, 0) : exactly(0);
    if (startingAtom && x === origin) return this.judge({ ...startingAtom, trouble: "noise" }, x, -1);
    const value = atoms.find(({ at }) => at === x)?.mass;
    if (value) return this.judge({ value, error: x === origin ? atomError : 0, trouble: "noise" }, x, -1);
    // An atom that is not known would keep the cdf from converging.
    const { error, trouble } = this.asWhole(x, -1);
    const meets = (size: number): boolean => size <= this.tolerances.absolute;
    const mixed = meets(2 * error) ? undefined : this.asMixture((law) => law.atom(x));
    const best = mixed ?? { value: 0, error: 2 * error, trouble };
    return { ...best, converged: meets(best.error) };
  }

  /** The density (on a lattice, the mass) or a tail at x. */
  at(x: number, quantity: Quantity): Answer {
    const whole = this.asWhole(x, quantity);
    const isSharp = SPARE * whole.error <= this.allowed(whole.value, quantity);
    if (isSharp && !this.parts.hasFaintComponent) return whole;
    const mixed = this.asMixture((law) =>
      quantity === 0 && law.parts.isLattice !== this.parts.isLattice
        ? law.acrossKinds(x)
        : law.at(x, quantity),
    );
    const isBetter = mixed && mixed.error < (this.parts.hasFaintComponent ? Infinity : whole.error);
    return isBetter ? this.judge(mixed, x, quantity) : whole;
  }

  /** The share of this component in the density of a mixture, if it is on a lattice; or else in its masses. */
  private acrossKinds(x: number): Answer {
    return this.parts.isLattice ? exactly(0) : this.atom(x);
  }

  private asMixture(part: (law: Law) => Estimate): Estimate | undefined {
    this.components ??= this.parts
      .components()
      .map(({ weight, law }) => ({ weight, law: new Law(law, this.tolerances) }));
    let total: Estimate | undefined;
    for (const { weight, law } of this.components) {
      const { value, error, trouble } = part(law);
      total = {
        value: (total?.value ?? 0) + weight * value,
        error: (total?.error ?? 0) + weight * (error + 2 * Number.EPSILON * value),
        trouble: total && total.error > weight * error ? total.trouble : trouble,
      };
    }
    return total;
  }

  private asWhole(x: number, quantity: Quantity): Answer {
    const { rest, startingAtom, isLattice, bounds, atomError, origin } = this.parts;
    const y = this.standardise(x);
    const [low, high] = bounds.map((bound) => this.standardise(bound));
    if (y < low || y === -Infinity) return exactly(quantity > 0 ? 1 : 0);
    if (y > high || y === Infinity || (y === high && quantity !== 0)) return exactly(quantity < 0 ? 1 : 0);
    if (y === 0 && startingAtom && quantity !== 0) {
      const { value, error } = startingAtom;
      return this.judge({ value: quantity < 0 ? value : 1 - value, error, trouble: "noise" }, x, quantity);
    }
    const known = massOf(this.parts.atoms, x, quantity);
    const complete = ({ value, error, trouble }: Estimate): Estimate => ({
      value: value + known,
      error: error + Number.EPSILON * known + (x === origin ? atomError : 0),
      trouble,
    });
    const isEnough = (part: Estimate, spare: number): boolean =>
      spare * part.error <= this.allowed(part.value + known, quantity);
    const part = rest ? rest.at(isLattice ? Math.floor(y) : y, quantity, isEnough) : exactly(0);
    return this.judge(complete(part), x, quantity);
  }

  /** The end of the support on one side. */
  end(side: Side): Limit {
    const { rest, atoms, origin, span, startingAtom } = this.parts;
    if (side < 0 && startingAtom?.value) return { value: origin, error: 0 };
    const { value, error } = rest?.sides.end(side) ?? { value: -side * Infinity, error: 0 };
    const end = origin + span * value;
    const atom = atoms[side < 0 ? 0 : atoms.length - 1];
    return atom && side * (atom.at - end) >= 0
      ? { value: atom.at, error: 0 }
      : { value: end, error: span * error };
  }

  /** The largest error that meets both tolerances. A density's absolute tolerance is in units of 1/spread. */
  allowed(value: number, quantity: Quantity): number {
    const { absolute, relative } = this.tolerances;
    const size = Math.abs(value);
    const unit = quantity === 0 && !this.parts.isLattice ? Math.max(size, 1 / this.spread) : 1;
    return Math.max(
      NEGLIGIBLE,
      Math.min(absolute * unit, relative === Infinity ? Infinity : relative * size),
    );
  }

  /** Brings an estimate into its range, and tells whether it has converged. */
  judge(estimate: Estimate, x: number, quantity: Quantity): Answer {
    const most = quantity === 0 && !this.parts.isLattice ? Infinity : 1;
    const value = Math.min(most, Math.max(0, estimate.value));
    const excess = Math.abs(value - estimate.value) || 0;
    const error = Math.max(estimate.error, excess);
    if (excess > 10 * estimate.error + 1e-9 * Math.max(1, 1 / this.spread)) {
      return { value, error: Infinity, trouble: "negative", converged: false };
    }
    const meets = (size: number): boolean => error < Infinity && error <= this.allowed(size, quantity);
    if (meets(value)) return { value, error, trouble: estimate.trouble, converged: true };
    const isAbsolute = meets(quantity === 0 && most > 1 ? 1 / this.spread : 1);
    const converged =
      isAbsolute &&
      quantity === 0 &&
      (meets(Math.max(value, this.valleyFloor(x))) || (value <= error && this.isEnd(x)));
    const isTail = isAbsolute && estimate.trouble === "noise";
    return { value, error, trouble: isTail ? "tail" : estimate.trouble, converged };
  }

  /** Whether the support of a density ends at x, where a zero has no relative accuracy to keep. */
  private isEnd(x: number): boolean {
    const { isLattice, whole } = this.parts;
    // A callback may underflow on the way to its limit at the end, and then shows a zero that is not there.
    return !isLattice && typeof whole.body !== "function" && this.end(x < this.centre ? -1 : 1).value === x;
  }

  /** The size that a density stands for in a valley: a small share of the mass beyond x, spread out evenly. */
  private valleyFloor(x: number): number {
    const { value, error } = this.at(x, x < this.centre ? -1 : 1);
    const width = Math.max(this.spread, Math.abs(x - this.centre)) / this.parts.span;
    return Math.max(0, value - error) / (10 * width) || 0;
  }
}
