import fc from "fast-check";
import { it } from "vitest";
import { gaussRule, tridiagonalEigen } from "../../../src/linalg/small/tridiagonal-eigen.js";
import { expectRelative, expectWithin, randomVector } from "../../support/numbers.js";

it("gives orthonormal eigenvectors", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(), (n, seed) => {
      const d = randomVector(n, seed).map((x) => (seed % 2) * x);
      const e = randomVector(n - 1, seed + 1);
      const { values, vectors } = tridiagonalEigen(d, e);
      for (const [k, v] of vectors.entries()) {
        const residual = v.map(
          (x, i) => (d[i] - values[k]) * x + (e[i - 1] * v[i - 1] || 0) + (e[i] * v[i + 1] || 0),
        );
        const overlap = v.reduce((sum, x, i) => sum + x * vectors[0][i], 0);
        expectWithin(Math.hypot(...residual), 0, 1e-14);
        expectWithin(overlap, Number(k === 0), 1e-14);
      }
    }),
    { numRuns: 30 },
  );
});

it("gives a Gauss-Laguerre rule whose smallest weights keep their digits", () => {
  const n = 32;
  const diagonal = Array.from({ length: n }, (_, k) => 2 * k + 1);
  const beside = Array.from({ length: n - 1 }, (_, k) => k + 1);
  const { nodes, weights } = gaussRule(diagonal, beside, 1);
  for (let power = 0, factorial = 1; power < 2 * n; factorial *= ++power) {
    const moment = nodes.reduce((sum, x, k) => sum + weights[k] * x ** power, 0);
    expectRelative(moment, factorial, 1e-12);
  }
});
