import { type Barrier, type Model, type PriceSettings, type PricingProblem, price } from "bromwich/finance";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectError, expectWithin, maxDifference } from "../support/numbers.js";
import { HESTON, merton } from "../support/schemes.js";

const IN_SPOT = ["finite-differences", "parabola", "ellipse", "craig-sneyd"] as const;
const IN_LOG = ["chebyshev", "finite-elements", "compact", "central-differences", "crank-nicolson"] as const;
const ALL = [...IN_SPOT, ...IN_LOG];

const BLACK_SCHOLES: Model = { name: "black-scholes", volatility: 0.25 };
const MERTON = merton(0.2, 0.7, -0.15, 0.25);
const market = { spot: 103, rate: 0.04, dividend: 0.015 };

function problemOf(model: Model, type: "call" | "put" = "call", barrier?: Barrier) {
  return { option: { type, strike: 100, expiry: 0.8, barrier }, model, market };
}

/** "auto" is a closed form, a series or a transform here, and is tested against other programs elsewhere. */
function expectLikeAuto(problem: PricingProblem, settings: PriceSettings): void {
  const [result, exact] = [price(problem, settings), price(problem)];
  expect(result).toMatchObject({ converged: true, method: settings.method, warnings: [] });
  expectWithin(result.price, exact.price, result.error);
  expectWithin(result.error, 0, 1e-5 * problem.market.spot);
  expectWithin(result.delta, exact.delta, 2e-4);
  expectWithin(result.gamma, exact.gamma, 1e-4);
  expectWithin(result.theta, exact.theta, 1e-2);
  expectWithin(result.vega, exact.vega, 5e-2);
}

describe.each(ALL)("%s", (method) => {
  it("prices calls and puts with their Greeks, in each of its models", () => {
    for (const type of ["call", "put"] as const) expectLikeAuto(problemOf(BLACK_SCHOLES, type), { method });
    if (IN_SPOT.some((name) => name === method)) {
      const grid = method === "ellipse" ? { intervals: 30, extrapolate: true } : {};
      expectLikeAuto(problemOf(HESTON, method === "parabola" ? "call" : "put"), { method, ...grid });
    } else for (const type of ["call", "put"] as const) expectLikeAuto(problemOf(MERTON, type), { method });
  });

  it("prices every kind of barrier", () => {
    for (const type of ["down-out", "down-in", "up-out", "up-in"] as const) {
      const barrier = { type, level: type.startsWith("up") ? 135 : 85 };
      for (const payoff of ["call", "put"] as const)
        expectLikeAuto(problemOf(BLACK_SCHOLES, payoff, barrier), { method });
    }
  });

  it("says that an unchecked price is unchecked", () => {
    const problem = problemOf(BLACK_SCHOLES);
    const result = price(problem, { method, check: false });
    expect(result).toMatchObject({
      converged: false,
      error: Infinity,
      warnings: [expect.stringContaining("unchecked")],
    });
    expectWithin(result.price, price(problem).price, 1e-3);
    expectError(() => price(problem, { method, check: false, strict: true }), "NOT_CONVERGED", /unchecked/);
  });

  it("gives the surface, and many strikes and expiries", () => {
    const problem = problemOf(BLACK_SCHOLES, "put");
    const [surface, exact] = [method, "auto" as const].map(
      (name) => price(problem, { method: name, surface: true }).surface,
    );
    expectWithin(
      maxDifference(surface?.prices ?? [], exact?.prices ?? []),
      0,
      Math.min(1.03e-3, surface?.error ?? 0),
    );
    const many = {
      ...problem,
      option: { type: "put", strike: [1e-3, 90, 110, 1e4], expiry: [0, 0.1, 2] },
    } as const;
    const result = price(many, { method });
    expect(result.converged).toBe(true);
    expectWithin(maxDifference(result.prices, price(many).prices), 0, result.error);
  });

  it("is within its error, and converges, on random contracts", () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const contracts = fc.tuple(
      between(0.1, 0.8),
      between(-3, 1.5),
      between(-0.05, 0.1),
      between(-0.05, 0.1),
      between(60, 160),
    );
    fc.assert(
      fc.property(
        contracts,
        fc.constantFrom("call", "put"),
        ([volatility, logTime, rate, dividend, strike], type) => {
          const problem: PricingProblem = {
            option: { type, strike, expiry: Math.exp(logTime) },
            model: { name: "black-scholes", volatility },
            market: { spot: 100, rate, dividend },
          };
          const result = price(problem, { method });
          expect(result.converged).toBe(true);
          expectWithin(result.price, price(problem).price, result.error);
        },
      ),
      { numRuns: 6 },
    );
  });

  it("reports progress, and can be aborted", () => {
    const seen: number[] = [];
    price(problemOf(BLACK_SCHOLES), { method, onProgress: (fraction) => seen.push(fraction) });
    expect(seen.length).toBeGreaterThan(4);
    expect(seen.at(-1)).toBe(1);
    const signal = { aborted: false };
    const onProgress = (fraction: number) => Object.assign(signal, { aborted: fraction > 0.1 });
    expectError(() => price(problemOf(BLACK_SCHOLES), { method, signal, onProgress }), "ABORTED", /aborted/);
  });
});

