import type { Barrier, Model } from "bromwich/finance";

export const blackScholes = { name: "black-scholes", volatility: 0.25 } as const;
export const merton = {
  name: "merton",
  volatility: 0.3,
  jumpRate: 0.5,
  jumpMean: 0,
  jumpVolatility: 0.35,
} as const;
export const heston = { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 } as const;
export const models: Model[] = [blackScholes, merton, heston];

export const market = { spot: 100, rate: 0.03, dividend: 0.01 };
export const call = { type: "call", strike: 100, expiry: 1 } as const;
export const put = { ...call, type: "put" } as const;

export const barrierTypes: Barrier["type"][] = ["down-out", "down-in", "up-out", "up-in"];
export const GREEKS = ["delta", "gamma", "theta", "vega"] as const;
