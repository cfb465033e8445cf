/** Stage 4: finding the leftmost line that has every singularity at a safe distance on its left. */
import { type Examined, examine } from "./examine.js";
import type { Sampler } from "./sampler.js";
import type { Trouble } from "./trouble.js";
import { MARGIN } from "./units.js";

/** The most evaluations in one search. */
const ALLOWANCE = 100_000;
/** A line is sought up to 2^11 from the start: e^{2048} is beyond any double, however small the residue. */
const LAST_DOUBLING = 11;
/** A sum whose negative times stand this far above rounding may be too near a singularity. */
const LOUD = 100;

/** The line that the error estimate rests on, or the reason why there is none. */
export function findBaseLine(sampler: Sampler): Examined | Trouble {
  return withinAllowance(sampler, () => searchRight(sampler)) ?? "no-line";
}

/** For an f that has decayed: a line near the singularities, if they are well left of the `base` line. */
export function findLeftLine(sampler: Sampler, base: number): Examined | undefined {
  return withinAllowance(sampler, () => {
    let good: Examined | undefined;
    for (let j = 3; j <= LAST_DOUBLING; j++) {
      const next = examine(sampler, base - 2 ** j);
      if (!next) return good && bisect(sampler, base - 2 ** j, good.line.c);
      good = next;
    }
    return good;
  });
}

function withinAllowance<T>({ budget }: Sampler, search: () => T): T | undefined {
  return budget.attempt(() => budget.capped(ALLOWANCE, search));
}

function searchRight(sampler: Sampler): Examined | Trouble | undefined {
  const first = examine(sampler, MARGIN);
  if (first && !(first.loudness > LOUD)) return first;
  if (sampler.isComplex(MARGIN)) return "complex";
  if (first) return settle(sampler, MARGIN, first);
  for (let j = 2; j <= LAST_DOUBLING; j++) {
    const c = MARGIN + 2 ** j;
    if (examine(sampler, c)) return bisect(sampler, j === 2 ? MARGIN : MARGIN + 2 ** (j - 1), c);
  }
  return undefined;
}

/** Narrows down the last singularity between a rejected and an accepted abscissa, and steps clear of it. */
function bisect(sampler: Sampler, rejected: number, accepted: number): Examined | undefined {
  let [left, right] = [rejected, accepted];
  while (right - left > 2) {
    const middle = (left + right) / 2;
    if (examine(sampler, middle)) right = middle;
    else left = middle;
  }
  return settle(sampler, right + MARGIN - 1, examine(sampler, right + MARGIN - 1));
}

/**
 * Steps right from `start`, whose line is `first`, while that quietens the negative times. Each step multiplies
 * the errors by e², but a line that is loud because of a singularity cannot be trusted.
 */
function settle(sampler: Sampler, start: number, first: Examined | undefined): Examined | undefined {
  let best = first;
  for (let c = start + 2; c < start + 17 && !(best && !(best.loudness > LOUD)); c += 2) {
    const next = examine(sampler, c);
    if (!best || (next && next.loudness < best.loudness / 10)) best = next;
    // Within five units of a double pole, on either side, every line is loud and yet passes the tests.
    // So look farther, unless noise or delays explain the loudness and make each look costly.
    else if (c - best.line.c > (best.isComplete ? 9 : 1)) break;
  }
  return best;
}
