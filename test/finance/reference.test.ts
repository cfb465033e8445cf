// corpus.json names the source of each value; hard-cases.json comes from test/generators/pricing.py.
import { price } from "bromwich/finance";
import { describe, expect, it } from "vitest";
import { expectWithin } from "../support/numbers.js";
import { GREEKS, heston, merton } from "./cases.js";
import corpus from "./corpus.json";
import hardCases from "./hard-cases.json";

describe.each(["auto", "pde"] as const)('"%s"', (method) => {
  it.each(corpus)("meets its default tolerance on $name", ({ problem, price: exact, uncertainty }) => {
    const result = price(problem, { method, strict: true });
    const share = result.method === "pde" ? 1e-5 : 1e-10;
    expect(result.method === "pde").toBe(method === "pde" || uncertainty > 1e-9);
    expect(result.error).toBeLessThanOrEqual(share * problem.market.spot);
    expectWithin(result.price, exact, result.error + uncertainty);
  });

  it.each(hardCases)("values $problem.model.name with $name", ({ problem, expected: [exact, ...greeks] }) => {
    const result = price(problem, { method, strict: true });
    expect(result.error).toBeLessThanOrEqual(method === "pde" ? 1e-3 : 1e-8);
    expectWithin(result.price, exact, result.error + 1e-14 * exact + 1e-12);
    const share = method === "pde" ? 5e-3 : 1e-9;
    greeks.forEach((greek, k) => {
      expectWithin(result[GREEKS[k]], greek, share * (Math.abs(greek) + 1e-3));
    });
  });
});

it.each([heston, { ...heston, sigma: 0 }, { ...heston, v0: 0.01, kappa: 0, sigma: 1, rho: 1 }])(
  "gives Heston Greeks that are the derivatives of the price (sigma $sigma)",
  (model) => {
    const at = (spot: number, expiry: number, root: number) =>
      price({
        option: { type: "put", strike: 105, expiry },
        model: { ...model, v0: root ** 2 },
        market: { spot, rate: 0.04, dividend: 0.02 },
      });
    const [root, h] = [Math.sqrt(model.v0), 1e-5];
    const { delta, gamma, theta, vega } = at(100, 0.7, root);
    expectWithin(delta, (at(100 + h, 0.7, root).price - at(100 - h, 0.7, root).price) / (2 * h), 1e-7);
    expectWithin(gamma, (at(100 + h, 0.7, root).delta - at(100 - h, 0.7, root).delta) / (2 * h), 1e-7);
    expectWithin(theta, (at(100, 0.7 - h, root).price - at(100, 0.7 + h, root).price) / (2 * h), 1e-6);
    expectWithin(vega, (at(100, 0.7, root + h).price - at(100, 0.7, root - h).price) / (2 * h), 1e-6);
  },
);

it("counts the jumps across a barrier", () => {
  // The knock-in put of Lee and Sheen (2011), example 5.2; the values are from a separate spectral solve.
  const option = { type: "put", strike: 100, expiry: 1, barrier: { type: "down-in", level: 80 } } as const;
  for (const [spot, exact] of [
    [90, 17.546248],
    [100, 12.688318],
    [120, 6.466282],
  ]) {
    const result = price(
      { option, model: merton, market: { spot, rate: 0.03 } },
      { tolerance: 1e-5, strict: true },
    );
    expectWithin(result.price, exact, result.error + 1e-6);
  }
});

it.each([
  { ...heston, rho: 0 },
  { ...heston, v0: 0.02, kappa: 0.5, sigma: 1, rho: 0 },
])("agrees with put-call symmetry on Heston barriers (sigma $sigma)", (model) => {
  // With rho = 0 and no carry, an option that knocks in out of the money is K/B mirrored options of strike B²/K.
  const market = { spot: 100, rate: 0.02, dividend: 0.02 };
  for (const [type, mirror, barrier] of [
    ["call", "put", { type: "down-in", level: 90 }],
    ["put", "call", { type: "up-in", level: 108 }],
  ] as const) {
    const result = price(
      { option: { type, strike: 100, expiry: 2, barrier }, model, market },
      { strict: true },
    );
    const mirrored = price({
      option: { type: mirror, strike: barrier.level ** 2 / 100, expiry: 2 },
      model,
      market,
    });
    expectWithin(result.price, (100 / barrier.level) * mirrored.price, result.error);
  }
});

it("agrees with the same barrier option seen from the share as numeraire", () => {
  // A call on S is a put on 1/S. The call is solved over its envelope, the put as it stands.
  const growth = 0.35 ** 2 / 2;
  for (const [model, dual] of [
    [merton, { ...merton, jumpRate: 0.5 * Math.exp(growth), jumpMean: -2 * growth }],
    [heston, { ...heston, kappa: 1.77, theta: 0.06 / 1.77, rho: 0.9 }],
  ]) {
    const direct = price({
      option: { type: "call", strike: 90, expiry: 3, barrier: { type: "down-out", level: 75 } },
      model,
      market: { spot: 100, rate: 0.05, dividend: -0.01 },
    });
    const inverted = price({
      option: { type: "put", strike: 100, expiry: 3, barrier: { type: "up-out", level: 120 } },
      model: dual,
      market: { spot: 90, rate: -0.01, dividend: 0.05 },
    });
    expectWithin(direct.price, inverted.price, Math.min(2e-3, direct.error + inverted.error));
  }
});

it("agrees with QuantLib on a Heston barrier that cuts the payoff", () => {
  // FdHestonBarrierEngine 1.29 at 1600 × 400 × 200, which is 2.6e-3 below its value at 1600 × 400 × 100.
  const option = { type: "call", strike: 100, expiry: 1, barrier: { type: "up-out", level: 125 } } as const;
  const result = price(
    { option, model: heston, market: { spot: 100, rate: 0.03, dividend: 0.01 } },
    { strict: true },
  );
  expectWithin(result.price, 4.674225, 2.6e-3);
});
