/** The atom at 0, as the limit of a transform far from the origin. */
import { extrapolate, type Limit } from "../limit.js";
import { MASS_TOLERANCE } from "./checks.js";
import { alongNaturalAxis, type Kind, type Moments } from "./moments.js";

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
