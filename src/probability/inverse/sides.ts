import { cached } from "../../core/cache.js";
import type { Side } from "../estimate.js";
import type { Limit } from "../limit.js";
import { Cut } from "./cut.js";
import { endOf } from "./ends.js";
import type { Subject } from "./subject.js";
import { Tilts } from "./tilts.js";

/** How a law ends on each side: in a heavy tail with a cut, in a light one that can be tilted, or at a point. */
export class Sides {
  private readonly tilts = new Map<Side, Tilts | undefined>();
  private readonly cuts = new Map<Side, Cut | undefined>();
  private readonly ends = new Map<Side, Limit>();

  /** `centred` is the `subject` less `offset`. `support` holds the two ends, if the user has given them. */
  constructor(
    private readonly subject: Subject,
    private readonly centred: Subject,
    private readonly offset: number,
    private readonly support: readonly number[] | undefined,
  ) {}

  /** The end on one side, if it has been sought already. */
  knownEnd(side: Side): Limit | undefined {
    return this.ends.get(side);
  }

  /** The end of the support on one side. */
  end(side: Side): Limit {
    return cached(this.ends, side, () => {
      const given = this.support?.[(side + 1) / 2];
      if (given !== undefined) return { value: given, error: 0 };
      const tilts = this.tiltsOn(side);
      const found = tilts ? endOf(this.centred, side, tilts) : { value: side * Infinity, error: 0 };
      const value = found.value + this.offset;
      const { low } = this.subject;
      return side < 0 && low > -Infinity && !(value - found.error > low)
        ? { value: low, error: 0 }
        : { value, error: found.error };
    });
  }

  /** A point with at most `mass` beyond it, by Chernoff's bound; infinite if the law cannot be tilted that way. */
  edge(side: Side, mass: number): number {
    const tilts = this.tiltsOn(side);
    let nearest = Infinity;
    for (let k = 0, tilt = tilts?.at(0); tilt; tilt = tilts?.at(++k)) {
      const distance = (tilt.logMoment - Math.log(mass)) / Math.abs(tilt.c);
      if (distance > nearest - 0.01 * this.subject.spread) break;
      nearest = distance;
    }
    return this.offset + side * nearest;
  }

  cutOn(side: Side): Cut | undefined {
    return cached(this.cuts, side, () =>
      side < 0 && this.subject.low > -Infinity ? undefined : Cut.find(this.centred, side),
    );
  }

  /** Undefined under a heavy tail. */
  tiltsOn(side: Side): Tilts | undefined {
    return cached(this.tilts, side, () => (this.cutOn(side) ? undefined : new Tilts(this.centred, side)));
  }
}
