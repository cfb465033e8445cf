/** Errors of functions that are linear, or bilinear, between the nodes of a grid. */

const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** The L2 distance of the piecewise linear function with these values from `exact`. */
export function linearL2Error(x: Float64Array, values: Float64Array, exact: (x: number) => number): number {
  let sum = 0;
  for (let i = 0; i + 1 < x.length; i++) {
    const step = x[i + 1] - x[i];
    for (const [s, weight] of GAUSS)
      sum += step * weight * ((1 - s) * values[i] + s * values[i + 1] - exact(x[i] + s * step)) ** 2;
  }
  return Math.sqrt(sum);
}

interface Nodes {
  x: Float64Array;
  y?: Float64Array;
  z?: Float64Array;
}

/** `f` at the nodes, x fastest. */
export function atNodes({ x, y, z }: Nodes, f: (x: number, y: number, z: number) => number): Float64Array {
  const values: number[] = [];
  for (const c of z ?? [0]) for (const b of y ?? [0]) for (const a of x) values.push(f(a, b, c));
  return Float64Array.from(values);
}

/** The bilinear function with these values, `width` to a row, at the fractional indices (i, j). */
export function between(values: Float64Array, width: number, i: number, j: number): number {
  const left = Math.floor(i);
  const below = Math.floor(j);
  const first = below * width + left;
  const above = Math.ceil(j) * width + left;
  const next = Math.ceil(i) - left;
  const low = values[first] + (i - left) * (values[first + next] - values[first]);
  const high = values[above] + (i - left) * (values[above + next] - values[above]);
  return low + (j - below) * (high - low);
}

/** `count` + 1 equally spaced points from 0 to `length`. */
export function evenPoints(length: number, count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, k) => (length * k) / count);
}
