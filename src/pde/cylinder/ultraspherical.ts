/**
 * The ultraspherical spectral method on an interval: Chebyshev coefficients go in, and the equation is
 * written in the Gegenbauer polynomials C⁽²⁾, where every operator is banded. The unknowns are the
 * coefficients of T_{j+2} − T_j, which vanish at both ends, so no dense boundary rows are left.
 *
 * @see Olver and Townsend, "A fast and well-conditioned spectral method" (2013).
 */

import { chebyshevCoefficients, chebyshevValues } from "../../linalg/cosine-series.js";
import { storedOperator } from "../../linalg/direct/shifted.js";
import { type BandLayout, bandEntries, type Entries } from "../../linalg/entries.js";
import type { Axis } from "./axes.js";
import type { Line } from "./line.js";

type Series = Float64Array;

/** Each map reads this far beyond the entry that it writes, at most, and the products with r raise the degree. */
const PADDING = 6;

/** The series whose terms are `term(j)`. Those that would read past the end of `like` are zero. */
function seriesOf(like: Series, term: (j: number) => number): Series {
  const series = new Float64Array(like.length);
  for (let j = 0; j < like.length - 2; j++) series[j] = term(j);
  return series;
}

/** From Chebyshev polynomials of the second kind to C⁽²⁾. */
function fromSecondKind(c: Series): Series {
  return seriesOf(c, (j) => c[j] / (j + 1) - c[j + 2] / (j + 3));
}

function converted(c: Series): Series {
  return fromSecondKind(seriesOf(c, (j) => (j === 0 ? c[0] : c[j] / 2) - c[j + 2] / 2));
}

function firstDerivative(c: Series): Series {
  return fromSecondKind(seriesOf(c, (j) => (j + 1) * c[j + 1]));
}

function secondDerivative(c: Series): Series {
  return seriesOf(c, (j) => 2 * (j + 2) * c[j + 2]);
}

/** The product with middle + slope·t, by the recurrence of C⁽²⁾. */
function timesLinear(c: Series, middle: number, slope: number): Series {
  const timesT = (j: number): number =>
    (j && (j * c[j - 1]) / (2 * j + 2)) + ((j + 4) * c[j + 1]) / (2 * j + 6);
  return seriesOf(c, (j) => middle * c[j] + slope * timesT(j));
}

/** The Chebyshev coefficients, `length` of them, of Σ unknowns[j]·(T_{j+2} − T_j). */
function expanded(unknowns: Series, length: number): Series {
  const c = new Float64Array(length);
  for (let j = 0; j < unknowns.length; j++) {
    c[j] -= unknowns[j];
    c[j + 2] += unknowns[j];
  }
  return c;
}

/** The matrix of a banded `map` of the unknowns. Columns a bandwidth apart share one application of it. */
function bandMatrix(size: number, reach: number, map: (c: Series) => Series): Entries<BandLayout> {
  const [below, above] = [Math.min(reach, size - 1), Math.min(reach + 2, size - 1)];
  const period = below + above + 1;
  const values = new Float64Array(period * size);
  for (let first = 0; first < period; first++) {
    const comb = new Float64Array(size);
    for (let j = first; j < size; j += period) comb[j] = 1;
    const image = map(expanded(comb, size + 2 + PADDING));
    for (let j = first; j < size; j += period) {
      for (let i = Math.max(0, j - above); i <= Math.min(size - 1, j + below); i++) {
        values[(below + j - i) * size + i] = image[i];
      }
    }
  }
  return bandEntries(size, below, above, values);
}

/** The line on `intervals` + 1 Chebyshev points. A radial equation is multiplied by (r/outer)² to keep it banded. */
export function ultrasphericalLine({ name, low, high }: Axis, intervals: number): Line {
  const size = intervals - 1;
  const half = (high - low) / 2;
  const radial = name === "r";
  const reach = radial ? 4 : 2;
  const timesR = (c: Series): Series => (radial ? timesLinear(c, 1 - half / high, half / high) : c);
  const weighted = (c: Series): Series => timesR(timesR(converted(c)));
  const laplacian = (c: Series): Series => {
    const [second, first] = [timesR(secondDerivative(c)), firstDerivative(c)];
    return timesR(seriesOf(c, (j) => second[j] / half ** 2 + (radial ? first[j] / (half * high) : 0)));
  };
  const mass = bandMatrix(size, reach, weighted);
  const stiffness = bandMatrix(size, reach, laplacian);
  const angular = radial ? bandMatrix(size, reach, converted) : stiffness;
  return {
    size,
    load(values) {
      const c = new Float64Array(values.length + PADDING);
      c.set(chebyshevCoefficients(values));
      return weighted(c).subarray(0, size);
    },
    factor(wavenumber, scratch) {
      const values = stiffness.values.map((entry, k) => entry - (wavenumber / high) ** 2 * angular.values[k]);
      const operator = storedOperator({ ...stiffness, values }, mass, scratch);
      return (z, work) => operator.factor(z, work);
    },
    values: (unknowns) => chebyshevValues(expanded(unknowns, intervals + 1)),
  };
}
