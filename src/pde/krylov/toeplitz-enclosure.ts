import { fft } from "../../linalg/fft/transforms.js";
import { doublesIn } from "../../linalg/operator.js";
import type { Diagonals } from "../../linalg/toeplitz/diagonals.js";
import type { Enclosure } from "./enclosure.js";

/** Finer than those for stored matrices: a fractional derivative fills a sector of any angle. */
const SLOPES = [0, 0.06, 0.125, 0.25, 0.5, 0.9, 1.5, 3, 16];

/**
 * The region for a Toeplitz matrix. It is a leading block of a circulant, which is normal, so its numerical
 * range lies in the convex hull of that circulant's eigenvalues.
 */
export function toeplitzEnclosure({ size, field, values }: Diagonals): Enclosure {
  const length = 2 ** Math.ceil(Math.log2(2 * size));
  const width = doublesIn(1, field);
  const points = new Float64Array(2 * length);
  for (let k = 1 - size; k < size; k++) {
    for (let part = 0; part < width; part++)
      points[2 * ((k + length) % length) + part] = values[width * (size - 1 + k) + part];
  }
  fft(points, points);
  return SLOPES.map((slope) => {
    let bound = -Infinity;
    for (let k = 0; k < points.length; k += 2)
      bound = Math.max(bound, points[k] + slope * Math.abs(points[k + 1]));
    return { slope, bound };
  });
}
