/** Takes a distribution apart: X = origin + span·Y, where Y is some atoms and a rest that is inverted. */
import { ArgumentError } from "../core/errors.js";
import { Inverter } from "./inverse/inverter.js";
import type { Limit } from "./limit.js";
import { type Component, pointsOf, readTerms, termsOf } from "./mixture.js";
import { atomAtZero } from "./transform/atom.js";
import { checkRange } from "./transform/checks.js";
import { type Kind, Moments } from "./transform/moments.js";
import { commonDelay, splitLocation } from "./transform/rewrite.js";
import { isOnIntegers, shapeOf } from "./transform/shape.js";
import type { Atom } from "./types.js";

export interface Parts {
  /** The transform of X, and the atoms that the user listed. */
  readonly given: Moments;
  readonly listed: readonly Atom[];
  /** The transform of Y, atoms and all. */
  readonly whole: Moments;
  readonly origin: number;
  /** 1 unless Y lies on the whole numbers. */
  readonly span: number;
  readonly isLattice: boolean;
  /** The atoms of X that are taken out of the transform, in order. */
  readonly atoms: readonly Atom[];
  /** The atom at Y = 0 of a law known to start there. It stays in the transform, where it does no harm. */
  readonly startingAtom: Limit | undefined;
  /** The atoms that a formula has as summands, in order. They stay in the transform. */
  readonly summandAtoms: readonly Atom[];
  /** The error in the mass of an atom that was found and taken out. */
  readonly atomError: number;
  /** Bounds on X that are known beforehand. */
  readonly bounds: readonly [number, number];
  /** Undefined if the atoms hold all the mass. */
  readonly rest: Inverter | undefined;
  /** The components of a mixture, or none. They are worked out when first asked for. */
  readonly components: () => readonly Component<Parts>[];
  /** Whether a component is so faint that the whole transform could hide it. */
  readonly hasFaintComponent: boolean;
}

export type Lattice = Pick<Parts, "origin" | "span">;
type Frame = Pick<Parts, "whole" | "origin" | "span" | "isLattice">;
type Atoms = Pick<Parts, "atoms" | "startingAtom" | "atomError"> & { readonly isAll: boolean };

/** What the user has said of a law besides its transform. */
export interface Knowledge {
  readonly kind: Kind;
  readonly listed: readonly Atom[];
  readonly support: readonly [number, number] | undefined;
  readonly lattice: Lattice | undefined;
}

/** A component of less weight than this is inverted on its own. */
const FAINT = 1e-6;

export function takeApart(moments: Moments, knowledge: Knowledge, maySplit = true): Parts {
  const { kind, listed, support } = knowledge;
  const frame = frameOf(moments, knowledge);
  const { whole, origin, span, isLattice } = frame;
  const isHalfLine = kind !== "characteristic";
  const low = kind === "laplace" && isLattice ? Math.ceil(-origin / span - 1e-9) : isHalfLine ? 0 : -Infinity;
  const { isAll, ...atoms } = atomsOf(frame, knowledge);
  const terms = maySplit && listed.length === 0 ? termsOf(moments) : [];
  const summandAtoms = isLattice ? [] : pointsOf(terms);
  if (Math.abs(totalMass(summandAtoms) - 1) <= 4 * Number.EPSILON * summandAtoms.length)
    return takeApart(moments, { ...knowledge, listed: summandAtoms });
  const parts = {
    ...frame,
    ...atoms,
    listed,
    summandAtoms,
    given: kind === "generating" ? whole.affine(-origin / span, span) : moments,
    bounds: [Math.max(origin + span * low, support?.[0] ?? -Infinity), support?.[1] ?? Infinity] as const,
    components: (): Component<Parts>[] => readTerms(terms, (term) => takeApart(term, knowledge, false)),
    hasFaintComponent: terms.some(({ weight }) => weight < FAINT),
  };
  if (isAll) return { ...parts, rest: undefined };

  const taken = movedBy(-origin, atoms.atoms);
  const [rest, mass] = [whole.without(taken), 1 - totalMass(taken)];
  const shape = shapeOf(rest, mass, atoms.startingAtom?.value ?? 0, isHalfLine, isLattice);
  checkRange(moments, kind, shape.spread * (kind === "generating" ? 1 : span));
  const residue = (c: number, logUnit: number): number =>
    taken.reduce((sum, atom) => sum + 2 * Number.EPSILON * atom.mass * Math.exp(c * atom.at - logUnit), 0);
  const ends = support?.map((end) => (end - origin) / span);
  return { ...parts, rest: new Inverter({ ...shape, moments: rest, mass, isLattice, low, residue }, ends) };
}

