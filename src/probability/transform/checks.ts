/** Refuses a transform that is not that of a probability distribution, or is beyond the limits of scale. */
import { ArgumentError, LimitError } from "../../core/errors.js";
import { limitAtOrigin } from "../expansion/from-formula.js";
import { extrapolate, type Limit } from "../limit.js";
import { alongNaturalAxis, type Kind, type Moments } from "./moments.js";

/** How far from 1 the value at the origin may lie. */
export const MASS_TOLERANCE = 1e-9;

function notADistribution(kind: Kind, reason: string): ArgumentError {
  return new ArgumentError(
    "NOT_A_DISTRIBUTION",
    `problem.${kind} is not the transform of a probability distribution: ${reason}`,
  );
}

/** Throws unless the transform is 1 at the origin, or tends to 1 there before it drowns in rounding. */
export function checkMass(moments: Moments, kind: Kind): void {
  const origin = moments.sample(0, [0]);
  if (Math.hypot(origin.re[0] - 1, origin.im[0]) <= MASS_TOLERANCE) return;

  const exact = limitAtOrigin(moments);
  if (exact) {
    if (exact.value.sub(1).abs() <= MASS_TOLERANCE + exact.error) return;
    throw wrongMass(
      kind,
      Math.abs(exact.value.im) > 1e-9 ? "not real" : Number(exact.value.re.toPrecision(12)),
    );
  }

  // With a ratio that is a power of two, rounding errors would repeat and look like convergence.
  const distances = Float64Array.from({ length: 600 }, (_, k) => 3.7 ** (100 - k));
  const { re, im } = alongNaturalAxis(moments, kind, distances);
  const distance = (k: number): number => Math.hypot(re[k] - 1, im[k]);
  const limits: Limit[] = [];
  for (let k = 4; k < re.length; k++) {
    if (distance(k) < 0.1 && distance(k) < 0.99 * distance(k - 4))
      limits.push(extrapolate(re, k, 4 * Number.EPSILON));
  }
  const isOne = ({ value, error }: Limit): boolean =>
    Math.abs(value - 1) <= Math.max(MASS_TOLERANCE, 5 * error);
  const [best = { value: Number.NaN, error: Infinity }] = limits.sort((a, b) => a.error - b.error);
  const sharp = Math.min(1e-2, Math.max(MASS_TOLERANCE, 10 * best.error));
  if (limits.some((limit) => limit.error <= sharp && isOne(limit))) return;

  const near =
    [origin.re[0], best.error < 1e-3 ? best.value : re[114]].find((value) => !Number.isNaN(value)) ??
    Number.NaN;
  throw wrongMass(kind, origin.im[0] ? "not real" : Number(near.toPrecision(near === origin.re[0] ? 12 : 8)));
}

function wrongMass(kind: Kind, found: number | string): ArgumentError {
  const place = { laplace: "s = 0", characteristic: "u = 0", generating: "z = 1" }[kind];
  let hint = kind === "laplace" ? " Pass E[exp(-sX)], not the transform of the cdf." : "";
  if (Number.isNaN(found)) hint = " A callback gets a Complex, so 1/(1+s) is s.add(1).inv().";
  return notADistribution(kind, `its value at ${place} must be 1, and is ${found}.${hint}`);
}

/** Throws if the law's width lies beyond the distances at which an atom at 0 is sought, and would confuse that. */
export function checkWidth(moments: Moments, kind: Kind): void {
  const distances = Float64Array.of(1e300, 1e135, 1e70, 1e8, 1.2345, 1e-8, 1e-70, 1e-140, 1e-300);
  const { re, im } = alongNaturalAxis(moments, kind, distances);
  const falls = re.map((part, k) => Math.hypot(part - 1, im[k]));
  const between = falls.subarray(1, -1);
  const isNarrow = falls[0] > 0.01 && between.every((fall) => fall < 1e-3);
  const isWide =
    falls[8] < 1e-3 && between.every((fall) => fall > 0.01 && fall < 1 - 1e-6 && fall < 1.01 * falls[7]);
  if (!isNarrow && !isWide) return;
  const limit = isNarrow ? "narrower than the limit of about 1e-137" : "wider than the limit of about 1e140";
  throw new LimitError("LIMIT_EXCEEDED", `problem.${kind} is a law ${limit}; measure it in another unit`);
}

/** Throws if the transform leaves the range that every law keeps to, at a few points beside the bulk. */
export function checkRange(moments: Moments, kind: Kind, spread: number): void {
  const distances = Float64Array.from({ length: 13 }, (_, k) => (0.13 * 1.6 ** k) / spread);
  const { re, im } = alongNaturalAxis(moments, kind, distances);
  if (kind === "characteristic") {
    if (re.some((part, k) => Math.hypot(part, im[k]) > 1.001))
      throw notADistribution(kind, "its modulus exceeds 1");
  } else if (re.some((part, k) => Math.abs(part - 0.5) > 0.501 && (kind === "laplace" || distances[k] < 5))) {
    const place = kind === "laplace" ? "s > 0" : "0 < z < 1";
    const hint = "For a variable that can be negative, give its characteristic function";
    throw notADistribution(kind, `it must lie between 0 and 1 for ${place}, and does not. ${hint}`);
  } else if (!isLogConvex(distances, re)) {
    const variable = kind === "laplace" ? "s" : "ln z";
    throw notADistribution(
      kind,
      `its logarithm must be convex in ${variable}, and is not, so some probability is negative`,
    );
  }
}

/** Whether no value lies clearly above the geometric mean of its neighbours. Small values may be noise. */
function isLogConvex(distances: Float64Array, values: Float64Array): boolean {
  return values.every((value, k) => {
    if (k === 0 || !(Math.min(values[k - 1], value, values[k + 1]) > 1e-3)) return true;
    const share = (distances[k] - distances[k - 1]) / (distances[k + 1] - distances[k - 1]);
    return value < 1.001 * values[k - 1] ** (1 - share) * values[k + 1] ** share;
  });
}
