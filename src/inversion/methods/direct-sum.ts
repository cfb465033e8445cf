/**
 * The trapezoidal rule with step π/(2t) on the line Re s = σ₀ + α/t. It splits into two alternating series, in
 * Re F and Im F, which are accelerated apart; its aliasing error is Σ e^{−4nα}·f((4n + 1)t). Two rough sums
 * measure that error, and so give the α that meets the tolerance.
 *
 * @see Lin, "Numerical inversion of Laplace transforms by the trapezoidal-type methods" (2003), chapter 2.
 */
import { between, integer, oneOf, withinLimit } from "../../core/checks.js";
import { lambertWLower } from "../../core/lambert.js";
import { findRoot } from "../../core/search.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { type Scratch, withScratch } from "../../wasm/scratch.js";
import { EPSILON_ENTRY } from "./epsilon.js";
import { binomialWeights } from "./euler.js";
import { LineSamples } from "./line-samples.js";
import { type Guess, type Method, type Solver, type Subject, timeByTime } from "./method.js";
import { abscissaOf, frequencyOf, type LineSettings, MOST_NODES } from "./settings.js";
import { unscale } from "./unit-rule.js";

/** The settings of Lin's direct sum. */
export interface DirectSumSettings extends LineSettings {
  method: "direct-sum";
  /** α: the line is Re s = abscissa + α/t. By default it is chosen to meet `tolerance`. */
  damping?: number | undefined;
  /** N: the terms of each series, from 2N + 1 values of F. By default they grow until the sum settles. */
  terms?: number | undefined;
  /** An m with |f| ≤ c·t^m. If given, `damping` defaults to the α that balances aliasing and rounding. */
  degree?: number | undefined;
  /** The epsilon algorithm on the last 21 partial sums, the same on all of them, or Euler's average. Default "epsilon". */
  acceleration?: "epsilon" | "epsilon-whole" | "euler" | undefined;
  /** How α and N are searched for: from a safer start, or as published. Default "safe". */
  search?: "safe" | "published" | undefined;
}

type Acceleration = NonNullable<DirectSumSettings["acceleration"]>;

const WINDOW = 21;
/** How far N may grow in each search. A corner of f at t keeps the sum from ever settling. */
const MOST_GROWTH = 400;
const MOST_FOR_WHOLE_TABLE = 2000;

/**
 * The α at which aliasing and rounding balance for |f| ≤ c·t^m and N terms: the root of
 * β(α − m − 1)e^{5α} = 4α^{m+2}, β = u·m!·N^{3/2}/5^m, and the closed form that lies just below it.
 */
export function balancedDamping(m: number, N: number): { root: number; closedForm: number } {
  let logBeta = Math.log((Number.EPSILON / 2) * N ** 1.5);
  for (let k = 1; k <= m; k++) logBeta += Math.log(k / 5);
  const w = lambertWLower((-5 * Math.exp((logBeta - Math.log(4)) / (m + 1))) / (m + 1));
  const closedForm = (-(m + 1) / 5) * w;
  const balance = (a: number): number => logBeta + Math.log((a - m - 1) / 4) + 5 * a - (m + 2) * Math.log(a);
  const least = Math.max(closedForm, (m + 1) * (1 + 1e-15));
  return { root: findRoot(balance, least, least + 20) || least, closedForm };
}

