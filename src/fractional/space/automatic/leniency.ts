/**
 * How far the estimate of a step may pass the tolerance. It is of order s + 1, and bounds the error anywhere in
 * the step. With smooth data, far less of that error reaches an output at the end of the step or later.
 */

/** Where a step lies. Each is a length of time. */
export interface Place {
  readonly step: number;
  /** From the end of the step to the next output. */
  readonly ahead: number;
  /** From the start, or the last break, to the end of the step. */
  readonly behind: number;
}

/** At the end of a step, a decaying mode errs by about the estimate over this, or less, however stiff it is. */
const AT_END = 4;
/** A slow mode errs by about (estimate/this)^(2s/(s + 1)) in a step, relative to u. */
const SLOW = 0.04;

/**
 * The factor for a relative `precision`. Steps within the share `transient` of the way from a break to the next
 * output are ruled by the fast modes that the break has excited.
 */
export function leniencyOf(
  { step, ahead, behind }: Place,
  stages: number,
  precision: number,
  transient: number,
): number {
  const slow = SLOW * precision ** ((1 - stages) / (2 * stages));
  const stiff = AT_END * (1 + ahead / step) ** 2;
  return Math.max(1, Math.min(slow, stiff)) * Math.max(1, (transient * (ahead + step)) / behind) ** 2;
}
