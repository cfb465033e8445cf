// Lin, Lu, Ng and Sun, "A fast accurate approximation method with multigrid solver for two-dimensional fractional
// sub-diffusion equation" (2016), tables 1, 2 and 4. The source of example 2 is misprinted there, and corrected here.
// Table 3 and the larger rows are in bench/suites/subdiffusion.js.
import { describe, expect, test } from "vitest";
import { type SubdiffusionSettings, subdiffusion } from "../../src/fractional/index.js";
import { expectRelative, expectWithin, maxAbs, maxDifference } from "../support/numbers.js";
import { END, EXAMPLES, PAPER, runExample } from "../support/subdiffusion-examples.js";

const levelsOf = (steps: number): number[] =>
  Array.from({ length: steps }, (_, n) => (END * (n + 1)) / steps);

test.each<[number, 1 | 2, number, number, number, number, number]>([
  [1, 1, 1 / 6, 512, 8, 7, 1.1331e-3],
  [2, 1, 0.01, 4, 8192, 1, 3.4545e-2],
  [2, 1, 0.01, 16, 8192, 6, 2.1321e-3],
  [4, 2, 0.01, 8, 15000, 5, 1.1432e-4],
  [4, 2, 0.01, 16, 15000, 6, 2.3803e-5],
])(
  "table %i: example %i, order %f, %i intervals, %i steps",
  (_, example, order, intervals, steps, cycles, error) => {
    const found = runExample({ example, order, intervals, steps }, PAPER);
    expectRelative(found.error, error, 1e-3);
    expectWithin(found.cycles, cycles, 1);
  },
  60_000,
);

test("table 4: forward substitution on 4 intervals", () => {
  const found = runExample(
    { example: 2, order: 0.01, intervals: 4, steps: 15000 },
    { method: "forward-substitution" },
  );
  expectRelative(found.error, 5.7306e-4, 1e-3);
  expect(found.cycles).toBe(1);
});

describe("with r ≡ 1 and the operator of example 2", () => {
  const { domain, diffusivity } = EXAMPLES[2].problem;

  test.each([0.5, 0.99])("only defect correction agrees with forward substitution at order %f", (order) => {
    const solve = (settings: SubdiffusionSettings): Float64Array[] =>
      subdiffusion({ order, domain, diffusivity, source: 1 }, levelsOf(256), {
        ...settings,
        intervals: 32,
        check: false,
      } as SubdiffusionSettings).snapshots;
    const exact = solve({ method: "forward-substitution" });
    const distance = (settings: SubdiffusionSettings): number =>
      Math.max(...solve(settings).map((values, n) => maxDifference(values, exact[n]))) / maxAbs(exact[255]);
    expect(distance({ method: "all-at-once" })).toBeLessThan(1e-6);
    expect(distance({ method: "all-at-once", corrections: 0 })).toBeGreaterThan(1e-4);
  });
});
