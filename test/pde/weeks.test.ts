import { evolve } from "bromwich/pde";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { constantBands } from "../support/evolution.js";
import { expectError, expectRelative, maxDifference, randomVector } from "../support/numbers.js";

const { exp, sin, cos, PI } = Math;
const WEEKS = { method: "weeks", strict: true } as const;
const ROUTES = ["recurrence", "fft", "direct"] as const;
const rotation = {
  matrix: [
    [0, 1],
    [-1, 0],
  ],
  initial: [0, 1],
};

it("solves a stiff heat equation from rough data, at times far apart", () => {
  const n = 300;
  const modes = [1, 2, 40, 299];
  const exact = (t: number) =>
    Array.from({ length: n }, (_, j) =>
      modes.reduce(
        (sum, k) => sum + exp(-4e5 * t * sin((PI * k) / 602) ** 2) * sin((PI * k * (j + 1)) / 301),
        0,
      ),
    );
  const times = [0.5, 1e-5, 0, 0.01, 0.015];
  const { snapshots } = evolve({ matrix: constantBands(n, 1e5, -2e5, 1e5), initial: exact(0) }, times, WEEKS);
  for (const [k, t] of times.entries()) expect(maxDifference(snapshots[k], exact(t))).toBeLessThan(1e-9);
});

it("serves many steps and times with one factorisation", () => {
  const times = Array.from({ length: 50 }, (_, k) => 2 * k + 2);
  const result = evolve(rotation, times, { ...WEEKS, sigma: 0.3, b: 2, steps: 10 });
  expect(result.factorizations).toBe(1);
  expect(
    maxDifference(
      result.snapshots.map((u) => u[0]),
      times.map(sin),
    ),
  ).toBeLessThan(1e-12);
});

it.each([
  [[[0]], 1, 1],
  [[[30]], 10, exp(300)],
  [[[-30]], 10, exp(-300)],
  [[[-1e12]], 1e-12, exp(-1)],
  [[[-1e-12]], 1e12, exp(-1)],
])("keeps relative accuracy for %j at %d", (matrix, t, exact) => {
  expectRelative(evolve({ matrix, initial: [1] }, t, WEEKS).values[0], exact, 1e-10);
});

it.each([undefined, "minmax-grid", "pseudo-radius", "pseudo-line", "weideman"])(
  "handles a Jordan block by rule %s",
  (rule) => {
    const initial = Array.from({ length: 12 }, (_, j) => Number(j === 11));
    const { values } = evolve({ matrix: constantBands(12, 0, -1, 10), initial }, 1, { ...WEEKS, rule });
    expectRelative(values[0], 1e11 / 39916800 / Math.E, 1e-8);
  },
);

it.each(["minmax-search", "pseudo-line", "weideman"])(
  "applies rule %s to a matrix too large for a Schur form",
  (rule) => {
    const initial = Array.from({ length: 250 }, (_, j) => sin((PI * (j + 1)) / 251));
    const { values } = evolve({ matrix: constantBands(250, 1, -2, 1), initial }, 2, { ...WEEKS, rule });
    expectRelative(values[100], initial[100] * exp(-8 * sin(PI / 502) ** 2), 1e-8);
  },
);

describe.each(ROUTES)("the %s route", (route) => {
  it("takes a mass matrix and complex data", () => {
    const problem = {
      ...rotation,
      mass: [
        [2, 0],
        [0, 2],
      ],
      initial: [0, 1, 1, 0],
    };
    const { values } = evolve(problem, 60, { ...WEEKS, route });
    expect(maxDifference(values, [sin(30), cos(30), cos(30), -sin(30)])).toBeLessThan(1e-9);
  });

  it.each([
    [[1], (t) => 1 - exp(-t)],
    [{ vector: [1], power: 2, rate: -1 }, (t) => (t ** 3 / 3) * exp(-t)],
    [{ vector: [1], rate: { re: 0, im: 2 } }, (t) => (cos(2 * t) + 2 * sin(2 * t) - exp(-t)) / 5],
    [{ vector: [0, -1], power: 1, rate: { re: -1, im: 1 } }, (t) => exp(-t) * (sin(t) - t * cos(t))],
    [{ vector: [1], transform: "1/s^2" }, (t) => t - 1 + exp(-t)],
  ])("takes the forcing %j", (forcing, exact) => {
    const steps = "transform" in forcing ? undefined : 3;
    const { snapshots } = evolve({ matrix: [[-1]], initial: [0], forcing }, [0.5, 3], {
      ...WEEKS,
      route,
      steps,
    });
    expect(
      maxDifference(
        snapshots.map((u) => u[0]),
        [0.5, 3].map(exact),
      ),
    ).toBeLessThan(1e-10);
  });
});

it("converges on random matrices", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(), fc.constantFrom(0.1, 3, 40), (n, seed, t) => {
      const matrix = Array.from({ length: n }, (_, i) => [...randomVector(n, seed + 7919 * i)]);
      const result = evolve({ matrix, initial: randomVector(n, seed + 1) }, t, { method: "weeks" });
      expect(result.warnings).toEqual([]);
    }),
    { numRuns: 20 },
  );
});

it("flags a line left of the spectrum, too few terms, and an unchecked result", () => {
  const left = evolve({ matrix: [[2]], initial: [1] }, 1, { method: "weeks", sigma: 1, b: 3 });
  expect(left.warnings[0]).toMatch(/sigma must be right of the spectrum/);
  const short = evolve(rotation, 50, { method: "weeks", terms: 8, steps: 1 });
  expect(short.converged).toBe(false);
  expect(short.error).toBeGreaterThanOrEqual(Math.abs(short.values[0] - sin(50)));
  expect(evolve(rotation, 1, { method: "weeks", check: false }).warnings[0]).toMatch(/unchecked/);
});

it("refuses bad settings", () => {
  const run = (settings, forcing?) => () =>
    evolve({ ...rotation, forcing }, 1, { method: "weeks", ...settings });
  expectError(run({ route: "schur" }), "INVALID_ARGUMENT", /route/);
  expectError(run({ rule: "c06lbf" }), "INVALID_ARGUMENT", /rule/);
  expectError(run({ b: -1 }), "INVALID_ARGUMENT", /settings.b/);
  expectError(run({ terms: 1e5 }), "LIMIT_EXCEEDED", /terms/);
  expectError(run({ steps: 2 }, { vector: [1, 0], transform: "1/s" }), "INVALID_ARGUMENT", /steps/);
});
