/**
 * The few shapes in space of which a load is made at all times, found by cross approximation. Each shape is 1 at a
 * pivot of its own and 0 at the earlier ones, so the load's values at the pivots tell how much of each it holds.
 */
import { largestOf } from "../../../core/arrays.js";
import { addCombination, maxNorm, setQuotient } from "../../../linalg/vector.js";
import { heapDoubles } from "../../../wasm/heap.js";
import { type Pointer, type Scratch, viewDoubles, withScratch } from "../../../wasm/scratch.js";
import type { Load } from "../loads.js";
import { pointsAt } from "./probes.js";

const MOST_SHAPES = 512;
const MOST_DOUBLES = 2 ** 26;

/** What one look at all the points of a load found. */
export interface Sighting {
  readonly size: number;
  readonly amounts: Float64Array;
  /** The largest value that the shapes leave out, now that they may be one more. */
  readonly missed: number;
}

export class Shapes {
  readonly vectors: Pointer[] = [];
  readonly pivots: number[] = [];
  /** For each pivot, the values of the earlier shapes there. */
  private readonly overlaps: Float64Array[] = [];
  private readonly values: Float64Array;
  private readonly most: number;

  constructor(
    private readonly load: Load,
    private readonly scratch: Scratch,
  ) {
    this.values = new Float64Array(load.points[0].length);
    this.most = Math.min(MOST_SHAPES, Math.floor(MOST_DOUBLES / this.values.length));
  }

  get count(): number {
    return this.vectors.length;
  }

  /** Samples the load at t, and adds a shape if more than `share` of its size, or of `scale`, is left out. */
  look(t: number, share: number, scale: number): Sighting {
    const { load, values, vectors, scratch } = this;
    const { length } = values;
    const rest = scratch.copyIn(
      load.values.sampleInto(values, ...load.points, Math.max(t, Number.MIN_VALUE)),
    );
    const size = maxNorm(rest, length);
    const amounts = this.amountsOf(this.pivots.map((pivot) => values[pivot]));
    withScratch((work) =>
      addCombination(rest, vectors, this.count, work.copyIn(amounts), -1, length, "real"),
    );
    const missed = maxNorm(rest, length);
    if (!(missed > share * Math.max(size, scale)) || this.count >= this.most) {
      scratch.release(rest);
      return { size, amounts, missed };
    }
    return { size, amounts: Float64Array.of(...amounts, this.add(rest, missed)), missed: 0 };
  }

  /** Whether a look at t would add a shape, as far as the load at these `places` shows. */
  glance(t: number, places: readonly number[], share: number, scale: number): boolean {
    const { load, vectors, count } = this;
    const all = [...this.pivots, ...places];
    const values = load.values.sample(...pointsAt(load, all), Math.max(t, Number.MIN_VALUE));
    const [amounts, heap] = [this.amountsOf(values), heapDoubles()];
    const allowed = share * Math.max(largestOf(values), scale);
    for (let k = count; k < all.length && count < this.most; k++) {
      let rest = values[k];
      for (let j = 0; j < count; j++) rest -= amounts[j] * heap[vectors[j] / 8 + all[k]];
      if (Math.abs(rest) > allowed) return true;
    }
    return false;
  }

  /** The amount of each shape in what has these values at the pivots. */
  amountsOf(values: ArrayLike<number>): Float64Array {
    const amounts = new Float64Array(this.count);
    for (let j = 0; j < amounts.length; j++) {
      const overlap = this.overlaps[j];
      let amount = values[j];
      for (let i = 0; i < j; i++) amount -= overlap[i] * amounts[i];
      amounts[j] = amount;
    }
    return amounts;
  }

  /** Makes a shape of `rest`, and returns the amount of it that `rest` held. */
  private add(rest: Pointer, peak: number): number {
    const entries = viewDoubles(rest, this.values.length);
    const pivot = Math.max(entries.indexOf(peak), entries.indexOf(-peak));
    const amount = entries[pivot];
    setQuotient(rest, rest, entries.length, amount);
    for (const earlier of this.pivots) entries[earlier] = 0;
    this.overlaps.push(Float64Array.from(this.vectors, (vector) => heapDoubles()[vector / 8 + pivot]));
    this.pivots.push(pivot);
    this.vectors.push(rest);
    return amount;
  }
}
