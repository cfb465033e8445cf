/** What the characteristic function shows of a law's place, width and fine structure. */
import type { Moments, Samples } from "./moments.js";

export interface Shape {
  /** A point in the bulk of the law. */
  readonly centre: number;
  /** About the standard deviation, or what stands for it under heavy tails. */
  readonly spread: number;
  /** Below this distance from the origin, the transform shows nothing more: it is constant or it is noise. */
  readonly inner: number;
  /** Below this distance the transform is lost in its own rounding; 0 if it never is. */
  readonly noisyBelow: number;
}

/** The characteristic function. A law bounded below is sampled just inside its half-plane. */
export function characteristicAt(moments: Moments, frequencies: Float64Array, isHalfLine: boolean): Samples {
  return moments.sample(isHalfLine ? frequencies.map((u) => -1e-18 * u) : 0, frequencies);
}

/** The shape of a law of this `mass`, leaving out its `atom` at 0. */
export function shapeOf(
  moments: Moments,
  mass: number,
  atom: number,
  isHalfLine: boolean,
  isLattice: boolean,
): Shape {
  const highest = isLattice ? Math.PI : 1.2345 * 2 ** 500;
  const count = isLattice ? 250 : 500;
  const frequencies = Float64Array.from({ length: count }, (_, k) => highest * 4 ** (k + 1 - count));
  const { re, im } = characteristicAt(moments, frequencies, isHalfLine);
  const size = (k: number): number => Math.hypot(re[k] - atom, im[k]) / (mass - atom);
  const distance = (k: number): number => Math.hypot(re[k] - mass, im[k]) / (mass - atom);

  const first = Math.max(
    0,
    frequencies.findIndex((_, k) => distance(k) < 1e-2 && distance(k + 1) < 1e-2),
  );
  let bulk = first;
  while (bulk < count - 1 && !(size(bulk) < 0.75)) bulk++;
  let nearest = bulk;
  for (let k = bulk; k >= first && !(distance(nearest) < 1e-13); k--) {
    if (!(distance(k) >= distance(nearest))) nearest = k;
  }
  // A law narrower than any frequency sampled is as good as an atom, and has no width to find.
  const frequency = bulk === count - 1 && !isLattice ? 1 : frequencies[bulk];
  return {
    centre: phaseSlope(moments, isHalfLine ? -1e-18 * frequency : 0, frequency / 8, 0),
    spread: 1.5 / frequency,
    inner: frequencies[nearest],
    noisyBelow: first === 0 ? 0 : frequencies[first],
  };
}

/** The rate at which the phase of M turns up the line Re θ = c, just above Im θ = `from`. Short steps unwrap the longer. */
export function phaseSlope(moments: Moments, c: number, from: number, logUnit: number): number {
  // Beside a zero of M the phase jumps, so it is read where M is largest.
  const candidates = [1.013, 1.171, 1.307, 1.493].map((share) => share * from);
  const sizes = moments.sample(c, candidates, logUnit);
  const moduli = Array.from(sizes.re, (part, k) => Math.abs(part) + Math.abs(sizes.im[k]) || 0);
  const omega = candidates[moduli.indexOf(Math.max(...moduli))];
  const at = [0, 2 ** -44, 2 ** -32, 2 ** -20, 2 ** -10, 2 ** -3].map((share) => omega * (1 + share));
  const { re, im } = moments.sample(c, at, logUnit);
  let slope = 0;
  for (let k = 1; k < at.length; k++) {
    const step = at[k] - omega;
    const turn = Math.atan2(im[k], re[k]) - Math.atan2(im[0], re[0]) - slope * step;
    slope += (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))) / step;
  }
  return Number.isFinite(slope) ? slope : 0;
}

/** Whether the law lies on the whole numbers: then φ has period 2π, and is not simply flat. */
export function isOnIntegers(moments: Moments, isHalfLine: boolean): boolean {
  const frequencies = Float64Array.of(2 * Math.PI, 34 * Math.PI, 1, 2.5, 1e-13);
  const { re, im } = characteristicAt(moments, frequencies, isHalfLine);
  const distance = (k: number): number => Math.hypot(re[k] - 1, im[k]);
  const swing = Math.max(distance(2), distance(3));
  // The periods are rounded, which under a heavy tail or a far-off mean moves φ as much as a small u does.
  const slack = distance(4) < 0.1 ? distance(4) : 0;
  const repeats = (k: number): boolean =>
    distance(k) <= slack + 1e-9 * swing &&
    1 - Math.hypot(re[k], im[k]) <= 1e-12 * swing + (slack && 1 - Math.hypot(re[4], im[4]));
  return swing > 1e-9 && repeats(0) && repeats(1);
}

const BLOCK = 16;

/** The last frequency at which |φ| rises again after falling, as it does for a comb of narrow peaks; else 0. */
export function lastRevival(moments: Moments, spread: number, isHalfLine: boolean): number {
  const frequencies = Float64Array.from({ length: 128 * BLOCK }, (_, k) => (1.7 * (k + 1)) / spread);
  const { re, im } = characteristicAt(moments, frequencies, isHalfLine);
  let [lowest, revival] = [Infinity, 0];
  for (let start = 0; start < re.length; start += BLOCK) {
    let largest = 0;
    for (let k = start; k < start + BLOCK; k++)
      largest = Math.max(largest, Math.abs(re[k]) + Math.abs(im[k]) || 0);
    if (largest > 1e-10 && largest > 100 * lowest) revival = frequencies[start + BLOCK - 1];
    lowest = Math.min(lowest, largest);
  }
  return revival;
}

const EIGHTH_DIFFERENCE = [1, -8, 28, -56, 70, -56, 28, -8, 1];

/** Whether the masses of a lattice law repeat with a period up to 64, so that φ is rough at some 2π/period. */
export function hasPeriodicMasses(moments: Moments, isHalfLine: boolean): boolean {
  const width = EIGHTH_DIFFERENCE.length;
  const frequencies = Float64Array.from(
    { length: 63 * width },
    (_, k) => (2 * Math.PI) / (2 + Math.floor(k / width)) + 1e-4 * ((k % width) - 4),
  );
  const { re, im } = characteristicAt(moments, frequencies, isHalfLine);
  for (let start = 0; start < re.length; start += width) {
    const difference = (part: Float64Array): number =>
      EIGHTH_DIFFERENCE.reduce((sum, weight, k) => sum + weight * part[start + k], 0);
    if (!(Math.hypot(difference(re), difference(im)) < 1e-11)) return true;
  }
  return false;
}