it.each(IN_LOG)("%s counts the jumps across a barrier", (method) => {
  const option = { type: "put", strike: 100, expiry: 1, barrier: { type: "down-in", level: 80 } } as const;
  const problem = { option, model: merton(0.3, 0.5, 0, 0.35), market: { spot: 100, rate: 0.03 } };
  // Example 5.2 of Lee and Sheen (2011), by an independent spectral solve.
  expectWithin(
    price(problem, { method, check: false }).price,
    12.688317808,
    method === "compact" ? 1e-2 : 1e-4,
  );
});

it.each(["hyperbola", "graded-hyperbola", "crank-nicolson", "etr", "etr2"] as const)(
  "takes the integrator %s on every mesh",
  (integrator) => {
    for (const method of ["chebyshev", "finite-elements", "compact"] as const) {
      expectLikeAuto(problemOf(MERTON, "put"), { method, integrator });
    }
  },
);

it.each(["chebyshev", "finite-elements"] as const)(
  "%s takes narrow jumps, and jumps of one size",
  (method) => {
    for (const width of [1e-3, 0])
      expect(price(problemOf(merton(0.2, 1, -0.1, width)), { method }).converged).toBe(true);
  },
);

it("takes a user's payoff on finite elements", () => {
  const settings = { method: "finite-elements" } as const;
  const priced = (payoff: string | ((spot: number) => number), model: Model, barrier?: Barrier) =>
    price({ option: { payoff, expiry: 0.8, barrier }, model, market }, settings);
  const call = (strike: number) =>
    price({ ...problemOf(MERTON), option: { type: "call", strike, expiry: 0.8 } });

  const spread = priced((spot) => Math.max(0, Math.min(spot - 95, 25)), MERTON);
  expect(spread.converged).toBe(true);
  expectWithin(spread.price, call(95).price - call(120).price, spread.error);
  expectWithin(spread.vega, call(95).vega - call(120).vega, 1e-2);
  // A digital is minus the derivative of a call by its strike.
  const digital = priced((spot) => Number(spot > 111), MERTON);
  expectWithin(digital.price, (call(110.99).price - call(111.01).price) / 0.02, 1e-5);
  const square = priced("S^2", BLACK_SCHOLES);
  expectWithin(square.price / (103 ** 2 * Math.exp((0.04 - 0.03 + 0.0625) * 0.8)), 1, 1e-5);
  const barrier = { type: "down-in", level: 85 } as const;
  const knockIn = priced((spot) => Math.max(0, 100 - spot), BLACK_SCHOLES, barrier);
  expectWithin(knockIn.price, price(problemOf(BLACK_SCHOLES, "put", barrier)).price, 1e-3);
});

