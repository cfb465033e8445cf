const MOST_PLANS = 64;

/**
 * The plans of the lengths used most recently. A plan is a few numbers and a `Resident`, so this bounds
 * the JavaScript side and the cache of residents bounds the tables.
 */
export class PlanCache<Plan> {
  private readonly entries = new Map<number, { readonly plan: Plan; lastUse: number }>();
  private clock = 0;

  constructor(private readonly build: (length: number) => Plan) {}

  get(length: number): Plan {
    let entry = this.entries.get(length);
    if (entry === undefined) {
      entry = { plan: this.build(length), lastUse: 0 };
      if (this.entries.size >= MOST_PLANS) this.dropOldest();
      this.entries.set(length, entry);
    }
    entry.lastUse = ++this.clock;
    return entry.plan;
  }

  private dropOldest(): void {
    const [length] = [...this.entries].reduce((a, b) => (b[1].lastUse < a[1].lastUse ? b : a));
    this.entries.delete(length);
  }
}
