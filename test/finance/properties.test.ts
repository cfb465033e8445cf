import { impliedVolatility, type Model, price } from "bromwich/finance";
import fc from "fast-check";
import { expect, it } from "vitest";
import { expectWithin } from "../support/numbers.js";

const share = fc.integer({ min: 0, max: 1000 }).map((k) => k / 1000);
const linear = (low: number, high: number) => share.map((t) => low + (high - low) * t);
const geometric = (low: number, high: number) => share.map((t) => low * (high / low) ** t);
const orZero = (values: fc.Arbitrary<number>) =>
  fc.oneof({ arbitrary: fc.constant(0), weight: 1 }, { arbitrary: values, weight: 7 });

const blackScholes = fc.record({
  name: fc.constant("black-scholes"),
  volatility: orZero(geometric(0.003, 1.5)),
});
const merton = fc.record({
  name: fc.constant("merton"),
  volatility: geometric(0.05, 0.6),
  jumpRate: orZero(geometric(0.05, 100)),
  jumpMean: linear(-0.2, 0.1),
  jumpVolatility: orZero(geometric(0.005, 0.3)),
});
const heston = (rho: number, sigma: number) =>
  fc.record({
    name: fc.constant("heston"),
    v0: orZero(geometric(0.005, 0.5)),
    kappa: orZero(geometric(0.2, 10)),
    theta: geometric(0.01, 0.3),
    sigma: orZero(geometric(0.01, sigma)),
    rho: linear(-rho, rho),
  });
const anyModel = fc.oneof(blackScholes, merton, heston(1, 3)) as fc.Arbitrary<Model>;
const gridModel = fc.oneof(blackScholes, merton, heston(0.9, 0.8)) as fc.Arbitrary<Model>;
const markets = fc.record({
  spot: geometric(0.01, 1e4),
  rate: linear(-0.03, 0.15),
  dividend: orZero(linear(0, 0.08)),
});
const types = fc.constantFrom("call", "put");

it("keeps put-call parity, the bounds of no arbitrage, and convexity in the strike", () => {
  fc.assert(
    fc.property(
      anyModel,
      markets,
      geometric(1e-4, 30),
      geometric(0.05, 20),
      (model, market, expiry, ratio) => {
        const strike = [0.99, 1, 1.01].map((factor) => factor * ratio * market.spot);
        const [calls, puts] = (["call", "put"] as const).map((type) =>
          price({ option: { type, strike, expiry }, model, market }, { strict: true }),
        );
        const [stock, cash] = [
          market.spot * Math.exp(-market.dividend * expiry),
          strike[1] * Math.exp(-market.rate * expiry),
        ];
        const slack = 1e-10 * market.spot;
        expectWithin(calls.prices[1] - puts.prices[1], stock - cash, 2 * slack);
        expect(calls.prices[1]).toBeGreaterThanOrEqual(Math.max(0, stock - cash));
        expect(calls.prices[1]).toBeLessThanOrEqual(stock);
        expect(puts.prices[1]).toBeLessThanOrEqual(cash);
        expect(calls.prices[0] - 2 * calls.prices[1] + calls.prices[2]).toBeGreaterThanOrEqual(-4 * slack);
        expect(Math.min(...calls.gammas, ...puts.gammas)).toBeGreaterThanOrEqual(0);
        expectWithin(calls.gammas[1], puts.gammas[1], 1e-9 * (calls.gammas[1] + 1 / market.spot));
      },
    ),
    { numRuns: 300 },
  );
});

it('has "pde" within its own error of "auto"', () => {
  fc.assert(
    fc.property(
      gridModel,
      markets,
      types,
      geometric(1e-3, 10),
      geometric(0.7, 1.5),
      (model, market, type, expiry, ratio) => {
        const problem = { option: { type, strike: ratio * market.spot, expiry }, model, market };
        const [grid, exact] = [price(problem, { method: "pde", strict: true }), price(problem)];
        expectWithin(grid.price, exact.price, grid.error + exact.error);
        expect(grid.gamma).toBeGreaterThanOrEqual(0);
      },
    ),
    { numRuns: 40 },
  );
});

const barriers = fc.record({ down: fc.boolean(), distance: geometric(0.002, 0.5) });

function knock({ down, distance }: { down: boolean; distance: number }, spot: number, end: "in" | "out") {
  return {
    type: `${down ? "down" : "up"}-${end}` as const,
    level: spot * Math.exp(down ? -distance : distance),
  };
}

it('has "pde" within its own error of the closed form for barriers', () => {
  fc.assert(
    fc.property(
      blackScholes,
      markets,
      types,
      geometric(1e-3, 10),
      geometric(0.7, 1.5),
      barriers,
      (model, market, type, expiry, ratio, level) => {
        const option = {
          type,
          strike: ratio * market.spot,
          expiry,
          barrier: knock(level, market.spot, "out"),
        };
        const [grid, exact] = [
          price({ option, model, market }, { method: "pde", strict: true }),
          price({ option, model, market }),
        ];
        expectWithin(grid.price, exact.price, grid.error + exact.error);
      },
    ),
    { numRuns: 40 },
  );
});

it("makes the vanilla of a knock-in and a knock-out", () => {
  fc.assert(
    fc.property(
      gridModel,
      markets,
      types,
      geometric(0.05, 2),
      barriers,
      (model, market, type, expiry, level) => {
        const option = { type, strike: market.spot, expiry };
        const vanilla = price({ option, model, market });
        const [into, out] = (["in", "out"] as const).map((end) =>
          price(
            { option: { ...option, barrier: knock(level, market.spot, end) }, model, market },
            { method: end === "in" ? "pde" : "auto", tolerance: 1e-4 * market.spot, strict: true },
          ),
        );
        expectWithin(into.price + out.price, vanilla.price, into.error + out.error + vanilla.error);
        expect(Math.min(into.price, out.price)).toBeGreaterThanOrEqual(0);
      },
    ),
    { numRuns: 15 },
  );
});

it("recovers the volatility from a price, to within the error that it reports", () => {
  fc.assert(
    fc.property(
      geometric(1e-3, 2),
      markets,
      types,
      geometric(1e-4, 30),
      linear(-8, 8),
      (volatility, market, type, expiry, deviations) => {
        const drift = (market.rate - market.dividend) * expiry;
        const option = {
          type,
          strike: market.spot * Math.exp(drift + deviations * volatility * Math.sqrt(expiry)),
          expiry,
        };
        const value = price({ option, model: { name: "black-scholes", volatility }, market }).price;
        fc.pre(value < price({ option, model: { name: "black-scholes", volatility: 1e3 }, market }).price);
        const implied = impliedVolatility({ option, market }, value);
        expectWithin(implied.volatility, volatility, implied.error + 1e-8 * volatility);
      },
    ),
    { numRuns: 300 },
  );
});
