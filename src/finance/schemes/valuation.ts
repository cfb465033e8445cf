/** From a problem to the contracts that a scheme solves, and from their solutions back to quotes. */
import { cached } from "../../core/cache.js";
import { SingularMatrixError } from "../../core/errors.js";
import { type Progress, stageOf } from "../../core/progress.js";
import { combine, inGroups, type Point, type Problem, type Quote } from "../problem.js";
import { type Contract, reachOf } from "./contract.js";
import type { Plan, Solved } from "./scheme.js";

/** The relative change of the volatility that gives a barrier option's vega. */
const BUMP = 0.005;

const NO_QUOTE: Quote = { price: NaN, delta: NaN, gamma: NaN, theta: NaN, vega: NaN, error: Infinity };

/** Splits the points into groups that one solve serves. Without a barrier, only spot/strike matters. */
export function bySolve(
  { points, barrier }: Problem,
  plan: Plan,
  solve: (group: Point[], start: number, end: number) => Quote[],
): Quote[] {
  const byStrike = plan.needsStrike || barrier !== undefined;
  return inGroups(
    points,
    ({ expiry, strike }) => `${expiry} ${byStrike ? strike : ""}`,
    (group, _key, start, end) => solve(group, start, end),
  );
}

/** The problem in units of the strike, as a knock-out. A barrier that no path reaches is left out. */
function contractOf(problem: Problem, tolerance: number): Contract {
  const { barrier, points } = problem;
  const unit = points.reduce((largest, { strike }) => Math.max(largest, strike), 0);
  const plain: Contract = {
    ...problem,
    barrier: undefined,
    points: points.map((point) => ({ ...point, spot: point.spot / point.strike, strike: 1 })),
    expiry: points[0].expiry,
    unit,
    allowed: tolerance / unit,
    bump: 1,
  };
  if (barrier === undefined) return plain;
  const reach = reachOf(plain, -barrier.side);
  if (points.every(({ spot }) => barrier.side * Math.log(spot / barrier.level) > reach)) return plain;
  return { ...plain, barrier: { level: barrier.level / unit, side: barrier.side, knocksIn: false } };
}

function mix(first: readonly Quote[], amount: number, second: readonly Quote[]): Quote[] {
  return first.map((quote, k) => combine(quote, amount, second[k]));
}

/** A scheme at work on one group of `bySolve`. It keeps its solves, since a fine grid is the next coarse one. */
export class Valuation {
  /** The most that one linear system has taken. */
  iterations: number | undefined;
  /** Whether GMRES has run out of iterations. */
  exhausted = false;
  private readonly contract: Contract;
  private readonly solves = new Map<string, Quote[]>();

  constructor(
    private readonly problem: Problem,
    private readonly plan: Plan,
    tolerance: number,
  ) {
    this.contract = contractOf(problem, tolerance);
  }

  /** The quotes in the user's units. Their vegas are right in the Heston model only. */
  quotes(fineness: number, progress: Progress, bump: number = 1): Quote[] {
    const contract = { ...this.contract, bump };
    const knocksIn = this.problem.barrier?.knocksIn;
    let quotes = this.extrapolated(contract, fineness, stageOf(progress, 0, knocksIn ? 0.5 : 1));
    if (knocksIn) {
      const plain = { ...contract, barrier: undefined };
      quotes = mix(this.extrapolated(plain, fineness, stageOf(progress, 0.5, 1)), -1, quotes);
    }
    return quotes.map(({ price, delta, gamma, theta, vega }, k) => {
      const { strike } = this.problem.points[k];
      const scaled = { price: price * strike, theta: theta * strike, vega: vega * strike };
      return { ...scaled, delta, gamma: gamma / strike, error: Infinity };
    });
  }

  /** Adds the vegas of a one-factor model: σ·T·S²·Γ without a barrier, and a central difference with one. */
  withVegas(quotes: Quote[], fineness: number, progress: Progress): Quote[] {
    const { model, points, barrier } = this.problem;
    if (model.name === "heston") return quotes;
    if (barrier === undefined || model.volatility === 0) {
      return quotes.map((quote, k) => {
        const { spot, expiry } = points[k];
        return { ...quote, vega: model.volatility * expiry * spot * (spot * quote.gamma) };
      });
    }
    const above = this.quotes(fineness, stageOf(progress, 0, 0.5), 1 + BUMP);
    const below = this.quotes(fineness, stageOf(progress, 0.5, 1), 1 - BUMP);
    const step = 2 * BUMP * model.volatility;
    return quotes.map((quote, k) => ({ ...quote, vega: (above[k].price - below[k].price) / step }));
  }

  private extrapolated(contract: Contract, fineness: number, progress: Progress): Quote[] {
    if (!this.plan.extrapolates) return this.solved(contract, fineness, progress);
    const coarse = this.solved(contract, fineness, stageOf(progress, 0, 0.2));
    const fine = this.solved(contract, 2 * fineness, stageOf(progress, 0.2, 1));
    return mix(fine, 1 / 3, mix(fine, -1, coarse));
  }

  private solved(contract: Contract, fineness: number, progress: Progress): Quote[] {
    const key = `${fineness} ${contract.bump} ${contract.barrier?.level}`;
    return cached(this.solves, key, () => {
      const { quotes, iterations, exhausted = false } = attempt(this.plan, contract, fineness, progress);
      this.exhausted ||= exhausted;
      if (iterations !== undefined) this.iterations = Math.max(iterations, this.iterations ?? 0);
      return quotes;
    });
  }
}

function attempt(plan: Plan, contract: Contract, fineness: number, progress: Progress): Solved {
  try {
    return plan.solve(contract, fineness, progress);
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    return { quotes: contract.points.map(() => NO_QUOTE) };
  }
}
