/** Thrown inside the method when a batch would pass a budget. It never reaches the user. */
export class BudgetSpent {
  constructor(readonly budget: Budget) {}
}

/** Counts evaluations of F, and stops the work before it would pass a limit. */
export class Budget {
  used = 0;
  private limit = Infinity;

  /** What is spent here is spent from `parent` too. */
  constructor(private readonly parent?: Budget) {}

  spend(count: number): void {
    if (this.used + count > this.limit) throw new BudgetSpent(this);
    this.parent?.spend(count);
    this.used += count;
  }

  /** Runs `job` with at most `allowance` more evaluations to spend. */
  capped<T>(allowance: number, job: () => T): T {
    const outer = this.limit;
    this.limit = Math.min(outer, this.used + allowance);
    try {
      return job();
    } finally {
      this.limit = outer;
    }
  }

  /** Runs `job`, or as much of it as this budget allows. Returns undefined if that was not all. */
  attempt<T>(job: () => T): T | undefined {
    try {
      return job();
    } catch (thrown) {
      if (thrown instanceof BudgetSpent && thrown.budget === this) return undefined;
      throw thrown;
    }
  }
}
