/**
 * Rational functions of λ with a few real poles, which stand in for the scalar responses all over the spectrum.
 *
 * The basis is Newton's: φ₀ = 1 and φⱼ₊₁ = φⱼ·(λ − ξⱼ)/((λ + σⱼ)·βⱼ). The node ξⱼ is where |φⱼ| is largest, σⱼ is the
 * pole nearest to it, and βⱼ makes the largest value 1. One more term costs one solve with B + σⱼ·I.
 */
import { addProduct, copyOf, SmallMatrix, zeroMatrix } from "../../../linalg/small/matrix.js";
import { maxNorm } from "../../../linalg/vector.js";
import { kernels } from "../../../wasm/kernels.js";
import { type Scratch, withScratch, writeDoubles } from "../../../wasm/scratch.js";
import type { Shifts } from "./shifts.js";
import type { Spectrum } from "./spectrum.js";

/** The ratio of one pole to the next, unless there is no room for so many. */
const SPACING = 40;
/** The residual has stalled, at the level of rounding, if it has not halved in this many terms for each pole. */
const PATIENCE = 12;

export interface Term {
  /** The index of the node ξ among the sample points. */
  readonly node: number;
  /** φ at the sample points. It is 1 at the node, and the next term is φ·(λ − ξ)/((λ + pole)·divisor). */
  readonly values: Float64Array;
  readonly pole: number;
  readonly divisor: number;
}

/** The points of the spectrum at which functions are compared: Chebyshev's, in log λ. */
export function samplePoints({ least, greatest }: Spectrum): Float64Array {
  const span = Math.log(greatest) - Math.log(least);
  const count = 2 * Math.ceil(32 + 10 * span);
  return new Float64Array(count + 1).map((_, k) =>
    Math.exp(Math.log(least) + span * Math.sin((Math.PI * k) / (2 * count)) ** 2),
  );
}

/** Only every second point may be a node, so that the others show what happens between the nodes. */
function* termsOf(points: Float64Array, poles: readonly number[]): Generator<Term> {
  let [values, node] = [new Float64Array(points.length).fill(1), 0];
  for (let count = 0; 3 * count < points.length; count++) {
    const at = points[node];
    const pole = poles.reduce((best, next) => (at / best > next / at ? next : best));
    const next = new Float64Array(points.length);
    for (let k = 0; k < next.length; k++) next[k] = values[k] * ((points[k] - at) / (points[k] + pole));
    let peak = 0;
    for (let k = 2; k < next.length; k += 2) if (Math.abs(next[k]) > Math.abs(next[peak])) peak = k;
    const divisor = next[peak];
    yield { node, values, pole, divisor };
    for (let k = 0; k < next.length; k++) next[k] /= divisor;
    [values, node] = [next, peak];
  }
}

/** Takes a term out of each column of `residuals`, so that it vanishes at the node. `amounts` is a row for how much. */
function eliminate(residuals: SmallMatrix, { node, values }: Term, amounts: SmallMatrix): void {
  withScratch((scratch) => {
    kernels().copyStrided(amounts.pointer, 1, residuals.at(node, 0), residuals.rows, residuals.columns);
    const column = new SmallMatrix(values.length, 1, "real", scratch.doubles(values.length));
    writeDoubles(column.pointer, values);
    addProduct(residuals, column, amounts, -1);
  });
}

/** The coefficients of the columns of `functions`, one column for each. What the terms miss is left in `functions`. */
export function expand(functions: SmallMatrix, terms: readonly Term[], scratch: Scratch): SmallMatrix {
  const coefficients = zeroMatrix(terms.length, functions.columns, "real", scratch);
  const amounts = zeroMatrix(1, functions.columns, "real", scratch);
  for (const [j, term] of terms.entries()) {
    eliminate(functions, term, amounts);
    kernels().copyStrided(coefficients.at(j, 0), terms.length, amounts.pointer, 1, functions.columns);
  }
  return coefficients;
}

export interface Demand {
  readonly points: Float64Array;
  /** Functions that are as hard as any of those to be expanded, and how far they may be missed. */
  readonly typical: SmallMatrix;
  readonly precision: number;
  readonly firstPole: number;
  /** The solves that a term costs. */
  readonly chains: number;
}

/** The cheapest basis that meets the demand, or else the closest. More poles mean fewer terms, and more factorisations. */
export function chooseTerms(demand: Demand, { factorCost, mostFactors }: Shifts): Term[] {
  const { points, precision, firstPole, chains } = demand;
  const range = Math.log(points[points.length - 1]) - Math.log(firstPole);
  const spacing = Math.max(Math.log(SPACING), range / mostFactors);
  let best = { terms: [] as Term[], missed: Infinity, cost: Infinity };
  for (let count = 1; count <= mostFactors && (count === 1 || (count - 2) * spacing < range); count++) {
    const poles = Array.from(
      { length: count },
      (_, k) => firstPole * Math.exp(Math.min(k * spacing, Math.max(0, range))),
    );
    const { terms, missed } = termsFor(demand, poles);
    const cost = count * factorCost + chains * terms.length;
    const alike =
      Math.max(missed, precision) < 4 * best.missed && best.missed < 4 * Math.max(missed, precision);
    if (count === 1 || (alike ? cost < best.cost : missed < best.missed))
      best = { terms, missed: Math.max(missed, precision), cost };
    else if (best.missed <= precision) break;
  }
  return best.terms;
}

function termsFor(
  { points, typical, precision }: Demand,
  poles: readonly number[],
): { terms: Term[]; missed: number } {
  return withScratch((scratch) => {
    const residuals = copyOf(typical, "real", scratch);
    const amounts = zeroMatrix(1, typical.columns, "real", scratch);
    const terms: Term[] = [];
    let [kept, least] = [1, Infinity];
    for (const term of termsOf(points, poles)) {
      eliminate(residuals, term, amounts);
      terms.push(term);
      const missed = maxNorm(residuals.pointer, residuals.doubles);
      if (missed < least / 2 || missed <= precision) [kept, least] = [terms.length, missed];
      if (least <= precision || terms.length > kept + PATIENCE * poles.length) break;
    }
    return { terms: terms.slice(0, kept), missed: least };
  });
}
