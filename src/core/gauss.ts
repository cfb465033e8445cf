/** A quadrature rule on a real interval: ∫f ≈ Σ weights[k]·f(nodes[k]). */
export interface RealRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** The `n`-point Gauss-Legendre rule on [low, high], nodes ascending. Takes O(n²) time. */
export function gaussLegendre(n: number, low = -1, high = 1): RealRule {
  const nodes = new Float64Array(n);
  const weights = new Float64Array(n);
  const [centre, radius] = [(low + high) / 2, (high - low) / 2];
  for (let k = 0; 2 * k < n; k++) {
    // From this guess Newton's method reaches rounding in four steps; the fifth pass renews the slope.
    let x = Math.cos((Math.PI * (k + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let pass = 0; pass < 5; pass++) {
      let below = 1;
      let value = x;
      for (let j = 2; j <= n; j++) {
        const next = ((2 * j - 1) * x * value - (j - 1) * below) / j;
        below = value;
        value = next;
      }
      slope = (n * (below - x * value)) / ((1 - x) * (1 + x));
      x -= value / slope;
    }
    nodes[k] = centre - radius * x;
    nodes[n - 1 - k] = centre + radius * x;
    weights[k] = weights[n - 1 - k] = (2 * radius) / ((1 - x) * (1 + x) * slope ** 2);
  }
  return { nodes, weights };
}

/** The Legendre polynomial Pₙ(x), for a `degree` n ≥ 1. */
export function legendre(degree: number, x: number): number {
  let [below, value] = [1, x];
  for (let j = 2; j <= degree; j++) [below, value] = [value, ((2 * j - 1) * x * value - (j - 1) * below) / j];
  return value;
}
