/** The Poisson probabilities that matter, of `first` jumps and on. */
export interface Poisson {
  readonly mean: number;
  readonly first: number;
  readonly weights: readonly number[];
}

const NEGLIGIBLE = 1e-22;

/** Works outwards from the mode and normalises at the end, so that e^{−mean} never underflows. */
export function poisson(mean: number): Poisson {
  const mode = Math.floor(mean);
  const weights = [1];
  for (let n = mode, weight = 1; n > 0 && weight > NEGLIGIBLE; n--) {
    weight *= n / mean;
    weights.push(weight);
  }
  const first = mode + 1 - weights.reverse().length;
  for (let n = mode + 1, weight = 1; mean > 0 && weight > NEGLIGIBLE; n++) {
    weight *= mean / n;
    weights.push(weight);
  }
  const total = weights.reduce((sum, weight) => sum + weight);
  return { mean, first, weights: weights.map((weight) => weight / total) };
}
