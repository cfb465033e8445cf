/** The public shapes of `bromwich/finance`. Times are in years; rates are continuously compounded, per year. */
import type { ProgressSettings } from "../core/progress.js";
import type { Report, StrictSetting } from "../core/result.js";
import type { SchemeSettings } from "./schemes/types.js";

/** A level that is watched continuously until expiry. There is no rebate. */
export interface Barrier {
  /** Where the level lies, and whether touching it ends the option ("out") or starts it ("in"). */
  type: "down-out" | "down-in" | "up-out" | "up-in";
  /** The spot at which the barrier is touched. */
  level: number;
}

/** A European call or put. */
export interface VanillaOption<Value = number> {
  /** A call pays max(S − strike, 0) and a put max(strike − S, 0). */
  type: "call" | "put";
  /** Greater than 0. */
  strike: Value;
  /** The time left, 0 or greater. */
  expiry: Value;
  /** Makes it a knock-out or knock-in option. */
  barrier?: Barrier;
}

/** A European option with a payoff of your own, which may have kinks and jumps. */
export interface CustomOption<Value = number> {
  /** What is paid if the spot ends at S: a function, a formula in `S`, or a number. */
  payoff: ((spot: number) => number) | string | number;
  /** Spots at which the payoff has a kink or a jump. Needed only for features too narrow to find by sampling. */
  breakpoints?: ArrayLike<number>;
  /** The time left, 0 or greater. */
  expiry: Value;
  /** Makes it a knock-out or knock-in option. */
  barrier?: Barrier;
}

/** dS/S = (rate − dividend)·dt + volatility·dW. */
export interface BlackScholesModel {
  /** Selects the model. */
  name: "black-scholes";
  /** Per √year: 0.2 is 20%. */
  volatility: number;
}

/** Black-Scholes with jumps, which arrive as a Poisson process and add a normal amount to log S. */
export interface MertonModel {
  /** Selects the model. */
  name: "merton";
  /** Of the diffusion between jumps, per √year. */
  volatility: number;
  /** The expected number of jumps in a year. */
  jumpRate: number;
  /** The mean of a jump in log S. */
  jumpMean: number;
  /** The standard deviation of a jump in log S. */
  jumpVolatility: number;
}

/** dS/S = (rate − dividend)·dt + √v·dW and dv = kappa·(theta − v)·dt + sigma·√v·dZ, with dW·dZ = rho·dt. */
export interface HestonModel {
  /** Selects the model. */
  name: "heston";
  /** The variance now. */
  v0: number;
  /** The rate at which the variance reverts. */
  kappa: number;
  /** The variance to which it reverts. */
  theta: number;
  /** The volatility of the variance. */
  sigma: number;
  /** The correlation of spot and variance, from −1 to 1. */
  rho: number;
}

/** How the spot moves under the pricing measure. */
export type Model = BlackScholesModel | MertonModel | HestonModel;

/** The state of the market. Either rate may be negative. */
export interface Market {
  /** The price of the underlying now, greater than 0. */
  spot: number;
  /** The interest rate. */
  rate: number;
  /** The dividend yield, or the foreign rate of a currency. Default 0. */
  dividend?: number;
}

/** What `price` values. With `Value` an array type, it has many strikes or expiries. */
export interface PricingProblem<Value = number> {
  /** The contract. */
  option: VanillaOption<Value> | CustomOption<Value>;
  /** The dynamics of the spot. */
  model: Model;
  /** The spot and the rates. */
  market: Market;
}

/** Where the surface is wanted. An axis that is left out spans the region of interest. */
export interface SurfaceAxes {
  /** Spots, each greater than 0. */
  spots?: ArrayLike<number>;
  /** Values of `v0`, for the Heston model only. */
  variances?: ArrayLike<number>;
}

/** What every method of `price` takes. */
export interface SharedPriceSettings extends StrictSetting, ProgressSettings {
  /** The absolute error allowed, in the price's units. Default 1e-10 of the spot, or 1e-5 of it on a grid. */
  tolerance?: number;
  /** Also return the solution over spot (and variance), for one strike and one expiry. Default false. */
  surface?: boolean | SurfaceAxes;
  /** The values of the names in a payoff formula. */
  params?: Readonly<Record<string, number>>;
}

/** The methods that choose everything for themselves. */
export interface AutomaticPriceSettings {
  /** "auto" (the default) takes a closed form or a transform where one exists, and "pde" elsewhere. */
  method?: "auto" | "pde";
  /** The most nodes in a grid, which bounds the memory and the time of a step. Default and most 52,000. */
  maxNodes?: number;
}

/** The settings of `price`. None is needed. */
export type PriceSettings = SharedPriceSettings & (AutomaticPriceSettings | SchemeSettings);

/** The value of an option over spot and, in the Heston model, variance. The arrays are flat, spot fastest. */
export interface PriceSurface {
  /** The first axis. */
  spots: Float64Array;
  /** The second axis; absent unless the model is Heston's. */
  variances?: Float64Array;
  /** The price at each point. */
  prices: Float64Array;
  /** ∂price/∂spot at each point. */
  deltas: Float64Array;
  /** ∂²price/∂spot² at each point. */
  gammas: Float64Array;
  /** An estimate of the largest absolute error in `prices`. */
  error: number;
}

/** The value of one option. `error` is that of `price`. */
export interface PriceResult extends Report {
  /** The present value. */
  price: number;
  /** ∂price/∂spot. */
  delta: number;
  /** ∂²price/∂spot². */
  gamma: number;
  /** The change per year as time passes: −∂price/∂expiry. */
  theta: number;
  /** ∂price/∂volatility per unit (not per point), or ∂price/∂√v0 in the Heston model. */
  vega: number;
  /** Present if `settings.surface` asks for it. */
  surface?: PriceSurface;
  /** The most iterations that one linear system took. Present if a scheme solved any by iteration. */
  iterations?: number;
}

/** The values of many options, strike fastest and expiry slowest. `error` is the largest of `errors`. */
export interface PricesResult extends Report {
  /** The present values. */
  prices: Float64Array;
  /** See `PriceResult.delta`. */
  deltas: Float64Array;
  /** See `PriceResult.gamma`. */
  gammas: Float64Array;
  /** See `PriceResult.theta`. */
  thetas: Float64Array;
  /** See `PriceResult.vega`. */
  vegas: Float64Array;
  /** An estimate of the absolute error of each price. */
  errors: Float64Array;
  /** The most iterations that one linear system took. Present if a scheme solved any by iteration. */
  iterations?: number;
}
