/**
 * The Laguerre coefficients of u in one step: the Taylor coefficients of b/(1 − w)·û(σ − b/2 + b/(1 − w)).
 *
 * @see Kano, Brio and Moloney, "Application of Weeks method for the numerical inversion of the Laplace
 * transform to the matrix exponential" (2005), for the two quadratures.
 */
import { Complex } from "../../core/complex.js";
import type { WeeksParameters } from "../../inversion/weeks/series.js";
import { columnsFft } from "../../linalg/fft/complex.js";
import { doublesIn, type Operator, type Solver } from "../../linalg/operator.js";
import { addMultiple, convert, maxNorm, setMultiple } from "../../linalg/vector.js";
import { kernels } from "../../wasm/kernels.js";
import { copyDoubles, fillDoubles, type Pointer, type Scratch, withScratch } from "../../wasm/scratch.js";
import type { Shape } from "../forcing/chains.js";
import type { Forcing } from "../forcing/forcing.js";
import { addTransformFrom, seriesChanges } from "./forcing.js";
import type { Route } from "./settings.js";

/** What to expand, and how far. */
export interface Expansion extends WeeksParameters {
  readonly operator: Operator;
  readonly shape: Shape;
  readonly forcing: Forcing;
  readonly terms: number;
}

/**
 * Shows `take` the coefficients a₀, a₁, … of the solution that is `state` at time `start`. Each lasts until
 * the next, and those that are lost in rounding may be left out.
 */
export type Expander = (state: Pointer, start: number, take: (coefficient: Pointer) => void) => void;

/** Factors are kept from step to step if, even were they dense, they would take no more bytes than this. */
const KEPT_BYTES = 2 ** 26;

/** Its factors and vectors are in `scratch`. */
export function expanderFor(route: Route, expansion: Expansion, scratch: Scratch): Expander {
  return { recurrence, fft, direct }[route](expansion, scratch);
}

/**
 * With B = (σ + b/2)M − A, a₀ = B⁻¹(bMu + g₀) and aₖ = aₖ₋₁ + B⁻¹(gₖ − gₖ₋₁ − bMaₖ₋₁), where the gₖ belong
 * to the forcing. This has no aliasing, and stays real if the problem is.
 */
function recurrence(expansion: Expansion, scratch: Scratch): Expander {
  const { operator, shape, forcing, sigma, b, terms } = expansion;
  const { size, field } = shape;
  const doubles = doublesIn(size, field);
  const solver = operator.factor({ re: sigma + b / 2, im: 0 }, scratch);
  const [coefficient, change] = [scratch.doubles(doubles), scratch.doubles(doubles)];
  return (state, start, take) => {
    const addForcing = seriesChanges(forcing, start, expansion, terms, shape);
    fillDoubles(coefficient, doubles, 0);
    // A forcing known by its transform may have coefficients that vanish and then return.
    const negligible = forcing.terms.length > 0 ? 0 : Number.EPSILON / 16;
    for (let k = 0, peak = 0, quiet = 0; k < terms && quiet < 4 + forcing.chains.length; k++) {
      const from = k === 0 ? state : coefficient;
      operator.mass?.multiply(from, change, field);
      setMultiple(change, operator.mass ? change : from, size, k === 0 ? b : -b, 0, field);
      addForcing(change, k);
      solver.solve(change, field);
      addMultiple(coefficient, change, size, 1, 0, field);
      take(coefficient);
      const largest = maxNorm(coefficient, doubles);
      peak = Math.max(peak, largest);
      quiet = largest >= negligible * peak ? 0 : quiet + 1;
    }
  };
}

/**
 * Returns a function that shows `take` the samples at w = exp(iπ(m + ½)/N), m < 2N, times their weight in
 * the midpoint rule. A real problem takes the first N, doubled, and its coefficients are real parts.
 */
function sampler(
  { operator, shape, forcing, sigma, b, terms }: Expansion,
  scratch: Scratch,
): (state: Pointer, start: number, take: (sample: Pointer, m: number) => void) => void {
  const { size, field } = shape;
  const count = doublesIn(terms, field);
  const kept: Solver[] | undefined = 16 * count * size * size <= KEPT_BYTES ? [] : undefined;
  const [weighted, sample] = [scratch.doubles(2 * size), scratch.doubles(2 * size)];
  return (state, start, take) => {
    operator.mass?.multiply(state, weighted, field);
    for (let m = 0; m < count; m++) {
      const height = b / 2 / Math.tan((Math.PI * (m + 0.5)) / (2 * terms));
      const z = new Complex(sigma, height);
      convert(sample, "complex", operator.mass ? weighted : state, field, size);
      addTransformFrom(sample, forcing, start, z, shape);
      withScratch((work) => {
        const solver = kept?.[m] ?? operator.factor(z, kept ? scratch : work);
        if (kept) kept[m] = solver;
        solver.solve(sample, "complex");
      });
      setMultiple(sample, sample, size, b / 2 / count, height / count, "complex");
      take(sample, m);
    }
  };
}

/** Stores all the samples, and transforms each entry. */
function fft(expansion: Expansion, scratch: Scratch): Expander {
  const { shape, terms } = expansion;
  const { size, field } = shape;
  const sample = sampler(expansion, scratch);
  const [samples, sums] = [scratch.zeros(4 * terms * size), scratch.doubles(4 * terms * size)];
  const [turned, coefficient] = [scratch.doubles(2 * size), scratch.doubles(2 * size)];
  return (state, start, take) => {
    sample(state, start, (values, m) => copyDoubles(values, samples + 16 * size * m, 2 * size));
    columnsFft(samples, sums, size, 2 * terms, "forward");
    for (let k = 0; k < terms; k++) {
      for (const part of [0, 8])
        kernels().copyStrided(turned + part, 2, sums + 16 * k + part, 4 * terms, size);
      const angle = (-Math.PI * k) / (2 * terms);
      setMultiple(turned, turned, size, Math.cos(angle), Math.sin(angle), "complex");
      convert(coefficient, field, turned, "complex", size);
      take(coefficient);
    }
  };
}

/** Adds each sample into every coefficient, and keeps none. */
function direct(expansion: Expansion, scratch: Scratch): Expander {
  const { shape, terms } = expansion;
  const { size, field } = shape;
  const sample = sampler(expansion, scratch);
  const [sums, coefficient] = [scratch.doubles(2 * terms * size), scratch.doubles(2 * size)];
  return (state, start, take) => {
    fillDoubles(sums, 2 * terms * size, 0);
    sample(state, start, (values, m) => {
      for (let k = 0; k < terms; k++) {
        const angle = (-Math.PI * ((k * (2 * m + 1)) % (4 * terms))) / (2 * terms);
        addMultiple(sums + 16 * size * k, values, size, Math.cos(angle), Math.sin(angle), "complex");
      }
    });
    for (let k = 0; k < terms; k++) {
      convert(coefficient, field, sums + 16 * size * k, "complex", size);
      take(coefficient);
    }
  };
}
