// Guglielmi, López-Fernández and Nino, "Numerical inverse Laplace transform for convection-diffusion
// equations" (2020): the pricing problems. Errors are Euclidean. Values at single nodes are exact solutions of
// the semi-discrete systems, by another program.
import { price } from "bromwich/finance";
import { evolve } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { euclideanDistance } from "../support/evolution.js";
import { expectWithin } from "../support/numbers.js";
import { atTheMoney, HESTON, HESTON_GRID, hestonSystem } from "../support/schemes.js";

it.each([
  [1, -40, 0.05, 4.5170905524],
  [10, -4, 0.01, 35.6972113089],
  [100, -0.5, 0.001, 79.4036898756],
])("solves the Black-Scholes system at t = %f", (expiry, left, right, exact) => {
  const call = atTheMoney("call", 80, expiry, { name: "black-scholes", volatility: 0.05 }, 0.06);
  const grid = { intervals: 201, maxSpot: 200, concentration: Infinity, smoothing: false };
  const settings = { method: "ellipse", ...grid, left, right, nodes: 25, tolerance: 5e-4 } as const;
  expectWithin(
    price({ ...call, market: { spot: (80 * 200) / 201, rate: 0.06 } }, settings).price,
    exact,
    5e-6,
  );
});

describe("Heston", () => {
  const { problem, at } = hestonSystem({ farBoundary: "neumann" });
  const times = [0.1, 0.2, 0.5, 1, 2, 5, 10];
  const { snapshots } = evolve(problem, times, { tolerance: 1e-12 });
  const errorOf = (values: Float64Array, t: number) => euclideanDistance(values, snapshots[times.indexOf(t)]);
  const absolute = (absoluteTolerance: number) =>
    ({ method: "ellipse", tolerance: 0, absoluteTolerance, check: false }) as const;

  it("has the paper's system, with the slope given at the far end", () => {
    expect(snapshots[0].length).toBe(1250);
    expectWithin(at(snapshots[3], 18, 8), 9.798301701, 1e-9);
    expectWithin(at(snapshots[6], 18, 8), 35.47062077, 1e-8);
    const call = atTheMoney("call", 100, 10, { ...HESTON, v0: 0.04505231763731398 }, 0.025);
    const node = { ...call, market: { spot: 100.99183000073265, rate: 0.025 } };
    expectWithin(price(node, { method: "ellipse", ...HESTON_GRID, intervals: 50 }).price, 35.47062077, 1e-5);
  });

  it.each([
    [1, -40, 0.09, [5e-2, 5e-4, 5e-6, 5e-8]],
    [10, -4, 0.06, [5e-2, 5e-4, 5e-5]],
  ])("meets the tolerances at t = %f with 50 intervals", (t, left, right, tolerances) => {
    for (const tolerance of tolerances) {
      const { values } = evolve(problem, t, { ...absolute(tolerance), left, right, intervals: 50 });
      expectWithin(errorOf(values, t), 0, tolerance);
    }
  });

  it("narrows the strip where the best one would magnify rounding past the tolerance", () => {
    expectWithin(
      errorOf(evolve(problem, 10, { ...absolute(5e-6), left: -4, right: 0.06 }).values, 10),
      0,
      5e-6,
    );
  });

  it.each([
    [0.1, 60],
    [1, 100],
  ])("serves the window from %f with one set of %i intervals", (start, intervals) => {
    const window = [1, 2, 5, 10].map((factor) => factor * start);
    const result = evolve(problem, window, { ...absolute(5e-4), left: -40 / start, right: 0.06, intervals });
    for (const [k, t] of window.entries()) expectWithin(errorOf(result.snapshots[k], t), 0, 5e-4);
  });
});
