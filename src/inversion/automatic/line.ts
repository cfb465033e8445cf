/** Stage 3, the sum on one vertical line, with its filter widened until the truncation error is small enough. */
import { biasAt } from "./bias.js";
import type { Filter } from "./filter.js";
import type { Sampler } from "./sampler.js";
import { Series } from "./series.js";
import type { Trouble } from "./trouble.js";
import { MARGIN } from "./units.js";

export interface LineSum {
  readonly value: number;
  readonly error: number;
  /** The largest |f| at τ and a little before. */
  readonly amplitude: number;
  readonly trouble: Trouble;
}

export class Line {
  /** Series with filters of doubling width; null once the next cannot be had. */
  private readonly levels: (Series | null)[];
  private limit: Trouble = "jump";
  private bias: number | undefined;

  constructor(
    private readonly sampler: Sampler,
    readonly c: number,
    readonly filter: Filter,
  ) {
    this.levels = [new Series(sampler, c, filter)];
  }

  get first(): Series {
    return this.levels[0] as Series;
  }

  /** f at τ, refined until it is well within `tolerance` of its amplitude, or its error is below `enough`. */
  sum(tau: number, tolerance: number, enough: number): LineSum {
    let series = this.first;
    if (!Number.isFinite(series.rounding)) {
      return { value: Number.NaN, error: Infinity, amplitude: 0, trouble: this.sampler.badSample };
    }
    // In two halves, since e^{cτ} and the samples' exponent may each be out of range.
    const half = Math.exp((this.c * tau + series.exponent * Math.LN2) / 2);
    const lift = (y: number): number => (y === 0 ? 0 : y * half * half + 0);

    this.bias ??= biasAt(this.sampler, this.c);

    for (let level = 1; ; level++) {
      const { y, change, rounding } = series.at(tau);
      const amplitude = Math.max(Math.abs(y), series.amplitude(tau));
      const truncation = 5 * change;
      const measured = 3 * (Math.max(series.near, series.far) + this.biasError(amplitude, tau));
      const lifting = Number.EPSILON * Math.abs(y) * (Math.abs(this.c) + Math.abs(series.exponent));
      const noise = measured + rounding + lifting;
      const error = lift(truncation + noise) + 1e-300;

      let trouble: Trouble = measured > 100 * series.rounding ? "noise" : "rounding";
      if (truncation > Math.max(0.01 * tolerance * amplitude, noise) && !(error < enough)) {
        const wider = this.sampler.source.budget.attempt(() => this.level(level));
        if (wider) {
          series = wider;
          continue;
        }
        trouble = wider === null ? this.limit : "budget";
      }
      return { value: lift(y), error, amplitude: lift(amplitude), trouble };
    }
  }

  /** A bias acts as a shift of z by a times as much. It spoils f by that share of its size, or of its mean. */
  private biasError(amplitude: number, tau: number): number {
    if (!this.bias) return 0;
    const size = Math.exp(this.sampler.height(this.c) - this.first.exponent * Math.LN2) || 0;
    // Where G is far below its largest sample, its noise says nothing about the rest.
    const affected = Math.max(amplitude * Math.min(1, 100 * size), MARGIN * size * Math.exp(-MARGIN * tau));
    return MARGIN * this.bias * affected;
  }

  private level(level: number): Series | null {
    if (level === this.levels.length) this.levels.push(this.widen(this.levels[level - 1] as Series));
    return this.levels[level];
  }

  private widen(narrower: Series): Series | null {
    const filter = narrower.filter.doubled();
    if (!filter.isAffordable) return null;
    const series = new Series(this.sampler, this.c, filter, narrower);
    if (Number.isFinite(series.rounding)) return series;
    this.limit = this.sampler.badSample;
    return null;
  }
}
