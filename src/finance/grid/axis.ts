/** Smoothly graded grids in one variable. */

/** A stretch of the axis on which the solution changes over lengths of `width`. It may be a single point. */
export interface Feature {
  readonly from: number;
  readonly to: number;
  readonly width: number;
  /** The solution is not smooth there, so the width shrinks with the step to keep up the order. */
  readonly isSingular?: boolean;
}

/** An axis but for its step. */
export interface Grading {
  readonly low: number;
  readonly high: number;
  /** A place that is a node at every step. */
  readonly origin: number;
  readonly features: readonly Feature[];
  /** Multiplies the step. */
  readonly pace: number;
}

/** The length over which the solution changes near `x`: a feature's width, growing with the distance from it. */
export function localLength(features: readonly Feature[], x: number): number {
  let sum = 0;
  for (const { from, to, width } of features) {
    const half = width / 2;
    const distances = Math.sqrt((x - from) ** 2 + half ** 2) + Math.sqrt((x - to) ** 2 + half ** 2);
    sum += 1 / (half + (distances - (to - from)) / 2) ** 2;
  }
  return 1 / Math.sqrt(sum);
}

/** One Runge-Kutta step of x′ = localLength(x). Its error is smooth too, so the grid stays smooth. */
function nextNode(features: readonly Feature[], x: number, step: number): number {
  const a = step * localLength(features, x);
  const b = step * localLength(features, x + a / 2);
  const c = step * localLength(features, x + b / 2);
  return x + (a + 2 * b + 2 * c + step * localLength(features, x + c)) / 6;
}

/** The least number of cells on a side of the origin, if there are any. */
const FEWEST_CELLS = 8;
/** The step at which a singular feature has its stated width. */
const NOMINAL_STEP = 0.4;

/**
 * Nodes whose gaps are `step` times the local length, from `low` or just below to `high` or just above, and
 * `ghosts` more beyond each end. For one feature it is close to a sinh map. Undefined if there would be
 * more than `limit`.
 */
export function gradedNodes(
  grading: Grading,
  step: number,
  ghosts: number,
  limit: number,
): Float64Array | undefined {
  const { low, high, origin } = grading;
  const features = grading.features.map(({ from, to, width, isSingular }) => ({
    from,
    to,
    width: isSingular ? width * (step / NOMINAL_STEP) ** 1.5 : width,
  }));
  const walk = (end: number, direction: number): number[] => {
    const nodes = [origin];
    const advance = (): number =>
      nodes.push(nextNode(features, nodes[nodes.length - 1], direction * step * grading.pace));
    const fewest = end === origin ? 0 : FEWEST_CELLS;
    while (
      nodes.length <= limit &&
      (direction * (end - nodes[nodes.length - 1]) > 0 || nodes.length <= fewest)
    )
      advance();
    for (let k = 0; k < ghosts; k++) advance();
    return nodes;
  };
  const nodes = [...walk(low, -1).reverse(), ...walk(high, 1).slice(1)];
  return nodes.length > limit ? undefined : Float64Array.from(nodes);
}
