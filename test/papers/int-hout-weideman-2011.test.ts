// in 't Hout and Weideman, "A contour integral method for the Black-Scholes and Heston equations" (2011): the
// pricing problems. Values at single nodes are exact solutions of the semi-discrete systems, by another program.
import { price } from "bromwich/finance";
import { evolve } from "bromwich/pde";
import { describe, expect, it } from "vitest";
import { craigSneydSteps } from "../../src/finance/schemes/spot/craig-sneyd.js";
import { regionOf } from "../../src/finance/schemes/spot/plan.js";
import { blackScholesCall, denseSolution } from "../support/evolution.js";
import { expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import { atTheMoney, evenly, HESTON_CALL, HESTON_GRID, hestonSystem } from "../support/schemes.js";

const UNIFORM = { method: "parabola", maxSpot: 200, concentration: Infinity, smoothing: false } as const;
const callAt = (rate: number, volatility: number) =>
  atTheMoney("call", 80, 1, { name: "black-scholes", volatility }, rate);

describe("Black-Scholes", () => {
  it.each([
    [0.2, 8.5322595499, 1e-8],
    [0.05, 4.5170905524, 1e-7],
  ])("solves the paper's system for volatility %f with twelve nodes", (volatility, exact, bound) => {
    const problem = { ...callAt(0.06, volatility), market: { spot: (80 * 200) / 201, rate: 0.06 } };
    expectWithin(price(problem, { ...UNIFORM, intervals: 201, nodes: 12 }).price, exact, bound);
  });

  it.each([
    [0.2, 0.05],
    [0.2, 0.06],
    [0.1, 0.05],
    [0, 0.05],
    [0, 0.4],
    [0.04, 0.2],
    [0.1, 0.3],
    [0.2, 0.4],
  ])("is within 1e-4 at rate %f and volatility %f, as in figure 3.2", (rate, volatility) => {
    const spots = evenly(0, 200, 201).slice(1, -1);
    const settings = { ...UNIFORM, intervals: 201, nodes: 12, surface: { spots } };
    // Prices come back within their bounds of no arbitrage, which the semi-discrete solution may leave.
    const exact = denseSolution(blackScholesCall(rate, volatility), 1).map((value, k) =>
      Math.max(value, 0, spots[k] - 80 * Math.exp(-rate)),
    );
    expectWithin(
      maxDifference(price(callAt(rate, volatility), settings).surface?.prices ?? [], exact),
      0,
      1e-4,
    );
  });

  it("prices the put of figure 5.1 to 1e-5 from seven nodes", () => {
    const put = atTheMoney("put", 50, 1, { name: "black-scholes", volatility: 0.3 }, 0.05);
    const surface = { spots: evenly(0, 200, 4000).slice(1, -1) };
    const settings = {
      ...UNIFORM,
      intervals: 4000,
      sampling: "trapezoid",
      tolerance: 1e-5,
      surface,
    } as const;
    const [six, seven, eight] = [6, 7, 8].map((nodes) => price(put, { ...settings, nodes }));
    expect([six.converged, seven.converged, eight.converged]).toEqual([false, true, true]);
    expectRelative(seven.surface?.error ?? Number.NaN, 9.8e-6, 0.02);
    expectWithin(seven.price, 4.677098618028609, 1e-5);
  });
});

describe("Heston", () => {
  const { problem, task, region, at, inside } = hestonSystem({});
  const exact = evolve(problem, 1, { tolerance: 1e-13 }).values;
  const contour = { method: "parabola", vertex: 1.875, curvature: 0.1, check: false } as const;

  it("has the paper's system and region", () => {
    expect(exact.length).toBe(1225);
    expectWithin(at(exact, 18, 8), 9.798301701, 1e-9);
    expect(regionOf(task)).toEqual({ vertex: 1.875, curvature: 0.1 });
  });

  it("converges at the rate 1.76", () => {
    const errors = Array.from({ length: 15 }, (_, k) =>
      maxDifference(evolve(problem, 1, { ...contour, nodes: k + 1 }).values, exact),
    );
    expectWithin(errors.reduce((sum, error, k) => sum - (k - 7) * Math.log(error), 0) / 280, 1.76, 0.03);
    expectWithin(errors[11], 0, 3e-6);
  });

  it("is as accurate from one Krylov space of 25 vectors", () => {
    const krylov = { nodes: 12, implementation: "krylov", krylovSteps: 25 } as const;
    const { values } = evolve(problem, 1, { ...contour, ...krylov });
    expectWithin(maxDifference(region(values), region(exact)), 0, 3e-7);
    const node = { ...HESTON_CALL, market: { spot: 100.99183000073265, rate: 0.025 } };
    const surface = { spots: [node.market.spot], variances: [0.04505231763731398] };
    const result = price(node, { method: "parabola", ...HESTON_GRID, intervals: 50, ...krylov, surface });
    expectWithin(result.surface?.prices[0] ?? Number.NaN, 9.798301701, 3e-7);
  });

  it.each([
    [50, 5.73e-2],
    [100, 1.39e-2],
  ])("has the error in space of %i intervals", (intervals, error) => {
    const surface = intervals === 50 ? inside : hestonSystem({ intervals }).inside;
    const result = price(HESTON_CALL, { method: "parabola", ...HESTON_GRID, intervals, nodes: 12, surface });
    expectRelative(result.surface?.error ?? Number.NaN, error, 0.02);
    expect(result.converged).toBe(false);
  });

  it("gains three digits by the cell mean and extrapolation", () => {
    expectWithin(price(HESTON_CALL).price, 8.894869360054, 1e-10);
    expectWithin(price(HESTON_CALL, { method: "parabola" }).price, 8.894869360054, 5e-5);
  });

  it("prices the down-and-out call", () => {
    const out = hestonSystem({ maxSpot: 1400 }, 80);
    const solution = evolve(out.problem, 1, { tolerance: 1e-13 }).values;
    expectWithin(out.at(solution, 8, 8), 9.423398708, 1e-9);
    const { values } = evolve(out.problem, 1, { ...contour, nodes: 12 });
    expectWithin(maxDifference(out.region(values), out.region(solution)), 0, 3e-7);
    // QuantLib's finite differences extrapolate to the same price.
    const option = { ...HESTON_CALL.option, barrier: { type: "down-out", level: 80 } } as const;
    expectWithin(price({ ...HESTON_CALL, option }, { method: "parabola", check: false }).price, 8.6939, 2e-4);
  });

  it.each([
    [100, 9.8e-5],
    [1000, 9.8e-7],
  ])("has the error of %i Craig-Sneyd steps", (steps, error) => {
    const values = craigSneydSteps(task.contract, task.grid, task.initial, steps, 1 / 3, () => {});
    expectRelative(maxDifference(region(values.map((value) => 100 * value)), region(exact)), error, 0.1);
  });
});
