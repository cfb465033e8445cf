import { doublesIn, type Field } from "../../../linalg/operator.js";
import { fillDoubles, type Pointer, viewDoubles, withScratch } from "../../../wasm/scratch.js";
import { type GridPair, inject } from "../../transfer.js";

/** Which entries of a vector on the bounding box belong to the domain. */
export class Mask {
  /** How many do. */
  readonly count: number;
  /** The stretches of those that do not. */
  private readonly gaps: { readonly start: number; length: number }[] = [];

  /** Without `has`, all of them belong. */
  constructor(
    readonly size: number,
    has?: (entry: number) => boolean,
  ) {
    for (let entry = 0; has !== undefined && entry < size; entry++) {
      if (has(entry)) continue;
      const last = this.gaps[this.gaps.length - 1];
      if (last !== undefined && last.start + last.length === entry) last.length++;
      else this.gaps.push({ start: entry, length: 1 });
    }
    this.count = this.gaps.reduce((count, gap) => count - gap.length, size);
  }

  /** Zeroes the entries of x that are outside the domain. */
  confine(x: Pointer, field: Field): void {
    for (const { start, length } of this.gaps)
      fillDoubles(x + 8 * doublesIn(start, field), doublesIn(length, field), 0);
  }

  /** The mask in which a coarse node is inside if the nearest fine one is. */
  coarsened(pair: GridPair): Mask {
    const size = (pair.coarse[0] - 1) * (pair.coarse[1] - 1);
    if (this.count === this.size) return new Mask(size);
    return withScratch((scratch) => {
      const [fine, coarse] = [scratch.doubles(this.size), scratch.doubles(size)];
      fillDoubles(fine, this.size, 1);
      this.confine(fine, "real");
      inject(fine, coarse, pair);
      const indicator = viewDoubles(coarse, size);
      return new Mask(size, (entry) => indicator[entry] > 0);
    });
  }
}
