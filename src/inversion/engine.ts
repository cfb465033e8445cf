/** The inverse of one real transform, by any method. */
import type { Transform } from "../formula/transform.js";
import { Automatic } from "./automatic/automatic.js";
import { Budget, BudgetSpent } from "./automatic/budget.js";
import { type Estimate, failure, meets } from "./automatic/estimate.js";
import { explain } from "./automatic/trouble.js";
import { deHoog } from "./methods/de-hoog.js";
import { decades } from "./methods/fourier-series.js";
import type { Guess, Method, Solver } from "./methods/method.js";

/** f at one time. `reason`, where there is one, says more than `trouble`. */
export interface Finding extends Pick<Estimate, "value" | "error" | "scale" | "horizon" | "trouble"> {
  readonly reason?: string;
}

export interface Engine {
  /** The values of F taken so far. */
  readonly evaluations: number;
  /** f at each of the `times`, which are finite and not negative, from at most `allowance` new evaluations. */
  at(times: ArrayLike<number>, allowance: number): Finding[];
}

const NOT_FINITE =
  "the sum is NaN or infinite: F overflows or is undefined at a node. Pass a formula rather than a " +
  'callback, set abscissa, or use method "auto"';

/** Runs `job` until a budget stops it: the engine's own, or that of a callback which several engines share. */
function untilSpent<T>(job: () => T): T | undefined {
  try {
    return job();
  } catch (thrown) {
    if (thrown instanceof BudgetSpent) return undefined;
    throw thrown;
  }
}

function guessesOf(solver: Solver, times: ArrayLike<number>, budget: Budget, allowance: number): Guess[] {
  const guesses: Guess[] = [];
  untilSpent(() => budget.capped(allowance, () => solver.solve(times, guesses)));
  return guesses;
}

function estimateAt(automatic: Automatic, t: number, allowance: number): Estimate {
  return untilSpent(() => automatic.at([t], allowance)[0]) ?? failure("budget");
}

/** The automatic method. Where the budget cannot pay for it, what is left buys a value with no error estimate. */
export class AutomaticEngine implements Engine {
  private readonly automatic: Automatic;
  private readonly budget = new Budget();

  constructor(
    private readonly transform: Transform,
    tolerance: number,
  ) {
    this.automatic = new Automatic(transform, tolerance);
  }

  get evaluations(): number {
    return this.automatic.evaluations + this.budget.used;
  }

  at(times: ArrayLike<number>, allowance: number): Finding[] {
    if (allowance === Infinity) return this.automatic.at(times, allowance);
    const limit = this.evaluations + allowance;
    const findings = Array.from(times, (t) => estimateAt(this.automatic, t, limit - this.evaluations));
    const missing = [...findings.keys()].filter(
      (k) => times[k] > 0 && findings[k].trouble === "budget" && Number.isNaN(findings[k].value),
    );
    if (missing.length === 0) return findings;
    const guesses = this.guess(
      missing.map((k) => times[k]),
      limit - this.evaluations,
    );
    for (const [j, k] of missing.entries())
      findings[k] = { ...findings[k], value: guesses[j]?.value ?? Number.NaN };
    return findings;
  }

  /** De Hoog's method, with the `allowance` shared between the decades of the times. */
  private guess(times: number[], allowance: number): Guess[] {
    const { budget, transform } = this;
    const order = Math.floor((allowance / decades(times).length - 1) / 2);
    const settings = { method: "de-hoog", order: Math.min(20, Math.max(2, order)), frequency: 0 } as const;
    return guessesOf(deHoog.solver({ transform, budget }, settings, 1), times, budget, allowance);
  }
}

/** A named method. Its values are its own; checked, their errors come from the automatic method. */
export class NamedEngine<Settings> implements Engine {
  private readonly budget = new Budget();
  private readonly solver: Solver;
  private automatic: Automatic | undefined;

  constructor(
    private readonly transform: Transform,
    private readonly method: Method<Settings>,
    private readonly settings: Settings & { abscissa?: number | undefined },
    private readonly tolerance: number,
    private readonly isChecked: boolean,
  ) {
    this.solver = method.solver({ transform, budget: this.budget }, settings, tolerance);
  }

  get evaluations(): number {
    return this.budget.used + (this.automatic?.evaluations ?? 0);
  }

  at(times: ArrayLike<number>, allowance: number): Finding[] {
    const { budget, solver } = this;
    const limit = this.evaluations + allowance;
    // The automatic method gives f(0+), and takes the times whose nodes would be out of range.
    const takes = (t: number): boolean => solver.takesZero === true || (t >= 1e-300 && t <= 1e300);
    const own = Array.prototype.every.call(times, takes) ? times : Array.from(times).filter(takes);
    const guesses = guessesOf(solver, own, budget, allowance);

    const findings: Finding[] = [];
    for (let k = 0, next = 0; k < times.length; k++) {
      if (!takes(times[k])) {
        findings.push(this.reference(times[k], limit));
        continue;
      }
      const guess = guesses[next++];
      if (guess === undefined) findings.push(failure("budget"));
      else findings.push(this.isChecked ? this.check(guess, this.reference(times[k], limit)) : trust(guess));
    }
    return findings;
  }

  private reference(t: number, limit: number): Estimate {
    this.automatic ??= new Automatic(this.transform, this.tolerance);
    return estimateAt(this.automatic, t, limit - this.evaluations);
  }

  private check(guess: Guess, reference: Estimate): Finding {
    const { value } = guess;
    const { scale, horizon, trouble } = reference;
    const distance = Math.abs(value - reference.value);
    const error = distance < Infinity ? distance + reference.error : Infinity;
    const finding = { value, error, scale, horizon, trouble };
    if (meets(finding, this.tolerance)) return finding;
    if (!meets(reference, this.tolerance) && !(distance > reference.error)) {
      return { ...finding, reason: `the value could not be confirmed, as ${explain(trouble)}` };
    }
    if (!Number.isFinite(value)) return { ...finding, reason: NOT_FINITE };
    const cure = `${this.method.cure}; or use method "auto"`;
    let cause = `these settings fall short of the tolerance. Loosen it; or ${cure}`;
    if (reference.growth > 0 && this.settings.abscissa === undefined && distance > 1e-6 * scale) {
      cause = `f seems to grow. Set abscissa to the largest real part of a singularity of F; or ${cure}`;
    } else if (distance > 1e-3 * scale) {
      cause = `most likely f oscillates, jumps or peaks too fast for it. To mend that, ${cure}`;
    }
    return { ...finding, reason: `the method differs from the automatic one: ${cause}` };
  }
}

function trust({ value, error, horizon }: Guess): Finding {
  const trouble = "rounding";
  if (!Number.isFinite(value))
    return { value, error: Infinity, scale: 0, horizon, trouble, reason: NOT_FINITE };
  return { value, error: error >= 0 ? error : Infinity, scale: Math.abs(value), horizon, trouble };
}
