/** Searches in one real variable. */

const MOST_STEPS = 200;

/**
 * A root of `f` between `a` and `b`, where it has opposite signs, to within `tolerance` plus rounding.
 *
 * Inverse quadratic interpolation where the last three points make it safe, and bisection elsewhere.
 * Returns NaN if the signs agree.
 *
 * @see Chandrupatla, "A new hybrid quadratic/bisection algorithm for finding the zero of a nonlinear
 * function without using derivatives" (1997).
 */
export function findRoot(f: (x: number) => number, a: number, b: number, tolerance = 0): number {
  let [newest, opposite] = [a, b];
  let [fNewest, fOpposite] = [f(a), f(b)];
  if (fNewest === 0 || fOpposite === 0) return fNewest === 0 ? a : b;
  if (Math.sign(fNewest) !== -Math.sign(fOpposite)) return Number.NaN;
  let share = 0.5;
  for (let step = 0; ; step++) {
    const x = newest + share * (opposite - newest);
    const fx = f(x);
    let [dropped, fDropped] = [newest, fNewest];
    if (Math.sign(fx) !== Math.sign(fNewest)) {
      [dropped, fDropped, opposite, fOpposite] = [opposite, fOpposite, newest, fNewest];
    }
    [newest, fNewest] = [x, fx];

    const best = Math.abs(fNewest) < Math.abs(fOpposite) ? newest : opposite;
    const margin = (Number.EPSILON * Math.abs(best) + tolerance / 2) / Math.abs(opposite - newest);
    if (fx === 0 || !(margin < 0.5) || step === MOST_STEPS) return best;

    const place = (newest - opposite) / (dropped - opposite);
    const rise = (fNewest - fOpposite) / (fDropped - fOpposite);
    share = 0.5;
    if (rise ** 2 < place && (1 - rise) ** 2 < 1 - place) {
      share =
        (fNewest / (fOpposite - fNewest)) * (fDropped / (fOpposite - fDropped)) +
        ((dropped - newest) / (opposite - newest)) *
          (fNewest / (fDropped - fNewest)) *
          (fOpposite / (fDropped - fOpposite));
    }
    share = Math.min(1 - margin, Math.max(margin, share));
  }
}

/** Where a function is least, and its value there. */
export interface Minimum {
  x: number;
  value: number;
}

const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * A local minimum of `f` strictly inside (`low`, `high`), located to about `tolerance`.
 *
 * Parabolic steps, with golden-section steps where those stall. NaN counts as +∞.
 *
 * @see Brent, "Algorithms for Minimization without Derivatives" (1973), chapter 5.
 */
export function minimize(f: (x: number) => number, low: number, high: number, tolerance: number): Minimum {
  const sample = (x: number): Minimum => {
    const value = f(x);
    return { x, value: Number.isNaN(value) ? Infinity : value };
  };
  let best = sample(low + GOLDEN * (high - low));
  let [second, third] = [best, best];
  let [step, earlierStep] = [0, 0];
  for (let count = 0; count < MOST_STEPS; count++) {
    const middle = (low + high) / 2;
    const least = 1.5e-8 * Math.abs(best.x) + tolerance / 3;
    if (Math.abs(best.x - middle) <= 2 * least - (high - low) / 2) break;

    const toVertex = stepToVertex(best, second, third);
    const vertex = best.x + toVertex;
    const shrinking = Math.abs(earlierStep) > least && Math.abs(toVertex) < Math.abs(earlierStep) / 2;
    if (shrinking && vertex > low && vertex < high) {
      const nearEnd = Math.min(vertex - low, high - vertex) < 2 * least;
      [earlierStep, step] = [step, nearEnd ? (best.x <= middle ? least : -least) : toVertex];
    } else {
      earlierStep = (best.x < middle ? high : low) - best.x;
      step = GOLDEN * earlierStep;
    }

    const trial = sample(best.x + (step < 0 ? -1 : 1) * Math.max(Math.abs(step), least));
    const improved = trial.value <= best.value;
    const end = improved ? best.x : trial.x;
    if (improved === trial.x > best.x) low = end;
    else high = end;
    if (improved) [best, second, third] = [trial, best, second];
    else if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
  return best;
}

/** The distance from `a` to the vertex of the parabola through three points; not finite if they are in line. */
function stepToVertex(a: Minimum, b: Minimum, c: Minimum): number {
  const p = (a.x - b.x) * (a.value - c.value);
  const q = (a.x - c.x) * (a.value - b.value);
  return ((a.x - c.x) * q - (a.x - b.x) * p) / (2 * (p - q));
}

/** The index of the first of the ascending `values` that is above `bound`, or their length. */
export function firstAbove(values: ArrayLike<number>, bound: number): number {
  return firstTrue(-1, values.length, (k) => values[k] > bound);
}

/** The least whole number in (`low`, `high`] at which a monotone `test` holds. It is taken to hold at `high`. */
export function firstTrue(low: number, high: number, test: (k: number) => boolean): number {
  for (
    let middle = Math.floor((low + high) / 2);
    middle > low && middle < high;
    middle = Math.floor((low + high) / 2)
  ) {
    if (test(middle)) high = middle;
    else low = middle;
  }
  return high;
}
