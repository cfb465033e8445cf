/** Chooses a fit by sums of exponentials, and applies it to a forcing. */
import { between, integer, knownKeys, oneOf } from "../../core/checks.js";
import { toCoefficient } from "../../formula/coefficient.js";
import { doublesIn } from "../../linalg/operator.js";
import { maxNorm } from "../../linalg/vector.js";
import type { Scratch } from "../../wasm/scratch.js";
import type { ForcingFit } from "../evolve-types.js";
import { ChainBuilder, type Shape } from "./chains.js";
import { type Fitter, laguerreFitter, leastSquaresFitter, misfitOf, pronyFitter } from "./fitters.js";
import type { Forcing } from "./forcing.js";
import { separateInTime } from "./separate.js";

const NAME = "settings.fit";
const KEYS = {
  "least-squares": ["terms", "powers", "weight", "cutoff"],
  laguerre: ["terms"],
  prony: ["terms", "samples", "cutoff"],
};
const MOST_TERMS = 40;

/** Checks the setting `fit`, for the interval [0, `end`]. */
export function fitterOf(input: unknown, end: number, params: unknown, scratch: Scratch): Fitter {
  const fit = (typeof input === "object" && input !== null ? input : { name: input }) as ForcingFit;
  const name = oneOf(fit === input ? `${NAME}.name` : NAME, fit.name, ["least-squares", "laguerre", "prony"]);
  knownKeys(NAME, fit, ["name", ...KEYS[name]]);
  const terms = (fallback: number): number => integer(`${NAME}.terms`, fit.terms ?? fallback, 1, MOST_TERMS);
  const cutoff = (fallback: number): number => between(`${NAME}.cutoff`, fit.cutoff ?? fallback, 0, 1);
  if (name === "laguerre") return laguerreFitter(end, terms(12));
  if (name === "prony") {
    const count = terms(8);
    return pronyFitter(
      end,
      count,
      integer(`${NAME}.samples`, fit.samples ?? 2 * count, 2 * count, 2000),
      cutoff(1e-15),
    );
  }
  const weight = toCoefficient(`${NAME}.weight`, fit.weight ?? 1, ["t"], params);
  const powers = integer(`${NAME}.powers`, fit.powers ?? 4, 1, 8);
  return leastSquaresFitter(end, terms(5), powers, (times) => weight.sample(times), cutoff(1e-11), scratch);
}

/**
 * The fit for a method that needs one and is given none: least squares, whose real poles suit every contour;
 * or Prony's, if that does far better where least squares misses the `tolerance`, as on an oscillation.
 */
export function automaticFitter(end: number, tolerance: number, scratch: Scratch): Fitter {
  const smooth = leastSquaresFitter(end, 4, 8, (times) => times.map(() => 1), 1e-13, scratch);
  const oscillating = pronyFitter(end, 20, 60, 1e-13);
  return (sample, whole = 0) => {
    const first = smooth(sample);
    const misfit = misfitOf(first, sample, end);
    if (misfit <= tolerance * whole) return first;
    const second = oscillating(sample);
    return misfitOf(second, sample, end) < misfit / 10 ? second : first;
  };
}

/** The forcing with its functions of time replaced by fits, and ∫‖fit − b‖∞ dt, summed over the terms. */
export function fitted(
  forcing: Forcing,
  fitter: Fitter,
  shape: Shape,
  end: number,
  scratch: Scratch,
): { forcing: Forcing; misfit: number } {
  const builder = new ChainBuilder(shape, scratch);
  const terms = forcing.whole ? separateInTime(forcing.whole, end, scratch) : forcing.terms;
  const parts = terms
    .filter(({ transform }) => transform === undefined)
    .map((term) => ({
      vector: term.vector,
      size: maxNorm(term.vector, doublesIn(shape.size, shape.field)),
      sample: (times: Float64Array): Float64Array => term.sample(times).values,
    }));
  const whole = parts.reduce((sum, { size, sample }) => sum + size * misfitOf([], sample, end), 0);
  let misfit = 0;
  for (const { vector, size, sample } of parts) {
    const fit = fitter(sample, whole / size);
    for (const { coefficient, power, rate } of fit) builder.add(vector, coefficient, power, rate);
    misfit += misfitOf(fit, sample, end) * size;
  }
  const chains = [...forcing.chains, ...builder.chains];
  return { forcing: { chains, terms: terms.filter(({ transform }) => transform) }, misfit };
}
