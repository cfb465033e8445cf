/** The forcing in one step, as vectors times functions of time whose transforms and series are known. */
import { Complex } from "../../core/complex.js";
import { valueAt } from "../../formula/point.js";
import { circleSums } from "../../inversion/weeks/circle.js";
import type { WeeksParameters } from "../../inversion/weeks/series.js";
import { addMultiple } from "../../linalg/vector.js";
import type { Pointer } from "../../wasm/scratch.js";
import { addToComplex, type Shape } from "../forcing/chains.js";
import type { Forcing } from "../forcing/forcing.js";
import { type Chain, columnsPerPower } from "../system.js";

/** The functions qₗ = (s/unit)ˡ·e^{rate·s} of a chain at time `t`. */
function startOf({ rate, origin, unit, columns }: Chain, t: number, shape: Shape): Complex[] {
  const growth = Complex.from(rate)
    .mul(t - origin)
    .exp();
  const length = columns.length / columnsPerPower(rate, shape.field);
  return Array.from({ length }, (_, l) => growth.mul(((t - origin) / unit) ** l));
}

/** (z − J)⁻¹q, where q′ = Jq is the system that a chain's functions obey. */
function resolve({ unit }: Chain, gap: Complex, q: readonly Complex[]): Complex[] {
  let below = new Complex(0);
  return q.map((entry, l) => {
    below = entry.add(below.mul(l / unit)).div(gap);
    return below;
  });
}

/** Adds the transform at `z` of the forcing from time `start` on to the complex vector `out`. */
export function addTransformFrom(
  out: Pointer,
  forcing: Forcing,
  start: number,
  z: Complex,
  shape: Shape,
): void {
  for (const chain of forcing.chains) {
    const q = startOf(chain, start, shape);
    const [own, mirrored] = [z, z.conj()].map((at) => resolve(chain, at.sub(chain.rate), q));
    const isPaired = columnsPerPower(chain.rate, shape.field) === 2;
    own.forEach((value, l) => {
      const image = mirrored[l].conj();
      const weights = isPaired ? [value.add(image).div(2), value.sub(image).div(new Complex(0, 2))] : [value];
      for (const [j, weight] of weights.entries()) {
        addToComplex(out, chain.columns[weights.length * l + j], weight, shape);
      }
    });
  }
  for (const { vector, transform } of forcing.terms) {
    if (transform) addToComplex(out, vector, valueAt(transform, z), shape);
  }
}

/**
 * With gₖ the Laguerre coefficients of the forcing from time `start` on, returns a function that adds
 * gₖ − gₖ₋₁ to a vector. It must be called for k = 0, 1, … in turn, up to `terms`.
 */
export function seriesChanges(
  forcing: Forcing,
  start: number,
  parameters: WeeksParameters,
  terms: number,
  shape: Shape,
): (out: Pointer, k: number) => void {
  const { size, field } = shape;
  const { sigma, b } = parameters;
  const latest = forcing.chains.map((chain) => startOf(chain, start, shape));
  const sampled = forcing.terms.flatMap(({ vector, transform }) =>
    transform ? [{ vector, sums: circleSums(transform, parameters, 4 * terms, 1).sums }] : [],
  );
  return (out, k) => {
    forcing.chains.forEach((chain, j) => {
      const gap = new Complex(sigma + b / 2).sub(chain.rate);
      const changes = resolve(chain, gap, latest[j]).map((value) => value.mul(k ? -b : b));
      latest[j] = k ? changes.map((change, l) => change.add(latest[j][l])) : changes;
      const width = columnsPerPower(chain.rate, field);
      changes.forEach(({ re, im }, l) => {
        addMultiple(out, chain.columns[width * l], size, re, im, field);
        if (width === 2) addMultiple(out, chain.columns[2 * l + 1], size, im, 0, field);
      });
    });
    for (const { vector, sums } of sampled)
      addMultiple(out, vector, size, sums[k] - (sums[k - 1] ?? 0), 0, field);
  };
}
