import { price } from "bromwich/finance";
import { runPeer, timeOf } from "../support/measure.js";
import { formatError, formatSpeedUp, formatTime } from "../support/tables.js";

const model = { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 };
const market = { spot: 100, rate: 0.025, dividend: 0 };
const call = { type: "call", strike: 100, expiry: 1 };
const strikes = Array.from({ length: 100 }, (_, k) => 50 + k);

function errorOf(prices, exact) {
  return prices && exact && Math.max(...exact.map((value, k) => Math.abs(prices[k] - value)));
}

function comparison(title, strike, settings, peer, exact) {
  const job = () => price({ option: { ...call, strike }, model, market }, settings);
  const seconds = timeOf(job, { milliseconds: 1000 });
  return [
    title,
    formatTime(seconds),
    formatError(errorOf(job().prices, exact)),
    formatTime(peer?.seconds),
    formatError(errorOf(peer?.prices, exact)),
    formatSpeedUp(peer?.seconds, seconds),
  ];
}

function routes() {
  const merton = { name: "merton", volatility: 0.25, jumpRate: 0.5, jumpMean: -0.2, jumpVolatility: 0.3 };
  const barrier = { type: "down-out", level: 80 };
  return [{ name: "black-scholes", volatility: 0.2 }, merton, model].map((dynamics) => [
    dynamics.name,
    ...[call, { ...call, barrier }].flatMap((option) =>
      ["auto", "pde"].map((method) =>
        formatTime(timeOf(() => price({ option, model: dynamics, market }, { method, strict: true }))),
      ),
    ),
  ]);
}

export default function measure() {
  const peer = runPeer("pricing.py", "QuantLib", { model, market, ...call, strikes });
  const grid = { method: "pde", tolerance: 3e-4, strict: true };
  const smile = { tolerance: 1e-8, strict: true };
  return [
    {
      id: "pricing-heston",
      title: "Heston calls beside QuantLib",
      columns: ["task", "bromwich", "error", "QuantLib", "error", "speed-up"],
      rows: [
        comparison('one call by `"pde"`', [call.strike], grid, peer?.grid, peer?.exactCall),
        comparison('100 strikes by `"auto"`', strikes, smile, peer?.smile, peer?.exactSmile),
      ],
    },
    {
      id: "pricing-routes",
      title: "One option with its Greeks, at the default tolerance",
      columns: ["model", 'call, `"auto"`', 'call, `"pde"`', 'down-out, `"auto"`', 'down-out, `"pde"`'],
      rows: routes(),
    },
  ];
}
