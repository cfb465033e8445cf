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

/** The bilinear function at node (i, j), where either index may be a whole number and a half. */
export function between(values: Float64Array, width: number, i: number, j: number): number {
  const [left, right, below, above] = [
    Math.floor(i),
    Math.ceil(i),
    width * Math.floor(j),
    width * Math.ceil(j),
  ];
  return (values[below + left] + values[below + right] + values[above + left] + values[above + right]) / 4;
}

/** `count` + 1 equally spaced points from 0 to `length`. */
export function evenPoints(length: number, count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, k) => (length * k) / count);
}
