/** Checks a user's problem, and takes it apart into a location, atoms and the rest. */
import { between, finite, flag, invalid, knownKeys, positive, withinLimit } from "../core/checks.js";
import { ArgumentError } from "../core/errors.js";
import { EPSILON } from "./estimate.js";
import { Inverter } from "./inverse/inverter.js";
import type { Parts } from "./law.js";
import { type Component, readTerms, termsOf } from "./mixture.js";
import { atomAtZero, checkMass, checkRange } from "./transform/limits.js";
import { type Kind, Moments, readMoments } from "./transform/moments.js";
import { splitLocation } from "./transform/rewrite.js";
import { isOnIntegers, shapeOf } from "./transform/shape.js";
import type { Atom, DistributionProblem } from "./types.js";

const KINDS = ["laplace", "characteristic", "generating"] as const;
const KEYS = [...KINDS, "params", "atoms", "lattice", "support", "continuation"];
const MOST_ATOMS = 1000;
const FAINT = 1e-6;

/** X = origin + span·Y, with the transform of Y. */
type Frame = Pick<Parts, "whole" | "origin" | "span" | "isLattice">;

/** @param params The `params` of the settings, which serve if the problem has none. */
export function readProblem(problem: DistributionProblem, params: unknown): Parts {
  knownKeys("problem", problem, KEYS);
  const kinds = KINDS.filter((key) => problem[key] !== undefined);
  if (kinds.length !== 1) {
    const found = kinds.join(" and ") || "none";
    throw new ArgumentError(
      "INVALID_ARGUMENT",
      `problem must have exactly one of ${KINDS.join(", ")}; got ${found}`,
    );
  }
  const [kind] = kinds;
  const mayContinue = flag("problem.continuation", problem.continuation, true);
  const moments = readMoments(kind, problem[kind], problem.params ?? params, mayContinue);
  const declared = readAtoms(problem.atoms, kind === "laplace" ? 0 : -Infinity);
  const support = problem.support && readRange("problem.support", problem.support, false);
  checkMass(moments, kind);

  return takeApart(moments, kind, { declared, support, lattice: problem.lattice }, true);
}

/** What the user has said of a law besides its transform. */
interface Knowledge {
  readonly declared: readonly Atom[];
  readonly support?: readonly [number, number] | undefined;
  readonly lattice?: DistributionProblem["lattice"];
}

function takeApart(moments: Moments, kind: Kind, knowledge: Knowledge, maySplit: boolean): Parts {
  const { declared, support, lattice } = knowledge;
  const frame = frameOf(moments, kind, lattice, declared.length > 0);
  const { whole, origin, span, isLattice } = frame;
  const isHalfLine = kind !== "characteristic";
  const low = kind === "laplace" && isLattice ? Math.ceil(-origin / span - 1e-9) : isHalfLine ? 0 : -Infinity;

  const atoms = declared.filter(({ at }) => !(isHalfLine && at === origin));
  const inY = (list: readonly Atom[]): Atom[] => list.map(({ at, mass }) => ({ at: at - origin, mass }));
  const listed = declared.find(({ at }) => at === origin);
  let zero = { value: listed?.mass ?? 0, error: 0 };
  const total = atoms.reduce((sum, { mass }) => sum + mass, 0);
  if (!listed && !isLattice) zero = atomAtZero(whole.without(inY(atoms)), kind, 1 - total);

  const isAllAtoms = 1 - total - (listed && !isHalfLine ? 0 : zero.value) <= 4 * EPSILON * (atoms.length + 1);
  const staysIn = isHalfLine && !isLattice && !isAllAtoms;
  if (!staysIn && zero.value > 0 && !atoms.some(({ at }) => at === origin)) {
    atoms.push({ at: origin, mass: zero.value });
    atoms.sort((a, b) => a.at - b.at);
  }

  const bounds = [
    Math.max(origin + span * low, support?.[0] ?? -Infinity),
    support?.[1] ?? Infinity,
  ] as const;
  const given = kind === "generating" ? whole.affine(-origin / span, span) : moments;
  const terms = maySplit && declared.length === 0 ? termsOf(moments) : [];
  const mixture = {
    components: (): Component<Parts>[] =>
      readTerms(terms, (term) => takeApart(term, kind, { declared: [], lattice }, false)),
    hasFaintComponent: terms.some(({ weight }) => weight < FAINT),
  };
  const parts = {
    ...frame,
    ...mixture,
    given,
    listed: declared,
    atoms,
    bounds,
    startingAtom: staysIn ? zero : undefined,
    atomError: staysIn ? 0 : zero.error,
  };
  if (isAllAtoms) return { ...parts, rest: undefined };

  const taken = inY(atoms);
  const rest = whole.without(taken);
  const mass = taken.reduce((left, atom) => left - atom.mass, 1);
  const shape = shapeOf(rest, mass, staysIn ? zero.value : 0, isHalfLine, isLattice);
  checkRange(moments, kind, shape.spread * (kind === "generating" ? 1 : span));
  const residue = (c: number, logUnit: number): number =>
    taken.reduce((sum, atom) => sum + 2 * EPSILON * atom.mass * Math.exp(c * atom.at - logUnit), 0);
  const end = (x: number | undefined): number | undefined => (x === undefined ? x : (x - origin) / span);
  const subject = { ...shape, moments: rest, mass, isLattice, low, residue };
  return { ...parts, rest: new Inverter(subject, [end(support?.[0]), end(support?.[1])]) };
}

