export interface Limit {
  readonly value: number;
  readonly error: number;
}

/** The limit of the five terms that end at `last`, by Aitken's rule; exact for a + b·qᵏ. */
export function extrapolate(terms: ArrayLike<number>, last: number, noise: number): Limit {
  const [first, second, third] = [2, 1, 0].map((back) => {
    const k = last - back;
    const step = terms[k] - terms[k - 1];
    if (Math.abs(step) <= noise) return terms[k];
    const ratio = step / (terms[k - 1] - terms[k - 2]);
    return Math.abs(ratio) < 0.999 ? terms[k] + (step * ratio) / (1 - ratio) : Number.NaN;
  });
  const error = 2 * (Math.abs(third - second) + Math.abs(second - first)) + noise;
  return { value: third, error: Number.isNaN(error) ? Infinity : error };
}
