// The corpus's true values are closed forms, or where it says so, two of mpmath's methods in high precision.
import { invert } from "bromwich";
import { beforeAll, describe, expect, it } from "vitest";
import corpus from "../data/inversion-corpus.json";
import { plainCallback } from "../support/callback.js";

describe.each([
  ["formulas", (F) => F, 1, 0.99],
  ["callbacks", plainCallback, 0.95, 0.95],
])("the corpus as %s", (_, transformOf, shareAccurate, shareConverged) => {
  let points = [];
  beforeAll(() => {
    points = corpus.flatMap(({ id, F, t, f, scale }) =>
      t.map((time, k) => {
        const result = invert(transformOf(F), time);
        return { ...result, where: `${id} at ${time}`, miss: Math.abs(result.value - f[k]), size: scale };
      }),
    );
  }, 60_000);
  const share = (test) => points.filter(test).length / points.length;

  it("is within 1e-8 of scale, and converges", () => {
    expect(share(({ miss, size }) => miss <= 1e-8 * size)).toBeGreaterThanOrEqual(shareAccurate);
    expect(share(({ converged }) => converged)).toBeGreaterThanOrEqual(shareConverged);
  });

  it("has no converged point that is wrong by more than its estimate", () => {
    const wrong = points.filter(({ converged, miss, error }) => converged && !(miss <= error));
    expect(wrong.map(({ where }) => where)).toEqual([]);
  });

  it("warns exactly where it has not converged", () => {
    const odd = points.filter(({ converged, warnings }) => converged === warnings.length > 0);
    expect(odd.map(({ where }) => where)).toEqual([]);
  });
});
