/** What the size of a load, and the misfit of its pieces, can do to u. Both follow from the maximum principle. */
import type { Load } from "../loads.js";
import type { History } from "./history.js";
import { gainOf } from "./octaves.js";
import { pieceAt } from "./responses.js";
import type { Piece } from "./stretch.js";

/** The largest response to a load of size 1, over what the least eigenvalue alone would give. */
const OVERSHOOT = 2;
/** A jump is placed to this share of its time. */
const BLUR = 8 * Number.EPSILON;

/** About the largest |u| a time t after a load of size 1 has set in. `least` is the least eigenvalue. */
export function responseTo({ sides }: Load, order: number, least: number, t: number): number {
  return sides.length > 0 ? 1 : gainOf(order, least, t);
}

export interface Effect {
  /** The size of the terms that are summed for u, to which their rounding is relative. */
  readonly reach: number;
  readonly error: number;
}

/**
 * The kernel at lag τ is at most the step response over τ, so a piece counts with that response times the
 * logarithm of the ratio of its lags.
 */
export function effectOf({ load, pieces }: History, order: number, least: number, t: number): Effect {
  const current = pieceAt(pieces, t);
  let [reach, error] = [0, 0];
  for (let k = 0; k <= current; k++) {
    const { start, end, size, misfit } = pieces[k];
    const gain = responseTo(load, order, least, t - start);
    const weight = k === current ? gain : gain * Math.min(1, Math.log1p((end - start) / (t - end)));
    reach += weight * size;
    error += weight * misfit;
    if (k > 0 && t < 2 * start) error += gain * jumpAt(pieces, k) * Math.min(1, (BLUR * start) / (t - start));
  }
  return { reach, error: OVERSHOOT * error };
}

function jumpAt(pieces: readonly Piece[], index: number): number {
  const [before, [after]] = [pieces[index - 1].powers, pieces[index].powers];
  let jump = 0;
  for (let shape = 0; shape < after.length; shape++) {
    let gap = after[shape];
    for (const amounts of before) gap -= amounts[shape] ?? 0;
    jump = Math.max(jump, Math.abs(gap));
  }
  return jump;
}
