import { impliedVolatility, price } from "bromwich/finance";
import { describe, expect, it } from "vitest";
import { expectError, expectRelative, expectWithin, maxDifference } from "../support/numbers.js";
import { barrierTypes, blackScholes, call, GREEKS, heston, market, merton, models, put } from "./cases.js";

const methods = ["auto", "pde"] as const;

describe.each(models)("limits under $name", (model) => {
  it.each(methods)('gives the payoff at expiry 0 by "%s"', (method) => {
    const at = (option) =>
      price({ option: { ...option, expiry: 0 }, model, market }, { method, strict: true });
    expect(at({ type: "call", strike: 90 })).toMatchObject({ price: 10, delta: 1, gamma: 0, vega: 0 });
    expect(at({ type: "put", strike: 90 })).toMatchObject({ price: 0, delta: 0 });
    expect(at({ type: "put", strike: 100 })).toMatchObject({ price: 0, delta: -0.5 });
    expect(at({ payoff: "S^2" }).price).toBeCloseTo(1e4, 9);
    expect(at({ type: "call", strike: 90, barrier: { type: "down-out", level: 80 } }).price).toBe(10);
    expect(at({ type: "call", strike: 90, barrier: { type: "down-in", level: 80 } }).price).toBe(0);
  });

  it.each(barrierTypes)("treats a spot on or beyond a %s barrier as having touched it", (type) => {
    for (const level of [100, type.startsWith("down") ? 110 : 90]) {
      const result = price({ option: { ...put, barrier: { type, level } }, model, market });
      if (type.endsWith("in")) expect(result).toEqual(price({ option: put, model, market }));
      else expect(result).toMatchObject({ price: 0, delta: 0, error: 0, converged: true });
    }
  });
});

it.each([
  { ...blackScholes, volatility: 0 },
  { ...blackScholes, volatility: 1e-12 },
  { ...merton, volatility: 0, jumpVolatility: 0 },
  { ...heston, v0: 0, kappa: 0 },
])("follows the forward when $name has no randomness", (model) => {
  const forwardValue = 100 * Math.exp(-0.01) - 100 * Math.exp(-0.03);
  for (const method of methods) {
    const at = (barrier?) =>
      price({ option: { ...call, barrier }, model, market }, { method, strict: true }).price;
    expectWithin(at(), forwardValue, 1e-8);
    expectWithin(at({ type: "up-out", level: 103 }), forwardValue, 1e-8);
    expectWithin(at({ type: "up-in", level: 102 }), forwardValue, 1e-8);
    expectWithin(at({ type: "up-out", level: 102 }), 0, 1e-8);
  }
});

describe.each(models)("many options under $name", (model) => {
  const [strike, expiry] = [[60, 100, 125, 900], Float64Array.of(0.4, 0, 1)];

  it.each(methods)('come strike fastest by "%s"', (method) => {
    const all = price({ option: { type: "put", strike, expiry }, model, market }, { method, strict: true });
    expect(all.error).toBe(Math.max(...all.errors));
    all.prices.forEach((value, k) => {
      const one = price({
        option: { type: "put", strike: strike[k % 4], expiry: expiry[k >> 2] },
        model,
        market,
      });
      expectWithin(value, one.price, all.errors[k] + one.error);
      for (const greek of GREEKS)
        expectWithin(all[`${greek}s`][k], one[greek], method === "pde" ? 5e-3 : 1e-8);
    });
  });

  it("may be none", () => {
    expect(price({ option: { ...call, strike: [] }, model, market })).toMatchObject({
      prices: new Float64Array(),
      converged: true,
    });
  });

  it("make a surface over spot and variance", () => {
    const [grid, exact] = ["pde", "auto"].map(
      (method) => price({ option: call, model, market }, { method, surface: true, strict: true }).surface,
    );
    expect(grid.prices.length).toBe(model === heston ? 101 * 21 : 101);
    expect(maxDifference(grid.prices, exact.prices)).toBeLessThanOrEqual(grid.error);
    expect(maxDifference(grid.deltas, exact.deltas)).toBeLessThan(1e-4);
    expect(maxDifference(grid.gammas, exact.gammas)).toBeLessThan(1e-4);
    const last = {
      model: model === heston ? { ...model, v0: grid.variances[20] } : model,
      market: { ...market, spot: grid.spots[7] },
    };
    expectWithin(exact.prices.at(7 - 101), price({ option: call, ...last }).price, 1e-8);
  });
});

it("draws a knock-in option on both sides of its barrier", () => {
  const problem = {
    option: { ...put, barrier: { type: "down-in", level: 80 } },
    model: blackScholes,
    market,
  } as const;
  const spots = [60, 80, 80.01, 100, 150];
  const { surface } = price(problem, { method: "pde", surface: { spots }, strict: true });
  const exact = spots.map((spot) => price({ ...problem, market: { ...market, spot } }).price);
  expect(maxDifference(surface.prices, exact)).toBeLessThanOrEqual(surface.error);
});

