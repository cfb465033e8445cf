/** The limits of a transform: the whole mass at the origin, and the atom at 0 far from it. */
import { ArgumentError, LimitError } from "../../core/errors.js";
import { limitAtOrigin } from "../expansion/from-formula.js";
import type { Kind, Moments, Samples } from "./moments.js";

export interface Limit {
  readonly value: number;
  readonly error: number;
}

/** How far from 1 the value at the origin may lie. */
const MASS_TOLERANCE = 1e-9;

/** The limit of the five terms that end at `last`, by Aitken's rule; exact for a + b·qᵏ. */
export function extrapolate(terms: ArrayLike<number>, last: number, noise: number): Limit {
  const [first, second, third] = [2, 1, 0].map((back) => {
    const k = last - back;
    const step = terms[k] - terms[k - 1];
    if (Math.abs(step) <= noise) return terms[k];
    const ratio = step / (terms[k - 1] - terms[k - 2]);
    return Math.abs(ratio) < 0.999 ? terms[k] + (step * ratio) / (1 - ratio) : Number.NaN;
  });
  const error = 2 * (Math.abs(third - second) + Math.abs(second - first)) + noise;
  return { value: third, error: Number.isNaN(error) ? Infinity : error };
}

/** The transform at these distances from the origin, along the axis on which it is sure to exist. */
function alongNaturalAxis(moments: Moments, kind: Kind, distances: Float64Array): Samples {
  if (kind === "characteristic") return moments.sample(0, distances);
  return moments.sample(
    distances.map((r) => -r),
    new Float64Array(distances.length),
  );
}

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
  const hint = kind === "laplace" ? " Pass E[exp(-sX)], not the transform of the cdf." : "";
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

/** Each distance has a twin this much farther out. The change between them is mostly rounding. */
const TWIN = 1 + 2 ** -40;

/** Successive values of the transform that are free of noise. */
interface Run {
  readonly values: number[];
  /** The rounding in the last value, and whether that value is real. */
  noise: number;
  isReal: boolean;
}

/** P(X = 0), the limit of the transform far from the origin. It is 0 if there is no sign of an atom. */
export function atomAtZero(moments: Moments, kind: Kind, mass: number): Limit {
  const none = { value: 0, error: 0 };
  // Where a formula cancels, it can be steady and wrong. The true run is the last with a real fall.
  const fall = ({ values }: Run): number => values[0] - values[values.length - 1];
  const runs = quietRuns(moments, kind).filter(({ values }) => values.length >= 5);
  const farthest = Math.max(...runs.map(fall));

  const run = runs.filter((each) => fall(each) >= farthest / 100).pop();
  if (!run?.isReal) return none;
  const { values, noise } = run;
  const { value, error } = extrapolate(values, values.length - 1, noise);
  // Rounding moves in steps of its own size. A true atom, however small, is neared by degrees.
  const isGradual = values.some(
    (earlier) => Math.abs(earlier / value - 1) < 1e-3 && Math.abs(earlier / value - 1) > 1e-9,
  );
  const isRounding =
    value < 1e-14 && values.some((earlier) => earlier <= 0) && !(isGradual && kind === "characteristic");
  const isClear = value > 10 * error && value > 1e-6 * values[values.length - 1];
  // A run with no fall is that of a lone atom, or else it is noise.
  const isSound = farthest > 0 || Math.abs(value - mass) < MASS_TOLERANCE;
  return isClear && isSound && !isRounding ? { value: Math.min(mass, value), error } : none;
}

function quietRuns(moments: Moments, kind: Kind): Run[] {
  const distances = Float64Array.from(
    { length: 996 },
    (_, k) => 1.2345 * 4 ** ((k >> 1) - 249) * TWIN ** (k % 2),
  );
  const { re, im } = alongNaturalAxis(moments, kind, distances);
  const runs: Run[] = [];
  let run: Run | undefined;
  for (let k = 0; k < re.length; k += 2) {
    const change = Math.abs(re[k + 1] - re[k]) + Math.abs(im[k + 1] - im[k]);
    if (!(change <= 1e-10 && Math.abs(re[k]) < 1.001)) {
      run = undefined;
      continue;
    }
    if (!run || (kind !== "characteristic" && !continues(run.values, re[k]))) {
      run = { values: [], noise: 0, isReal: true };
      runs.push(run);
    }
    run.values.push(re[k]);
    run.noise = change + 4 * Number.EPSILON * Math.abs(re[k]);
    run.isReal = Math.abs(im[k]) <= 1e-3 * re[k];
  }
  return runs;
}

/** A Laplace transform falls and is convex, so each step of a run is at most four times the last. */
function continues(values: readonly number[], next: number): boolean {
  const last = values[values.length - 1];
  const before = values.length > 1 ? values[values.length - 2] - last : 1;
  return last - next > -1e-9 && last - next < 4 * before + 1e-8;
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
