/**
 * The real branches of Lambert's function, the solutions w of w·eʷ = x.
 *
 * @see Corless, Gonnet, Hare, Jeffrey and Knuth, "On the Lambert W function" (1996).
 */

/** 1/e as a sum of two doubles, so that x + 1/e keeps its digits near the branch point. */
const INVERSE_E = 0.36787944117144233;
const INVERSE_E_REST = -1.2428753672788363e-17;

/** The principal branch W₀(x) ≥ −1, for x ≥ −1/e; NaN elsewhere. */
export function lambertW(x: number): number {
  if (x === 0 || x === Infinity) return x;
  if (x < -0.25) return nearBranchPoint(x, 1);
  const rough = Math.log1p(x);
  return refine(x, rough * (1 - Math.log1p(rough) / (2 + rough)));
}

/** The lower branch W₋₁(x) ≤ −1, for −1/e ≤ x ≤ 0; NaN elsewhere. */
export function lambertWLower(x: number): number {
  if (x === 0) return -Infinity;
  if (x < -0.25) return nearBranchPoint(x, -1);
  const log = Math.log(-x);
  return refine(x, log - Math.log(-log));
}

/** Starts from the series in p = ±√(2(ex + 1)), which is already exact for small p. */
function nearBranchPoint(x: number, sign: number): number {
  if (x === -INVERSE_E) return -1;
  const p = sign * Math.sqrt(2 * Math.E * (x + INVERSE_E + INVERSE_E_REST));
  const w = -1 + p * (1 + p * (-1 / 3 + p * (11 / 72 + p * (-43 / 540 + (p * 769) / 17280))));
  return Math.abs(p) < 0.01 ? w : refine(x, w);
}

/** The fourth-order iteration of Fritsch, Shafer and Crowley (1973), which never forms eʷ. */
function refine(x: number, guess: number): number {
  let w = guess;
  for (let step = 0; step < 3; step++) {
    // On the lower branch x/w may underflow.
    const miss = (w < -100 ? Math.log(-x) - Math.log(-w) : Math.log(x / w)) - w;
    const q = 2 * (1 + w) * (1 + w + (2 * miss) / 3);
    w += (w * miss * (q - miss)) / ((1 + w) * (q - 2 * miss));
  }
  return w;
}
