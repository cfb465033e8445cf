import { impliedVolatility, price } from "bromwich/finance";
import { expect, it } from "vitest";

const market = { spot: 100, rate: 0.03 };
const blackScholes = { name: "black-scholes", volatility: 0.3 } as const;

it.each([
  { type: "call", strike: 95, barrier: { type: "down-out", level: 99.999 } },
  { type: "put", strike: 190, barrier: { type: "down-out", level: 99.9 } },
  { type: "put", strike: 101, barrier: { type: "up-out", level: 100.01 } },
] as const)("has the closed form's gamma a hair from a barrier at $barrier.level", (contract) => {
  const problem = { option: { ...contract, expiry: 0.02 }, model: blackScholes, market };
  expect(price(problem, { method: "pde" }).gamma).toBeCloseTo(price(problem).gamma, 4);
});

it("does not difference across a kink or a jump of a payoff at expiry", () => {
  const at = (payoff: (spot: number) => number): { delta: number; gamma: number } =>
    price({ option: { payoff, expiry: 0 }, model: blackScholes, market });
  for (const [payoff, delta, gamma] of [
    [(spot: number): number => Number(spot > 100.001), 0, 0],
    [(spot: number): number => Number(spot >= 100), 0, 0],
    [(spot: number): number => Math.max(spot - 99.999, 0), 1, 0],
    [(spot: number): number => Math.max(spot - 100, 0), 0.5, 0],
    [(spot: number): number => (spot / 100) ** 5, 0.05, 0.002],
  ] as const) {
    expect(at(payoff).delta).toBeCloseTo(delta, 8);
    expect(at(payoff).gamma).toBeCloseTo(gamma, 8);
  }
});

it("follows a ridge for 24 years with the Feller condition violated", () => {
  const problem = {
    option: { type: "put", strike: 70.9, expiry: 24.1 },
    model: { name: "heston", v0: 0.626, kappa: 0.21, theta: 0.759, sigma: 0.883, rho: -0.924 },
    market: { spot: 100, rate: 0.00388, dividend: 0.0711 },
  } as const;
  const result = price(problem, { method: "pde", strict: true });
  expect(Math.abs(result.price - price(problem).price)).toBeLessThan(result.error);
});

it("values a barrier that a ridge crosses as it does with the share as numeraire", () => {
  const model = { name: "heston", v0: 0.023, kappa: 0.6, theta: 0.04, sigma: 0.67, rho: -0.95 } as const;
  const kappa = model.kappa - model.rho * model.sigma;
  const settings = { tolerance: 4e-3, strict: true };
  const put = price(
    {
      option: { type: "put", strike: 120, expiry: 1, barrier: { type: "down-out", level: 75 } },
      model,
      market,
    },
    settings,
  );
  const call = price(
    {
      option: { type: "call", strike: 100, expiry: 1, barrier: { type: "up-out", level: 160 } },
      model: { ...model, kappa, theta: (model.kappa * model.theta) / kappa, rho: -model.rho },
      market: { spot: 120, rate: 0, dividend: market.rate },
    },
    settings,
  );
  expect(Math.abs(put.price - call.price)).toBeLessThan(put.error + call.error);
});

it("counts underflow in the error of an implied volatility", () => {
  const problem = {
    option: { type: "put", strike: 100, expiry: 3.4 },
    market: { spot: 100, rate: 0.046 },
  } as const;
  const value = price({ ...problem, model: { name: "black-scholes", volatility: 0.00221 } }).price;
  const result = impliedVolatility(problem, value);
  expect(Math.abs(result.volatility - 0.00221)).toBeLessThan(result.error);
});

it("stops refining at maxNodes, with an error that still covers the closed form", () => {
  const barrier = { type: "up-out", level: 130 } as const;
  const problem = {
    option: { type: "call", strike: 100, expiry: 1, barrier },
    model: blackScholes,
    market,
  } as const;
  const capped = price(problem, { method: "pde", tolerance: 1e-9, maxNodes: 150 });
  expect(capped.converged).toBe(false);
  expect(capped.warnings[0]).toContain("raise settings.maxNodes");
  expect(Math.abs(capped.price - price(problem).price)).toBeLessThan(capped.error);
  expect(capped.error).toBeLessThan(0.01);
  expect(price(problem, { method: "pde", maxNodes: 1 })).toMatchObject({
    price: Number.NaN,
    converged: false,
  });
  expect(() => price(problem, { maxNodes: 0 })).toThrow(/settings\.maxNodes/);
});
