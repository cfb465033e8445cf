import type { SubdiffusionState } from "bromwich/fractional";

export const SQUARE = [
  [0, 1],
  [0, 1],
];

type Grid = Pick<SubdiffusionState, "x" | "y">;

/** `f` at the nodes of a result. On an interval y is 0. */
export function onNodes(
  { x, y = Float64Array.of(0) }: Grid,
  f: (x: number, y: number) => number,
): Float64Array {
  return new Float64Array(x.length * y.length).map((_, k) => f(x[k % x.length], y[Math.floor(k / x.length)]));
}

/** The values that do not lie on the boundary. */
export function interior({ x, y }: Grid, values: Float64Array): Float64Array {
  const width = x.length;
  const inside = y === undefined ? values : values.subarray(width, -width);
  return inside.filter((_, k) => k % width > 0 && k % width < width - 1);
}