/** The accelerated sum on one line, as a function of N. Raising N reuses the samples. */
function sumsOnLine(
  scratch: Scratch,
  subject: Subject,
  t: number,
  line: number,
  by: Acceleration,
): (N: number) => Guess {
  const samples = new LineSamples(scratch, subject, line, Math.PI / (2 * t));
  return (N) => {
    samples.extend(
      2 *
        withinLimit(
          "the number of terms",
          N,
          by === "epsilon-whole" ? MOST_FOR_WHOLE_TABLE : MOST_NODES / 2,
        ) +
        1,
    );
    const odd = N - 1 + (N % 2);
    const last = by === "epsilon-whole" ? odd : N;
    const order = Math.min(WINDOW - 1, Math.floor(0.6 * N));
    const kept = by === "euler" ? order + 1 : by === "epsilon" ? Math.min(WINDOW, odd) : odd;
    const table = scratch.doubles(EPSILON_ENTRY * kept + 4);
    const out = table / 8 + EPSILON_ENTRY * kept;
    kernels().alternatingSums(samples.re, samples.im, last - kept + 1, last, table);
    const heap = heapDoubles();
    const partial = (j: number): number =>
      heap[table / 8 + EPSILON_ENTRY * j] + heap[table / 8 + EPSILON_ENTRY * j + 1];
    const average = (m: number): number => binomialWeights(m).reduce((sum, w, j) => sum + w * partial(j), 0);
    if (by !== "euler") kernels().epsilonLimits(table, kept, 8 * out, 8 * out + 16);
    const sum = by === "euler" ? average(order) : heap[out] + heap[out + 1];
    const change = by === "euler" ? Math.abs(sum - average(order - 1)) : heap[out + 2] + heap[out + 3];
    scratch.release(table);
    return {
      value: unscale(heap[samples.re / 8] + sum, 2 * t, line * t, samples.exponent),
      error: unscale(change + Number.EPSILON * Math.sqrt(N), 2 * t, line * t, samples.exponent),
      horizon: (Math.PI * N) / t,
    };
  };
}

/** Raises N by `step` until two sums agree to `share` of the later one, which it returns with the earlier N. */
function settle(sumOf: (N: number) => Guess, start: number, step: number, share: number): [Guess, number] {
  let before = sumOf(start);
  for (let N = start; ; N += step) {
    const after = sumOf(N + step);
    const change = Math.abs(after.value - before.value);
    if (!(change > share * Math.abs(after.value)) || N - start >= MOST_GROWTH)
      return [{ ...after, error: change }, N];
    before = after;
  }
}

export const directSum: Method<DirectSumSettings> = {
  keys: ["abscissa", "frequency", "damping", "terms", "degree", "acceleration", "search"],
  cure: "set frequency to the highest angular frequency of f, and keep t away from jumps and corners",
  solver(subject: Subject, settings: DirectSumSettings, tolerance: number): Solver {
    const [abscissa, frequency] = [abscissaOf(settings), frequencyOf(settings)];
    const by = oneOf("settings.acceleration", settings.acceleration ?? "epsilon", [
      "epsilon",
      "epsilon-whole",
      "euler",
    ]);
    const isSafe = oneOf("settings.search", settings.search ?? "safe", ["safe", "published"]) === "safe";
    const { damping, terms, degree } = settings;
    if (damping !== undefined) between("settings.damping", damping, 0.01, 200);
    if (terms !== undefined) integer("settings.terms", terms, 2, MOST_NODES / 2);
    if (degree !== undefined) integer("settings.degree", degree, 0, 100);
    const aim = Math.max(tolerance, 1e-13);
    const rough = isSafe ? 2 : 1.5;

    const solve = (scratch: Scratch, t: number): Guess => {
      const sumsFor = (alpha: number): ((N: number) => Guess) =>
        sumsOnLine(scratch, subject, t, abscissa + alpha / t, by);
      const turns = frequency * t;
      let N =
        terms ??
        (isSafe ? 2 * Math.ceil(turns / (2 * Math.PI)) + 16 : 8 + (t > 16 ? Math.floor(0.32 * turns) : 0));
      let alpha = damping ?? (degree === undefined ? undefined : balancedDamping(degree, terms ?? 36).root);
      let aliased: number | undefined;
      if (alpha === undefined) {
        const finer = sumsFor(2 * rough);
        if (terms === undefined) N = settle(finer, N, isSafe ? 8 : 16, 0.005)[1];
        const { value } = finer(N);
        aliased = Math.abs(value - sumsFor(rough)(N).value) / (Math.exp(-4 * rough) - Math.exp(-8 * rough));
        // f(t) or f(5t) may be zero, so α is held to where the sum is worth having.
        alpha = Math.min(9, Math.max(rough, 0.1 - Math.log((aim * Math.abs(value)) / aliased) / 4 || rough));
      }
      const guess = terms === undefined ? settle(sumsFor(alpha), N, 2, aim / 2)[0] : sumsFor(alpha)(terms);
      return { ...guess, error: guess.error + (aliased ?? Math.abs(guess.value)) * Math.exp(-4 * alpha) };
    };
    return timeByTime((t) => withScratch((scratch) => solve(scratch, t)));
  },
};