describe.each(models)("a payoff of one's own under $name", (model) => {
  const calls = (...strike: number[]) => price({ option: { ...call, strike }, model, market }).prices;
  const own = (payoff, more = {}) =>
    price({ option: { payoff, expiry: 1, ...more }, model, market }, { strict: true, params: { K: 95 } });

  it("may have kinks, and grow", () => {
    const [low, high] = calls(95, 120);
    const straddle = own("abs(S - K)");
    expectWithin(
      straddle.price,
      low + price({ option: { ...put, strike: 95 }, model, market }).price,
      straddle.error,
    );
    const spread = own("min(max(S - K, 0), 25)");
    expectWithin(spread.price, low - high, spread.error);
  });

  it("may jump", () => {
    const [below, above] = calls(103 - 1e-3, 103 + 1e-3);
    const digital = own((spot: number) => (spot > 103 ? 1 : 0));
    expect(digital.error).toBeLessThan(1e-5);
    expectWithin(digital.price, (below - above) / 2e-3, digital.error + 1e-8);
  });

  it("may be constant", () => expectWithin(own(3).price, 3 * Math.exp(-0.03), 1e-7));

  it("may have a barrier", () => {
    const barrier = { type: "up-out", level: 130 } as const;
    const [mine, built] = [
      own((spot: number) => Math.max(0, spot - 100), { barrier }),
      price({ option: { ...call, barrier }, model, market }),
    ];
    expectWithin(mine.price, built.price, mine.error + built.error);
  });
});

describe("a payoff of one's own", () => {
  const own = (option, settings = {}, model = blackScholes) =>
    price({ option: { expiry: 1, ...option }, model, market }, settings);

  it.each([2, -1, 0.5, 3])("may be the power %d of the spot", (power) => {
    const exact = 100 ** power * Math.exp(power * 0.02 + (power * (power - 1) * 0.25 ** 2) / 2 - 0.03);
    const result = own({ payoff: (spot: number) => spot ** power }, { strict: true });
    expectWithin(result.price, exact, result.error);
    expectRelative(result.delta, (power * exact) / 100, 1e-4);
  });

  it("may use max and min, which are exact at ties and beside huge values", () => {
    const at = (payoff: string, spot: number) =>
      price({ option: { payoff, expiry: 0 }, model: blackScholes, market: { spot, rate: 0 } }).price;
    expect([1e-30, 3, 1e30].map((spot) => at("min(S, 3)", spot))).toEqual([1e-30, 3, 3]);
    expect([1e-30, 3, 1e30].map((spot) => at("max(S, 3)", spot))).toEqual([3, 3, 1e30]);
    expect([2, 3, 5].map((spot) => at("max(0, S - 3) + min(S - 3, 0)/4", spot))).toEqual([-0.25, 0, 2]);
  });

  it("may be too narrow to find, if its breakpoints are given", () => {
    const payoff = (spot: number) => (Math.abs(spot - 110) < 1e-4 ? 1 : 0);
    const result = own({ payoff, breakpoints: [110 - 1e-4, 110 + 1e-4] }, { tolerance: 1e-10, strict: true });
    const density =
      (price({ option: { ...call, strike: 110 }, model: blackScholes, market }).gamma * 100 ** 2) / 110 ** 2;
    expectWithin(result.price, 2e-4 * density, 1e-10);
  });

  it("is refused a price if its expectation is infinite", () => {
    const result = own({ payoff: "S^3", expiry: 10 }, {}, { ...heston, sigma: 1, rho: 0.5 });
    expect(result).toMatchObject({
      converged: false,
      error: Infinity,
      warnings: [expect.stringMatching(/infinite/)],
    });
  });

  it("may throw, or price another option", () => {
    const fail = () => {
      throw new RangeError("mine");
    };
    expect(() => own({ payoff: fail })).toThrow(RangeError);
    const later = (spot: number) =>
      price({ option: call, model: blackScholes, market: { ...market, spot } }).price;
    expectWithin(own({ payoff: later }).price, own({ ...call, expiry: 2 }).price, 1e-3);
  });
});

describe("the report", () => {
  const problem = { option: call, model: blackScholes, market };

  it.each(methods)('says when "%s" cannot meet the tolerance', (method) => {
    const result = price(problem, { method, tolerance: 1e-16 });
    expect(result).toMatchObject({
      converged: false,
      warnings: [expect.stringMatching(/settings.tolerance/)],
    });
    expectWithin(result.price, price(problem).price, 1e-8);
  });

  it("is thrown if strict", () => {
    expectError(() => price(problem, { tolerance: 1e-16, strict: true }), "NOT_CONVERGED", /tolerance/);
  });

  it.each([1e-2, 1e-5, 1e-8])("follows a tolerance of %d on the grid", (tolerance) => {
    const result = price(problem, { method: "pde", tolerance, strict: true });
    expectWithin(result.price, price(problem).price, result.error);
  });

  it("gives progress that rises to 1, and stops on a signal", () => {
    const seen: number[] = [];
    price(problem, { method: "pde", onProgress: (fraction) => seen.push(fraction) });
    expect(seen).toEqual([...seen].sort((a, b) => a - b));
    expect([new Set(seen).size > 2, seen.at(-1)]).toEqual([true, 1]);
    const control = new AbortController();
    const settings = { method: "pde", signal: control.signal, onProgress: () => control.abort() } as const;
    expectError(() => price(problem, settings), "ABORTED", /signal/);
  });
});