describe("where a paper's settings go wrong without a sign", () => {
  const drifting = {
    option: { type: "call", strike: 80, expiry: 1 },
    model: { name: "black-scholes", volatility: 0.01 },
    market: { spot: 66, rate: 0.2 },
  } as const;
  const narrow = problemOf(merton(0.2, 1, -0.1, 0.004));
  const cases: [PricingProblem, PriceSettings][] = [
    [drifting, { method: "parabola", intervals: 201, maxSpot: 200, concentration: Infinity, nodes: 12 }],
    [drifting, { method: "craig-sneyd", intervals: 200, steps: 20 }],
    [drifting, { method: "chebyshev", degree: 50, breaks: [], domain: [-2, 2], nodes: 12 }],
    [narrow, { method: "compact", spacing: 0.05 }],
    [narrow, { method: "finite-elements", jumpRule: "midpoint", intervals: 64 }],
  ];

  it.each(cases)("the check says so (%#)", (problem, settings) => {
    const result = price(problem, settings);
    expect(result).toMatchObject({
      converged: false,
      warnings: [expect.stringContaining("drift far exceeds")],
    });
    expectWithin(result.price, price(problem).price, result.error);
  });

  it.each(["craig-sneyd", "chebyshev", "finite-elements"] as const)("the defaults of %s do not", (method) => {
    expect(price(drifting, { method }).converged).toBe(true);
  });
});

it("refuses what a scheme cannot do", () => {
  const refuses = (problem: PricingProblem, settings: PriceSettings, message: RegExp) =>
    expectError(() => price(problem, settings), "UNSUPPORTED", message);
  for (const method of IN_SPOT) refuses(problemOf(MERTON), { method }, /cannot take jumps/);
  for (const method of IN_LOG) refuses(problemOf(HESTON), { method }, /Heston/);
  refuses(
    { option: { payoff: "S^2", expiry: 1 }, model: MERTON, market },
    { method: "compact" },
    /payoff.*"pde"/,
  );
  refuses(problemOf(merton(0.2, 1, 0.1, 0)), { method: "compact" }, /fixed size/);
  refuses(problemOf(merton(0, 1, 0.1, 0.1)), { method: "compact" }, /volatility of 0/);
  const knockOut = problemOf(MERTON, "put", { type: "up-out", level: 120 });
  refuses(knockOut, { method: "compact", kink: "refinement" }, /"correction"/);
  expect(price(problemOf(merton(0.2, 0, 0.1, 0.1)), { method: "parabola" }).converged).toBe(true);
});

it.each([
  [{ method: "parabola", degree: 5 }, "UNKNOWN_SETTING", /"degree"/],
  [{ method: "pde", check: false }, "UNKNOWN_SETTING", /"check"/],
  [{ method: "parabola", check: 0 }, "INVALID_ARGUMENT", /settings.check/],
  [{ method: "parabola", intervals: 3 }, "INVALID_ARGUMENT", /settings.intervals/],
  [{ method: "parabola", maxSpot: 90 }, "INVALID_ARGUMENT", /settings.maxSpot/],
  [{ method: "ellipse", left: 1, right: 0 }, "INVALID_ARGUMENT", /settings.right/],
  [{ method: "craig-sneyd", intervals: 1e7 }, "LIMIT_EXCEEDED", /settings.intervals/],
  [{ method: "chebyshev", domain: [1, 2] }, "INVALID_ARGUMENT", /settings.domain\[0\]/],
  [{ method: "chebyshev", steps: 10 }, "INVALID_ARGUMENT", /settings.steps.*"hyperbola"/],
  [{ method: "compact", steps: 4 }, "INVALID_ARGUMENT", /settings.steps/],
  [{ method: "compact", spacing: 1e-9 }, "LIMIT_EXCEEDED", /intervals/],
  [{ method: "compact", steps: 1e6 }, "LIMIT_EXCEEDED", /steps/],
])("rejects the settings %j", (settings, code, message) => {
  expectError(() => price(problemOf(BLACK_SCHOLES), settings as PriceSettings), code, message);
});
