import { between, finite, finiteArray, invalid, isArrayLike, withinLimit } from "../../core/checks.js";
import { Complex, type ComplexLike, isComplexLike } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { alongCut } from "./cut.js";
import { alongParabola } from "./parabola.js";
import { Poles } from "./poles.js";
import { bySeries } from "./series.js";
import type { Sum } from "./sum.js";

const LEAST_ALPHA = 1e-12;
const LARGEST_ALPHA = 20;
const LARGEST_BETA = 100;
const MOST_POINTS = 2 ** 26;

/** The series is tried first up to this |z|. */
const SERIES_RADIUS = 0.25;

/** A sum whose terms are this many times as large as itself is still good to about 2e-14. */
const HARMLESS_CANCELLATION = 100;

/**
 * The Mittag-Leffler function E(z) = Σ zᵏ/Γ(αk + β). E(−λ·t^α) with β = 1 solves Dᵅu = −λu, u(0) = 1.
 *
 * The relative error is about 1e-13, apart from what a change in the last digit of z would do. A real value
 * that overflows is infinite, as from `Math.exp`.
 *
 * @param alpha Between 1e-12 and 20.
 * @param beta Between −100 and 100.
 * @param z A number, a complex number, or an array of numbers. The result is of the same kind.
 * @example
 * mittagLeffler(0.5, 1, -1000); // 0.0005641893, which is exp(10⁶)·erfc(1000)
 */
export function mittagLeffler(alpha: number, beta: number, z: number): number;
export function mittagLeffler(alpha: number, beta: number, z: ComplexLike): Complex;
export function mittagLeffler(alpha: number, beta: number, z: ArrayLike<number>): Float64Array;
export function mittagLeffler(
  alpha: number,
  beta: number,
  z: number | ComplexLike | ArrayLike<number>,
): number | Complex | Float64Array {
  between("alpha", alpha, LEAST_ALPHA, LARGEST_ALPHA);
  between("beta", beta, -LARGEST_BETA, LARGEST_BETA);
  const onAxis = (re: number): number => evaluate(alpha, beta, { re, im: 0 }).re;
  if (typeof z === "number") return onAxis(finite("z", z));
  if (isComplexLike(z)) {
    const point = new Complex(finite("z.re", z.re), finite("z.im", z.im));
    return point.im === 0 ? new Complex(onAxis(point.re)) : Complex.from(evaluate(alpha, beta, point));
  }
  if (!isArrayLike(z)) throw invalid("z", "a number, { re, im } or an array of numbers", z);
  withinLimit("the length of z", z.length, MOST_POINTS);
  return Float64Array.from(finiteArray("z", z), onAxis);
}

function evaluate(alpha: number, beta: number, z: ComplexLike): ComplexLike {
  const sum = leastCancelled(alpha, beta, z);
  if (!Number.isNaN(sum.re) && (z.im === 0 || !Number.isNaN(sum.im))) return sum;
  // Several residues have overflowed. On the positive axis the real one is the largest.
  if (z.im === 0 && z.re > 0) return { re: Infinity, im: 0 };
  throw new ArgumentError(
    "NOT_FINITE",
    `mittagLeffler(${alpha}, ${beta}, z) overflows at z = ${Complex.from(z)}, where its sign cannot be found`,
  );
}

/** The three ways agree to rounding, so it shows nowhere which one was taken. */
function leastCancelled(alpha: number, beta: number, z: ComplexLike): Sum {
  const isSmall = z.re * z.re + z.im * z.im <= SERIES_RADIUS ** 2;
  const quick = isSmall ? bySeries(alpha, beta, z) : undefined;
  if (quick) return quick;
  const poles = new Poles(alpha, beta, z);
  let best = alongParabola(alpha, beta, z, poles);
  // For negative β the largest terms lie at |s| ≈ −β, where e^s magnifies the rounding of the nodes.
  const harmless = HARMLESS_CANCELLATION / (1 + Math.max(0, -beta) / 2);
  for (const way of isSmall ? [] : [bySeries, alongCut]) {
    if (best.keeps(harmless)) break;
    const other = way(alpha, beta, z, poles);
    if (other && other.bulk < best.bulk) best = other;
  }
  return best;
}
