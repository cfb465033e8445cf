/**
 * The ultraspherical spectral method on an interval: Chebyshev coefficients go in, and the equation is
 * written in the Gegenbauer polynomials C⁽²⁾, where every operator is banded. The unknowns are the
 * coefficients of T_{j+2} − T_j, which vanish at both ends, so no dense boundary rows are left.
 *
 * @see Olver and Townsend, "A fast and well-conditioned spectral method" (2013).
 */
import { chebyshevCoefficients, chebyshevValues } from "../../linalg/chebyshev-series.js";
import { storedOperator } from "../../linalg/direct/shifted.js";
import { type BandLayout, bandEntries, type Entries } from "../../linalg/entries.js";
import type { Axis } from "./axes.js";
import type { Line } from "./line.js";

/** A plain array, since a short typed array takes longer to allocate than to fill. */
type Series = number[];

/** Each map reads this far beyond the entry that it writes, at most, and the products with r raise the degree. */
const PADDING = 6;

function zeros(length: number): Series {
  return new Array(length).fill(0);
}

/** The series whose terms are `term(j)`. Those that would read past the end of `like` are zero. */
function seriesOf(like: Series, term: (j: number) => number): Series {
  const series = zeros(like.length);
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

/** The Chebyshev coefficients, with padding, of Σ unknown(j)·(T_{k+2} − T_k), where k = degrees[j]. */
function expanded(degrees: readonly number[], unknown: (j: number) => number): Series {
  const c = zeros(degrees.length + 2 + PADDING);
  for (let j = 0; j < degrees.length; j++) {
    c[degrees[j]] -= unknown(j);
    c[degrees[j] + 2] += unknown(j);
  }
  return c;
}

/** The unknowns and equations of a line in the order in which they are solved, and the band that this gives. */
interface Ordering {
  /** The degree that stands at each place. */
  readonly degrees: readonly number[];
  readonly below: number;
  readonly above: number;
}

/** On a straight line even and odd degrees do not mix, so taking the even ones first halves the band. */
function orderingOf(size: number, radial: boolean): Ordering {
  const stride = radial ? 1 : 2;
  const degrees: number[] = [];
  for (let first = 0; first < stride; first++) for (let j = first; j < size; j += stride) degrees.push(j);
  return { degrees, below: Math.min(radial ? 4 : 1, size - 1), above: Math.min(radial ? 6 : 2, size - 1) };
}

/** The matrices of banded `maps` of the unknowns. Columns a bandwidth apart share one application of each. */
function bandMatrices(
  { degrees, below, above }: Ordering,
  maps: ((c: Series) => Series)[],
): Entries<BandLayout>[] {
  const size = degrees.length;
  const period = below + above + 1;
  const matrices = maps.map(() => bandEntries(size, below, above, new Float64Array(period * size)));
  for (let first = 0; first < period; first++) {
    const comb = expanded(degrees, (j) => (j % period === first ? 1 : 0));
    for (const [k, { values }] of matrices.entries()) {
      const image = maps[k](comb);
      for (let j = first; j < size; j += period) {
        for (let i = Math.max(0, j - above); i <= Math.min(size - 1, j + below); i++) {
          values[(below + j - i) * size + i] = image[degrees[i]];
        }
      }
    }
  }
  return matrices;
}

/** The line on `intervals` + 1 Chebyshev points. A radial equation is multiplied by (r/outer)² to keep it banded. */
export function ultrasphericalLine({ name, low, high }: Axis, intervals: number): Line {
  const size = intervals - 1;
  const half = (high - low) / 2;
  const radial = name === "r";
  const ordering = orderingOf(size, radial);
  const { degrees } = ordering;
  const timesR = (c: Series): Series => (radial ? timesLinear(c, 1 - half / high, half / high) : c);
  const weighted = (c: Series): Series => timesR(timesR(converted(c)));
  const laplacian = (c: Series): Series => {
    const second = timesR(secondDerivative(c));
    if (!radial) return second.map((term) => term / half ** 2);
    const first = firstDerivative(c);
    return timesR(seriesOf(c, (j) => second[j] / half ** 2 + first[j] / (half * high)));
  };
  const [mass, stiffness, angular] = bandMatrices(ordering, [
    weighted,
    laplacian,
    ...(radial ? [converted] : []),
  ]);
  return {
    size,
    load(values) {
      const c = chebyshevCoefficients(values);
      const image = weighted(zeros(c.length + PADDING).map((_, j) => (j < c.length ? c[j] : 0)));
      return degrees.map((degree) => image[degree]);
    },
    factor(wavenumber, scratch) {
      const values =
        wavenumber === 0
          ? stiffness.values
          : stiffness.values.map((entry, k) => entry - (wavenumber / high) ** 2 * angular.values[k]);
      const operator = storedOperator({ ...stiffness, values }, mass, scratch);
      return (z, work) => operator.factor(z, work);
    },
    values: (unknowns) => chebyshevValues(expanded(degrees, (j) => unknowns[j]).slice(0, intervals + 1)),
  };
}
