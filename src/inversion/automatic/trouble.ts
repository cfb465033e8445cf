/** Why an estimate may miss its tolerance, and what the user can do about it. */

export type Trouble =
  | "budget"
  | "callback-overflow"
  | "undefined"
  | "jump"
  | "on-jump"
  | "resonance"
  | "crowded"
  | "faint-growth"
  | "no-line"
  | "advance"
  | "too-steep"
  | "complex"
  | "extreme-time"
  | "range"
  | "noise"
  | "rounding"
  | "unbounded"
  | "no-limit";

const EXPLANATIONS: Record<Trouble, string> = {
  budget:
    "the evaluation budget was spent. Raise maxEvaluations: a smooth transform needs about 600 for each " +
    "octave of t, and one with oscillation or delays 2000 to 100000",
  "callback-overflow":
    "the callback returned NaN or Infinity, from an overflow inside it or from using s, a Complex, as a " +
    "number (1/(s+1) is s.add(1).inv()). Pass the transform as a formula string, which cannot overflow, or " +
    "cancel its large factors by hand",
  undefined: "the formula is NaN or infinite where it was sampled. Look for a division by zero",
  jump:
    "f has a jump, a corner or a narrow peak at or near this time. Ask for a time farther from it, or pass " +
    "a formula with its delays written as exp(-a*s), which is exact on both sides",
  "on-jump":
    "f has a jump or an impulse exactly here, and the value is the mean of its two sides. Ask for a time " +
    "just before or after it",
  resonance:
    "f seems to oscillate faster than could be followed up to this time. Ask for an earlier time, or pass " +
    "a formula with the oscillating term as a summand of its own",
  crowded:
    "F has too many resonances to sum at this time. Pass a formula that is a sum of terms, or invert " +
    "groups of modes separately",
  "faint-growth":
    "a faint growing term is lost in the rounding of a larger one. Pass a formula with the growing term " +
    "as a summand of its own, or invert it separately",
  "no-line":
    "no line was found with every singularity of F on its left. Either f grows beyond the range of a " +
    "double by this time, or F is not a Laplace transform: check its signs and branch cuts",
  advance:
    "F grows exponentially with s, so it is not the transform of a function that starts at t = 0. Check " +
    "its signs: a delay is exp(-a*s) with a > 0",
  "too-steep":
    "F falls faster than exp(-a*s) for every a, which no Laplace transform does. Check its powers of s",
  complex: "F is not real on the real axis, so f is not real. Set complex: true",
  "extreme-time":
    "the time is outside the range 1e-300 to 1e138 that can be analysed. Change the unit of time",
  range: "f overflows the range of a double. Invert F(s + a), which gives exp(-a*t)*f(t)",
  noise:
    "F is noisy, as when nearly equal terms cancel, or is not the transform of a function that starts at " +
    "t = 0. Rewrite the cancelling terms (expm1, log1p, erfcx), check the signs, or loosen the tolerance",
  rounding: "the tolerance is finer than rounding allows for this transform. Loosen it",
  unbounded: "f is unbounded as t falls to 0. Ask for a time greater than 0",
  "no-limit":
    "s*F(s) does not settle as s grows, so f(0+) was not found. Ask for a small time greater than 0",
};

/** The cause and the cure, as a clause and a sentence. */
export function explain(trouble: Trouble): string {
  return EXPLANATIONS[trouble];
}

/** The warning for `count` times that share an explanation, the first of them `t`. */
export function warningAt(explanation: string, t: number, count: number): string {
  const others = count === 1 ? "" : ` and ${count - 1} other time${count === 2 ? "" : "s"}`;
  return `At t = ${Number(t.toPrecision(12))}${others}, ${explanation}.`;
}
