import { addPair, pairAt } from "./panel";

/**
 * y += coefficient∘(V·x) on a stretch of real lines, two to a register. V is a Toeplitz matrix with three middle
 * diagonals, and below them a sum of five exponentials, each of which is a recurrence along the line. With a
 * negative `pointStep`, from the last point, it is Vᵀ. The offsets and steps are in bytes.
 *
 * @param points The points to do now, of the `remaining` ones.
 * @param weights Each twice over: the entries ahead of, on and behind the diagonal, and then an amplitude and a
 * ratio for each exponential.
 * @param states Six registers for each of the `count` pairs of lines, which start as zero at the first point.
 */
export function addRecurrences(
  x: usize,
  y: usize,
  coefficient: usize,
  first: usize,
  partStep: usize,
  pairStep: usize,
  count: usize,
  pointStep: isize,
  points: usize,
  remaining: usize,
  weights: usize,
  states: usize,
): void {
  for (; count > 0; count--, first += pairStep, states += 96) {
    let behind = v128.load(states);
    let s1 = v128.load(states, 16);
    let s2 = v128.load(states, 32);
    let s3 = v128.load(states, 48);
    let s4 = v128.load(states, 64);
    let s5 = v128.load(states, 80);
    let here = pairAt(x + first, partStep);
    for (let i: usize = 1, k = first; i <= points; i++, k += pointStep) {
      const ahead = i < remaining ? pairAt(x + k + pointStep, partStep) : f64x2.splat(0);
      let sum = f64x2.mul(ahead, v128.load(weights));
      sum = plus(sum, here, v128.load(weights, 16));
      sum = plus(sum, behind, v128.load(weights, 32));
      sum = plus(sum, s1, v128.load(weights, 48));
      sum = plus(sum, s2, v128.load(weights, 80));
      sum = plus(sum, s3, v128.load(weights, 112));
      sum = plus(sum, s4, v128.load(weights, 144));
      sum = plus(sum, s5, v128.load(weights, 176));
      addPair(y + k, partStep, f64x2.mul(sum, pairAt(coefficient + k, partStep)));
      s1 = plus(here, s1, v128.load(weights, 64));
      s2 = plus(here, s2, v128.load(weights, 96));
      s3 = plus(here, s3, v128.load(weights, 128));
      s4 = plus(here, s4, v128.load(weights, 160));
      s5 = plus(here, s5, v128.load(weights, 192));
      behind = here;
      here = ahead;
    }
    v128.store(states, behind);
    v128.store(states, s1, 16);
    v128.store(states, s2, 32);
    v128.store(states, s3, 48);
    v128.store(states, s4, 64);
    v128.store(states, s5, 80);
  }
}

function plus(sum: v128, x: v128, factor: v128): v128 {
  return f64x2.add(sum, f64x2.mul(x, factor));
}
