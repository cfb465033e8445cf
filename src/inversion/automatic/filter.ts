/** Which nodes a sum uses, and with what weights: 1 on the marks, falling off like erfc over a few widths β. */
import { kernels } from "../../wasm/kernels.js";
import { Resident } from "../../wasm/resident.js";
import { STEP } from "./units.js";

/** Frequencies where G is not smooth. */
export interface Mark {
  readonly low: number;
  readonly high: number;
}

/** The most nodes in one sum. */
const MOST_NODES = 50_000;

/** The nodes ω = n·STEP for `count` values of n from `first`, around the merged marks [low, high]. */
export interface Span extends Mark {
  readonly first: number;
  readonly count: number;
}

export class Filter {
  readonly spans: readonly Span[];
  /** The nodes in all spans. */
  readonly total: number;
  /** The weights, then their changes under a narrower filter; see `filterWeights`. */
  readonly weights: Resident;
  private wider: Filter | undefined;

  constructor(
    private readonly marks: readonly Mark[],
    readonly width: number,
  ) {
    this.spans = merge(marks, 32 * width).map(({ low, high }) => {
      // Whole groups of four, so that the nodes of a narrower filter are whole groups in this one.
      const first = 4 * Math.floor(Math.max(0, low - 15.5 * width) / STEP / 4);
      return { low, high, first, count: 4 * Math.ceil((high + 15.5 * width) / STEP / 4) - first };
    });
    this.total = this.spans.reduce((sum, span) => sum + span.count, 0);
    this.weights = new Resident(16 * this.total, (pointer) => {
      let at = pointer;
      for (const { first, count, low, high } of this.spans) {
        kernels().filterWeights(first, count, STEP, low, high, width, at, at + 8 * this.total);
        at += 8 * count;
      }
    });
  }

  get isAffordable(): boolean {
    return this.total <= MOST_NODES;
  }

  /** The frequency up to which the sum takes in everything. */
  get reach(): number {
    return this.spans[0].high + 12 * this.width;
  }

  /** The filter of twice the width, which resolves times twice as close to a jump. */
  doubled(): Filter {
    this.wider ??= new Filter(this.marks, 2 * this.width);
    return this.wider;
  }
}

let narrowest: Filter | undefined;

/** The filter for a G that is smooth at all frequencies. It and its doublings serve every transform. */
export function plainFilter(): Filter {
  narrowest ??= new Filter([], 18);
  return narrowest;
}

/** Joins marks that are less than `gap` apart, starting from one that ends at frequency 0. */
function merge(marks: readonly Mark[], gap: number): Mark[] {
  const merged = [{ low: -Infinity, high: 0 }];
  for (const { low, high } of [...marks].sort((a, b) => a.low - b.low)) {
    const last = merged[merged.length - 1];
    if (low - last.high < gap) last.high = Math.max(last.high, high);
    else merged.push({ low, high });
  }
  return merged;
}
