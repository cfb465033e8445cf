/**
 * LATTICE-POISSON: Cauchy's integral for a coefficient, by the trapezoidal rule on a circle so small that
 * aliasing is at most 10^−digits.
 *
 * @see Abate and Whitt, "The Fourier-series method for inverting transforms of probability distributions" (1992),
 * (5.35), (5.38) and (5.41).
 */
import { cached } from "../../core/cache.js";
import { between, integer, invalid, oneOf, withinLimit } from "../../core/checks.js";
import { ArgumentError } from "../../core/errors.js";
import type { Quantity } from "../estimate.js";
import { wrappedSequence } from "../inverse/circle.js";
import type { Law } from "../law.js";
import type { ClassicalSum } from "../method.js";
import { MOST_TERMS, multiples } from "../series.js";
import type { Moments } from "../transform/moments.js";
import type { LatticePoissonSettings } from "../types.js";
import { divideForTail } from "../waves.js";

export const LATTICE_POISSON_KEYS: readonly string[] = ["digits", "form", "points"];

/** Coefficient n of G, or for a tail that of (1 − G)/(1 − z). */
type Coefficient = (n: number, isTail: boolean) => number;

export function latticePoisson(law: Law, settings: LatticePoissonSettings): ClassicalSum {
  const { whole, isLattice, bounds, origin } = law.parts;
  const least = !isLattice
    ? Number.NaN
    : bounds[0] >= origin
      ? 0
      : Math.min(0, law.standardise(law.end(-1).value));
  if (!Number.isFinite(least)) {
    const reason = 'method "lattice-poisson" needs a law on a lattice, with a least value';
    throw new ArgumentError(
      "UNSUPPORTED",
      `${reason}; give problem.lattice and problem.support, or use method "auto"`,
    );
  }
  const start = Math.ceil(least);
  const moments = whole.affine(start);
  const form = oneOf("settings.form", settings.form ?? "real", ["real", "hosono", "fft"]);
  const digits = between("settings.digits", settings.digits ?? (form === "fft" ? 13 : 8), 1, 30);
  const points =
    settings.points === undefined ? undefined : integer("settings.points", settings.points, 2, MOST_TERMS);
  if (points !== undefined && form !== "fft")
    throw invalid("settings.form", '"fft" when points is given', form);
  const coefficient =
    form === "fft" ? byFft(moments, digits, points) : bySum(moments, digits, form === "hosono");

  const at = (x: number, quantity: Quantity): number => {
    const n = Math.floor(law.standardise(x)) - start;
    if (n < 0 || n === Infinity) return quantity === (n < 0 ? 1 : -1) ? 1 : 0;
    const value = coefficient(n, quantity !== 0);
    return quantity < 0 ? 1 - value : value;
  };
  // The largest k comes first, so that one FFT serves them all.
  return {
    at,
    onGrid: (x, quantity) =>
      x
        .slice()
        .reverse()
        .map((point) => at(point, quantity))
        .reverse(),
  };
}

function bySum(moments: Moments, digits: number, isHosono: boolean): Coefficient {
  return (n, isTail) => {
    withinLimit('the k for method "lattice-poisson"', n, MOST_TERMS);
    if (n === 0) {
      // A removable 0/0 at z = 0 is approached from nearby.
      const first = moments.sample([-700, -18], [0, 0]).re.find(Number.isFinite) ?? Number.NaN;
      return isTail ? 1 - first : first;
    }
    const c = (-digits * Math.LN10) / (2 * n);
    const angles = multiples(Math.PI / n, isHosono ? 0.5 : 0, isHosono ? n : n + 1);
    const samples = moments.sample(c, angles);
    if (isTail) {
      for (let k = 0; k < angles.length; k++) samples.re[k] -= 1;
      divideForTail(samples, c, angles, true);
    }
    const terms = isHosono ? samples.im : samples.re;
    if (!isHosono) [terms[0], terms[n]] = [terms[0] / 2, terms[n] / 2];
    return (terms.reduce((sum, term, k) => (k % 2 ? sum - term : sum + term), 0) * Math.exp(-c * n)) / n;
  };
}

function byFft(moments: Moments, digits: number, points: number | undefined): Coefficient {
  const tables = new Map<boolean, Float64Array>();
  return (n, isTail) => {
    if (points !== undefined && n >= points)
      throw invalid("settings.points", `greater than k = ${n}`, points);
    if (points === undefined && 8 * n >= (tables.get(isTail)?.length ?? 0)) tables.delete(isTail);
    const logRadius = (length: number): number => (-digits * Math.LN10) / length;
    const table = cached(tables, isTail, () => {
      const length = withinLimit(
        "the length of the FFT",
        points ?? 2 ** Math.ceil(Math.log2(8 * n + 8)),
        MOST_TERMS,
      );
      return wrappedSequence(moments, { c: logRadius(length), logMoment: 0 }, length, isTail);
    });
    const value = table[n] * Math.exp(-logRadius(table.length) * n);
    // The table holds −P(X ≤ n); the 1 of 1 − G is added with its own aliasing.
    return isTail ? value + 1 / (1 - 10 ** -digits) : value;
  };
}
