/** f(t) as a sum of delayed pieces, each inverted on its own. */
import { type Estimate, meets } from "./estimate.js";
import type { Trouble } from "./trouble.js";
import type { Whole } from "./whole.js";

/** factor·b(t − delay). */
export interface Piece {
  readonly delay: number;
  readonly factor: number;
  /** The inverse b; undefined if it is a bare impulse. */
  readonly body: Whole | undefined;
}

export interface TermSum extends Estimate {
  /** Whether a large error is f's own, so that the formula taken whole could only hide it. */
  readonly isConclusive: boolean;
}

/** A delay has been through a few roundings, and so has the t that is meant to meet it. */
const DELAY_ROUNDING = 8 * Number.EPSILON;

/** Adds up the `pieces`, which are in order of delay. `scale` is only that of the value, or of f(0+)'s pieces. */
export function sumTerms(pieces: readonly Piece[], t: number, tolerance: number): TermSum {
  let [value, error, scale, growth, horizon] = [0, 0, 0, 0, Infinity];
  let [worst, jump, failures] = [0, 0, 0];
  let trouble: Trouble = "noise";
  let failed = false;
  for (const { delay, factor, body } of pieces) {
    const slack = DELAY_ROUNDING * delay;
    if (t < delay - slack) break;
    const startsNow = delay > 0 && t <= delay + slack;
    if (!body) {
      if (startsNow) jump = Infinity;
      continue;
    }
    const piece = body.at(startsNow ? 0 : t - delay);
    const share = startsNow ? factor / 2 : factor;
    let pieceError = piece.error + Number.EPSILON * Math.abs(piece.value);
    if (startsNow) jump += factor * piece.value;
    // Soon after its start, a piece is more sensitive to the rounding of its delay than to that of its own time.
    else if (t < 2 * delay) pieceError += Math.abs(body.at(t - delay + slack).value - piece.value) || 0;
    pieceError *= Math.abs(factor);

    value += share * piece.value;
    error += pieceError;
    if (t === 0 || startsNow) scale = Math.max(scale, Math.abs(factor) * piece.scale);
    growth = Math.max(growth, piece.growth);
    horizon = Math.min(horizon, piece.horizon);
    const fails = !meets(piece, tolerance);
    if (fails) failures++;
    if (!(pieceError <= worst)) {
      [worst, failed] = [pieceError, fails];
      trouble = startsNow ? "on-jump" : fails || tolerance < 1e-12 ? piece.trouble : "noise";
    }
  }
  // On a jump, the value is the midpoint and the error reaches both sides.
  const isOnJump = Math.abs(jump) / 2 > error;
  error += Math.abs(jump) / 2;
  return {
    value,
    error: Number.isFinite(value) && !Number.isNaN(error) ? error : Infinity,
    scale: Math.max(scale, Math.abs(value)) || 0,
    horizon,
    growth,
    trouble: isOnJump ? "on-jump" : trouble,
    shiftedLeft: false,
    // The troubles of two pieces may cancel, as the two sides of a removable singularity do.
    isConclusive: isOnJump || (failed && failures === 1),
  };
}