it.each([
  [
    { model: { ...blackScholes, volatility: -0.2 } },
    {},
    "INVALID_ARGUMENT",
    /model.volatility must be 0 or greater; got -0.2/,
  ],
  [{ model: { ...heston, rho: 1.01 } }, {}, "INVALID_ARGUMENT", /model.rho must be between -1 and 1/],
  [{ model: { ...heston, v0: Number.NaN } }, {}, "NOT_FINITE", /model.v0/],
  [{ model: { ...merton, jumpRat: 1 } }, {}, "UNKNOWN_SETTING", /Did you mean "jumpRate"/],
  [{ model: { ...merton, jumpRate: 1e12 } }, {}, "LIMIT_EXCEEDED", /model.jumpRate × option.expiry/],
  [{ model: { name: "sabr" } }, {}, "INVALID_ARGUMENT", /model.name/],
  [
    { option: { ...call, strike: [90, 0] } },
    {},
    "INVALID_ARGUMENT",
    /option.strike\[1\] must be greater than 0/,
  ],
  [{ option: { ...call, expiry: -1 } }, {}, "INVALID_ARGUMENT", /option.expiry/],
  [
    { option: { ...call, barrier: { type: "down", level: 80 } } },
    {},
    "INVALID_ARGUMENT",
    /option.barrier.type/,
  ],
  [{ option: { payoff: () => Number.NaN, expiry: 1 } }, {}, "NOT_FINITE", /option.payoff .* at S =/],
  [{ option: undefined }, {}, "INVALID_ARGUMENT", /option must be an object/],
  [{ market: { spot: 0, rate: 0 } }, {}, "INVALID_ARGUMENT", /market.spot/],
  [{}, { tolerence: 1 }, "UNKNOWN_SETTING", /Did you mean "tolerance"/],
  [{}, { method: "tree" }, "INVALID_ARGUMENT", /settings.method/],
  [{}, { tolerance: 0 }, "INVALID_ARGUMENT", /settings.tolerance/],
  [{}, { surface: { variances: [0.1] } }, "UNKNOWN_SETTING", /settings.surface/],
  [{ option: { ...call, strike: [90] } }, { surface: true }, "INVALID_ARGUMENT", /many strikes/],
])("refuses bad input %#", (change, settings, code, message) => {
  expectError(() => price({ option: call, model: blackScholes, market, ...change }, settings), code, message);
});

describe("impliedVolatility", () => {
  it("inverts a whole smile", () => {
    const option = { type: "put", strike: [50, 80, 100, 130], expiry: [0.5, 2] } as const;
    const { prices } = price({ option, model: blackScholes, market });
    const { volatilities } = impliedVolatility({ option, market }, prices, { strict: true });
    expect(maxDifference(volatilities, new Array(8).fill(0.25))).toBeLessThan(1e-13);
  });

  it("keeps its digits far out of the money, and at a tiny volatility", () => {
    const option = { ...call, strike: 3e5 };
    const value = price({ option, model: blackScholes, market }).price;
    expect(value).toBeLessThan(1e-200);
    expectRelative(impliedVolatility({ option, market }, value).volatility, 0.25, 1e-12);
    const flat = { spot: 100, rate: 0 };
    expectRelative(
      impliedVolatility({ option: call, market: flat }, 1e-10).volatility,
      1e-12 * Math.sqrt(2 * Math.PI),
      1e-12,
    );
  });

  it("warns when rounding has swallowed the time value", () => {
    const option = { ...call, strike: 10 };
    const result = impliedVolatility(
      { option, market },
      price({ option, model: blackScholes, market }).price,
    );
    expect(result.converged).toBe(false);
    expectWithin(result.volatility, 0.25, result.error);
  });

  it("refuses a price that no volatility gives", () => {
    for (const value of [1, 100]) {
      expectError(
        () => impliedVolatility({ option: call, market }, value),
        "INVALID_ARGUMENT",
        /price must be at least 1.96/,
      );
    }
    expectError(
      () => impliedVolatility({ option: { ...call, expiry: 0 }, market }, 1),
      "INVALID_ARGUMENT",
      /option.expiry/,
    );
    expectError(
      () => impliedVolatility({ option: { ...call, strike: [1, 2] }, market }, [1]),
      "SIZE_MISMATCH",
      /length 2/,
    );
  });
});