function frameOf(moments: Moments, { kind, lattice, listed }: Knowledge): Frame {
  if (lattice)
    return {
      ...lattice,
      whole: kind === "generating" ? moments : onLattice(moments, lattice),
      isLattice: true,
    };
  const isHalfLine = kind === "laplace";
  const asGiven = { whole: moments, origin: 0, span: 1, isLattice: false };
  if (listed.length === 0 && isOnIntegers(moments, isHalfLine)) return { ...asGiven, isLattice: true };
  if (typeof moments.body === "function") return asGiven;
  // The atoms of a sum keep their own places, which multiples of a span would round.
  const span = listed.length === 0 && termsOf(moments).length === 0 ? commonDelay(moments.body) : undefined;
  if (span !== undefined) {
    const whole = moments.affine(0, 1 / span);
    if (isOnIntegers(whole, isHalfLine)) return { whole, origin: 0, span, isLattice: true };
  }
  const { location, rest } = splitLocation(moments.body);
  if (location === 0 || (isHalfLine && location < 0)) return asGiven;
  const whole = new Moments(rest);
  const startsEarlier = isHalfLine && [1e2, 1e6].some((s) => whole.logAt(-s / location) > 1e-6);
  return startsEarlier ? asGiven : { ...asGiven, whole, origin: location };
}

function onLattice(moments: Moments, { origin, span }: Lattice): Moments {
  const whole = moments.affine(origin, 1 / span);
  const { re, im } = whole.sample(0, [2 * Math.PI]);
  if (!(Math.hypot(re[0] - 1, im[0]) > 1e-3)) return whole;
  throw new ArgumentError(
    "INVALID_ARGUMENT",
    `problem.lattice must hold the whole law, but the transform puts mass off the points ${origin} + k·${span}`,
  );
}

/** The atoms listed, and the one at the origin; and whether they hold all the mass. */
function atomsOf({ whole, origin, isLattice }: Frame, { kind, listed }: Knowledge): Atoms {
  if (isLattice) return { atoms: [], startingAtom: undefined, atomError: 0, isAll: false };
  const others = listed.filter(({ at }) => at !== origin);
  const left = 1 - totalMass(others);
  const given = listed.find(({ at }) => at === origin);
  const zero = given
    ? { value: given.mass, error: 0 }
    : atomAtZero(whole.without(movedBy(-origin, others)), kind, left);
  const isAll = left - zero.value <= 4 * Number.EPSILON * (listed.length + 1);
  if (kind === "laplace" && !isAll) return { atoms: others, startingAtom: zero, atomError: 0, isAll };
  const atoms =
    zero.value > 0 ? [...others, { at: origin, mass: zero.value }].sort((a, b) => a.at - b.at) : others;
  return { atoms, startingAtom: undefined, atomError: zero.error, isAll };
}

function movedBy(distance: number, atoms: readonly Atom[]): Atom[] {
  return atoms.map(({ at, mass }) => ({ at: at + distance, mass }));
}

export function totalMass(atoms: readonly Atom[]): number {
  return atoms.reduce((sum, { mass }) => sum + mass, 0);
}
