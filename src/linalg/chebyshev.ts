/**
 * Collocation at the n + 1 Chebyshev points of an interval, ends included and in ascending order.
 * Matrices are flat, row after row.
 *
 * @see Trefethen, "Spectral Methods in MATLAB" (2000); Berrut and Trefethen, "Barycentric Lagrange
 * interpolation" (2004).
 */

/** The points low + (high − low)·sin²(πj/2n), j = 0..n, for n ≥ 1. */
export function chebyshevPoints(n: number, low = -1, high = 1): Float64Array {
  const points = new Float64Array(n + 1);
  for (let j = 0; 2 * j < n; j++) {
    const sine = Math.sin((Math.PI * j) / (2 * n));
    const fromEnd = (high - low) * (sine * sine);
    points[j] = low + fromEnd;
    points[n - j] = high - fromEnd;
  }
  if (n % 2 === 0) points[n / 2] = (low + high) / 2;
  return points;
}

/** The barycentric weight of point j. */
function weightOf(j: number, n: number): number {
  return (j % 2 === 0 ? 1 : -1) * (j === 0 || j === n ? 0.5 : 1);
}

/** The (n + 1)×(n + 1) matrices that take values at the points to derivatives there. */
export interface Derivatives {
  first: Float64Array;
  second: Float64Array;
}

/**
 * Both differentiation matrices, in O(n²) time. Distances come from a product of sines, and each
 * diagonal entry makes its row sum to zero; the two together keep rounding errors small.
 *
 * @see Baltensperger and Trummer, "Spectral differencing with a twist" (2003).
 */
export function chebyshevDerivatives(n: number, low = -1, high = 1): Derivatives {
  const size = n + 1;
  const first = new Float64Array(size * size);
  const second = new Float64Array(size * size);
  const sines = Float64Array.from({ length: 2 * n + 1 }, (_, k) =>
    Math.sin((Math.PI * Math.min(k, 2 * n - k)) / (2 * n)),
  );
  const distance = (i: number, j: number): number =>
    (high - low) * sines[i + j] * (i > j ? sines[i - j] : -sines[j - i]);
  const fillRow = (matrix: Float64Array, i: number, entry: (j: number) => number): void => {
    let sum = 0;
    // From the far ends inwards, so that the small entries are added first.
    for (let reach = n; reach > 0; reach--) {
      for (let j = i - reach; j <= i + reach; j += 2 * reach) {
        if (j < 0 || j > n) continue;
        matrix[i * size + j] = entry(j);
        sum += matrix[i * size + j];
      }
    }
    matrix[i * size + i] = -sum;
  };
  for (let i = 0; i <= n; i++) {
    fillRow(first, i, (j) => weightOf(j, n) / (weightOf(i, n) * distance(i, j)));
    fillRow(second, i, (j) => 2 * first[i * size + j] * (first[i * size + i] - 1 / distance(i, j)));
  }
  return { first, second };
}

/** The matrix, with a row for each of `targets`, that takes values at the Chebyshev `points` to values there. */
export function chebyshevInterpolation(points: ArrayLike<number>, targets: ArrayLike<number>): Float64Array {
  const size = points.length;
  const matrix = new Float64Array(targets.length * size);
  for (let i = 0; i < targets.length; i++) {
    const row = matrix.subarray(i * size, (i + 1) * size);
    let sum = 0;
    for (let j = 0; j < size; j++) {
      row[j] = weightOf(j, size - 1) / (targets[i] - points[j]);
      sum += row[j];
    }
    const hit = Number.isFinite(sum) ? -1 : row.findIndex((entry) => !Number.isFinite(entry));
    for (let j = 0; j < size; j++) row[j] = hit < 0 ? row[j] / sum : Number(j === hit);
  }
  return matrix;
}

/** The value at `x` of the polynomial that takes `values` at the Chebyshev `points`. */
export function chebyshevValue(points: ArrayLike<number>, values: ArrayLike<number>, x: number): number {
  return chebyshevInterpolation(points, [x]).reduce((sum, weight, j) => sum + weight * values[j], 0);
}

/** cos(πk/n) for k = 0..2n − 1. */
function cosines(n: number): Float64Array {
  return Float64Array.from({ length: 2 * n }, (_, k) =>
    Math.sin((Math.PI * (n - 2 * Math.min(k, 2 * n - k))) / (2 * n)),
  );
}

/** The Clenshaw-Curtis weights: Σ weights[j]·f(points[j]) is exact for polynomials of degree n. */
export function clenshawCurtisWeights(n: number, low = -1, high = 1): Float64Array {
  const cosine = cosines(n);
  return Float64Array.from({ length: n + 1 }, (_, j) => {
    let sum = 0;
    for (let k = n - (n % 2); k >= 0; k -= 2) {
      sum += (weightOf(k, n) * cosine[(j * k) % (2 * n)]) / (1 - k * k);
    }
    return (2 * (high - low) * Math.abs(weightOf(j, n)) * sum) / n;
  });
}
