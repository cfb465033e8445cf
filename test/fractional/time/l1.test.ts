import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { erfcx } from "../../../src/core/special.js";
import { subdiffusion } from "../../../src/fractional/index.js";
import { expectError, expectRelative, maxAbs, maxDifference } from "../../support/numbers.js";
import { onNodes, SQUARE } from "../../support/subdiffusion.js";

const METHODS = ["all-at-once", "forward-substitution"] as const;

describe.each(METHODS)("%s", (method) => {
  test("is exact, on and between its steps, where u is linear in t and quadratic in space", () => {
    const grids = fc.array(fc.integer({ min: 2, max: 23 }), { minLength: 1, maxLength: 2 });
    const u = (x: number, y: number, t: number): number => (1 + x * x + y) * (1 + t);
    const property = fc.property(
      grids,
      fc.integer({ min: 1, max: 70 }),
      fc.boolean(),
      (intervals, steps, whole) => {
        const shape = intervals.length === 1 ? "(1+x^2)" : "(1+x^2+y)";
        const problem = {
          order: whole ? 1 : 0.5,
          domain: SQUARE.slice(0, intervals.length),
          diffusivity: "1+x",
          initial: shape,
          boundary: `${shape}*(1+t)`,
          source: `${shape}*${whole ? 1 : "2*sqrt(t/pi)"} - (2+4*x)*(1+t)`,
        };
        const times = [0.013, 0.5, 2];
        const result = subdiffusion(problem, times, {
          method,
          intervals,
          steps,
          solverTolerance: 1e-11,
          tolerance: 1e-7,
        });
        expect(result.converged).toBe(true);
        for (const [k, t] of times.entries())
          expect(
            maxDifference(
              result.snapshots[k],
              onNodes(result, (x, y) => u(x, y, t)),
            ),
          ).toBeLessThan(1e-7);
      },
    );
    fc.assert(property, { numRuns: 6 });
  });

  test("reports its true error where u behaves like √t, and does not claim to converge", () => {
    // One unknown with λ = 2: D^½ u = −2u. The errors are those of the scalar recurrence.
    const problem = { order: 0.5, domain: [0, 2], initial: 1 };
    for (const [steps, expected] of [
      [64, 8.8e-4],
      [256, 2.1e-4],
      [1024, 5.3e-5],
    ]) {
      const result = subdiffusion(problem, 1, { method, intervals: 2, steps });
      const error = Math.abs(result.values[1] - erfcx(2));
      expectRelative(error, expected, 0.03);
      expectRelative(result.error, error, 1e-4);
      expect(result).toMatchObject({
        converged: false,
        method,
        warnings: [expect.stringMatching(/Raise steps/)],
      });
    }
    expect(subdiffusion(problem, 1, { method, intervals: 2, tolerance: 1e-3 }).converged).toBe(true);
  });

  test("makes no promise without its check", () => {
    const result = subdiffusion({ order: 0.5, domain: [0, 1], initial: 1 }, 1, {
      method,
      check: false,
      steps: 4,
    });
    expect(result).toMatchObject({
      converged: false,
      error: Infinity,
      warnings: [expect.stringMatching(/check is false/)],
    });
  });
});

describe("the multigrid", () => {
  const steady = { order: 0.6, initial: 1, boundary: 1 };
  const settings = { method: "all-at-once", steps: 6, check: false } as const;

  test.each([
    [37, 53, 1],
    [33, 33, 1],
    [150, 7, 1],
    [7, 150, 1],
    [32, 32, 100],
    [32, 32, 0.01],
    [90, 3, 1e4],
    [2, 50, 1],
  ])("needs few cycles on %i × %i intervals with a width of %d", (across, up, width) => {
    const problem = {
      ...steady,
      domain: [
        [0, width],
        [0, 1],
      ],
      diffusivity: "1+y",
    };
    const result = subdiffusion(problem, 10, { ...settings, intervals: [across, up] });
    expect(
      maxDifference(
        result.values,
        onNodes(result, () => 1),
      ),
    ).toBeLessThan(1e-7);
    expect(result.meanIterations).toBeLessThanOrEqual(7);
  });

  test("gives way to a factorisation on a chequerboard", () => {
    const diffusivity = (x: number, y: number): number =>
      (Math.floor(5 * x) + Math.floor(5 * y)) % 2 ? 1e3 : 1;
    const result = subdiffusion({ ...steady, domain: SQUARE, diffusivity }, 1, {
      ...settings,
      intervals: 30,
    });
    expect(
      maxDifference(
        result.values,
        onNodes(result, () => 1),
      ),
    ).toBeLessThan(1e-7);
  });

  test("needs fewer cycles with more sweeps or a W-cycle", () => {
    const cycles = (more: object): number =>
      subdiffusion({ order: 0.5, domain: SQUARE, source: 1 }, 1, { ...settings, intervals: 32, ...more })
        .meanIterations;
    expect(cycles({ sweeps: 3 })).toBeLessThan(cycles({}));
    expect(cycles({ coarseCycles: 2 })).toBeLessThan(cycles({}));
  });
});

test("each defect correction gains about the digits of ε", () => {
  const problem = {
    order: 0.8,
    domain: SQUARE,
    diffusivity: "1+x",
    initial: "x*y",
    source: (x: number, y: number, t: number) => Math.sin(x * t + y),
  };
  const common = { intervals: [21, 6], steps: 45, check: false, solverTolerance: 1e-13 };
  const { snapshots } = subdiffusion(problem, [0.01, 0.1], { ...common, method: "forward-substitution" });
  for (const corrections of [0, 1, 2, 3]) {
    const result = subdiffusion(problem, [0.01, 0.1], {
      ...common,
      method: "all-at-once",
      epsilon: 1e-2,
      corrections,
    });
    const error = maxDifference(result.snapshots[0], snapshots[0]) / maxAbs(snapshots[0]);
    expect(error).toBeLessThan(1e-2 ** (corrections + 1));
    expect(result.solves).toBe(23 * (corrections + 1));
  }
});

test("a step whose weights would overflow is refused", () => {
  const solve = (): unknown =>
    subdiffusion({ order: 1, domain: [0, 1], initial: 1 }, 1e-310, { method: "all-at-once" });
  expectError(solve, "INVALID_ARGUMENT", /t must be at least 1e-280 times settings.steps/);
});