function frameOf(moments: Moments, kind: Kind, lattice: Knowledge["lattice"], hasAtoms: boolean): Frame {
  const isHalfLine = kind !== "characteristic";
  if (lattice !== undefined || kind === "generating") {
    if (hasAtoms)
      throw new ArgumentError("INVALID_ARGUMENT", "problem.atoms must be left out for a law on a lattice");
    const { span = 1, offset = 0 } = knownKeys("problem.lattice", lattice === undefined ? {} : lattice, [
      "span",
      "offset",
    ]);
    const place = {
      origin: finite("problem.lattice.offset", offset),
      span: positive("problem.lattice.span", span),
    };
    const whole = kind === "generating" ? moments : moments.affine(offset, 1 / span);
    const period = whole.sample(0, [2 * Math.PI]);
    if (kind !== "generating" && Math.hypot(period.re[0] - 1, period.im[0]) > 1e-3) {
      throw new ArgumentError(
        "INVALID_ARGUMENT",
        `problem.lattice must hold the whole law, but the transform puts mass off the points ${offset} + k·${span}`,
      );
    }
    return { ...place, whole, isLattice: true };
  }
  const asGiven = { whole: moments, origin: 0, span: 1, isLattice: false };
  if (!hasAtoms && isOnIntegers(moments, isHalfLine)) return { ...asGiven, isLattice: true };
  if (typeof moments.body === "function") return asGiven;
  const { location, rest } = splitLocation(moments.body);
  if (location === 0) return asGiven;
  const whole = new Moments(rest);
  if (isHalfLine && location < 0) return asGiven;
  const startsEarlier = isHalfLine && [1e2, 1e6].some((s) => whole.logAt(-s / location) > 1e-6);
  return startsEarlier ? asGiven : { ...asGiven, whole, origin: location };
}

function readAtoms(atoms: unknown, least: number): Atom[] {
  if (atoms === undefined) return [];
  if (!Array.isArray(atoms)) throw invalid("problem.atoms", "an array of { at, mass }", atoms);
  withinLimit("the number of atoms", atoms.length, MOST_ATOMS);
  const masses = new Map<number, number>();
  let total = 0;
  for (const [k, atom] of atoms.entries()) {
    const name = `problem.atoms[${k}]`;
    knownKeys(name, atom, ["at", "mass"]);
    const at = between(`${name}.at`, atom.at, least, Infinity) + 0;
    total += between(`${name}.mass`, atom.mass, 0, 1);
    if (atom.mass > 0) masses.set(at, (masses.get(at) ?? 0) + atom.mass);
  }
  if (total > 1 + 1e-12)
    throw invalid("the total mass of problem.atoms", "at most 1", total, "NOT_A_DISTRIBUTION");
  return [...masses].map(([at, mass]) => ({ at, mass })).sort((a, b) => a.at - b.at);
}

/** A pair [low, high] with low < high. */
export function readRange(name: string, range: unknown, mustBeFinite: boolean): [number, number] {
  const isEnd = (end: unknown): boolean => (mustBeFinite ? Number.isFinite(end) : typeof end === "number");
  if (Array.isArray(range) && range.length === 2 && range.every(isEnd) && range[0] < range[1])
    return [range[0], range[1]];
  throw invalid(name, `a pair [low, high] of ${mustBeFinite ? "finite " : ""}numbers with low < high`, range);
}
