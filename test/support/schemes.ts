/** The problems of the papers on pricing schemes, and ways to measure a scheme on its own nodes. */
import { type Model, type PriceSettings, type PricingProblem, price } from "bromwich/finance";
import type { EvolveProblem } from "bromwich/pde";
import type { Contract } from "../../src/finance/schemes/contract.js";
import { gridTask } from "../../src/finance/schemes/spot/plan.js";
import type { SpotGridSettings } from "../../src/finance/schemes/types.js";
import { storedMatrix } from "../../src/linalg/stored.js";

export function merton(
  volatility: number,
  jumpRate: number,
  jumpMean: number,
  jumpVolatility: number,
): Model {
  return { name: "merton", volatility, jumpRate, jumpMean, jumpVolatility };
}

export function atTheMoney(type: "call" | "put", strike: number, expiry: number, model: Model, rate: number) {
  return { option: { type, strike, expiry }, model, market: { spot: strike, rate } };
}

/** The ends of `intervals` equal intervals. */
export function evenly(low: number, high: number, intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, k) => low + ((high - low) * k) / intervals);
}

/** The result with its surface at these values of log(spot/strike). The option is at the money. */
export function onNodes(problem: PricingProblem, settings: PriceSettings, nodes: number[]) {
  const spots = nodes.map((x) => problem.market.spot * Math.exp(x * (1 - 1e-15)));
  const result = price(problem, { ...settings, surface: { spots } });
  return { ...result, surface: result.surface as NonNullable<typeof result.surface> };
}

export const HESTON = { name: "heston", v0: 0.04, kappa: 1.5, theta: 0.04, sigma: 0.3, rho: -0.9 } as const;
export const HESTON_CALL = atTheMoney("call", 100, 1, HESTON, 0.025);
/** The papers' grid, but for its size. */
export const HESTON_GRID = { maxSpot: 800, maxVariance: 5, concentration: 0.2, smoothing: false } as const;

/** The Heston call on the papers' grid, as a system for `evolve` in the price's units. */
export function hestonSystem(settings: SpotGridSettings, barrier?: number) {
  const contract: Contract = {
    payoff: "call",
    barrier: barrier === undefined ? undefined : { level: barrier / 100, side: 1, knocksIn: false },
    model: HESTON,
    rate: 0.025,
    dividend: 0,
    scale: 1,
    points: [{ spot: 1, strike: 1, expiry: 1, variance: 0.04 }],
    expiry: 1,
    unit: 100,
    allowed: 1e-5,
    bump: 1,
  };
  const task = gridTask(contract, { ...HESTON_GRID, intervals: 50, ...settings }, 1);
  const scaled = (values: Float64Array) => values.map((value) => 100 * value);
  const forcing = [
    { vector: scaled(task.forcing.stock), rate: 0 },
    { vector: scaled(task.forcing.bond), rate: -0.025 },
  ];
  const problem: EvolveProblem = {
    matrix: storedMatrix(task.matrix),
    initial: scaled(task.initial),
    forcing,
  };
  const { spots, variances, height } = task.grid;
  const inside = {
    spots: scaled(spots.subarray(1)).filter((spot) => spot > 50 && spot < 150),
    variances: variances.filter((variance) => variance > 0 && variance < 1),
  };
  /** The entries in the region of interest: spots from 50 to 150 and variances from 0 to 1. */
  const region = (values: Float64Array) =>
    values.filter((_, k) => {
      const [spot, variance] = [spots[1 + Math.floor(k / height)], variances[k % height]];
      return spot > 0.5 && spot < 1.5 && variance > 0 && variance < 1;
    });
  const at = (values: Float64Array, i: number, j: number) => values[(i - 1) * height + j];
  return { problem, task, inside, region, at };
}
