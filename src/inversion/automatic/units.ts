/**
 * The units of the automatic method. A time t lies in the band (T/2, T] with T = 2^k. Within a band we
 * work with τ = t/T and G(z) = F(z/T)/T on lines z = c + iω. All analysis depends on the band alone, so a
 * value never depends on which other times were asked for.
 */

/** How far right of the last singularity a line runs. Not 5, which hits removable 0/0 points of formulas. */
export const MARGIN = 5.01;

/** The step in ω. The sum repeats with period 2π/STEP ≈ 8.4 in τ, so aliasing is about e^{−8.4·MARGIN}. */
export const STEP = 0.75;

/** The k of the band that holds `t` > 0. */
export function bandOf(t: number): number {
  const k = Math.ceil(Math.log2(t));
  // The logarithm may round across a power of two.
  const tau = timesPowerOfTwo(t, -k);
  return tau > 1 ? k + 1 : tau <= 0.5 ? k - 1 : k;
}

/** x·2^k, also where 2^k alone is out of range. */
export function timesPowerOfTwo(x: number, k: number): number {
  if (k >= 0 && k <= 30) return x * (1 << k);
  if (k < 0 && k >= -30) return x / (1 << -k);
  const half = Math.trunc(k / 2);
  return x === 0 ? 0 : x * 2 ** half * 2 ** (k - half);
}
