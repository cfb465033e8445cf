/** Checks a user's problem. */
import { between, finite, flag, invalid, knownKeys, positive, withinLimit } from "../core/checks.js";
import { ArgumentError } from "../core/errors.js";
import { type Lattice, type Parts, takeApart } from "./parts.js";
import { checkMass, checkWidth } from "./transform/checks.js";
import { readMoments } from "./transform/moments.js";
import type { Atom, DistributionProblem } from "./types.js";

const KINDS = ["laplace", "characteristic", "generating"] as const;
const KEYS = [...KINDS, "params", "atoms", "lattice", "support", "continuation"];
const MOST_ATOMS = 1000;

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
  const listed = readAtoms(problem.atoms, kind === "laplace" ? 0 : -Infinity);
  const support =
    problem.support === undefined ? undefined : readRange("problem.support", problem.support, false);
  const isLattice = problem.lattice !== undefined || kind === "generating";
  const lattice = isLattice ? readLattice(problem.lattice ?? {}) : undefined;
  if (isLattice && listed.length > 0) {
    throw new ArgumentError("INVALID_ARGUMENT", "problem.atoms must be left out for a law on a lattice");
  }
  checkMass(moments, kind);
  if (!isLattice) checkWidth(moments, kind);
  return takeApart(moments, { kind, listed, support, lattice });
}

function readLattice(lattice: NonNullable<DistributionProblem["lattice"]>): Lattice {
  const { span = 1, offset = 0 } = knownKeys("problem.lattice", lattice, ["span", "offset"]);
  return { origin: finite("problem.lattice.offset", offset), span: positive("problem.lattice.span", span) };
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
