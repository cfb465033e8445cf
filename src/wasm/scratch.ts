import { blockSize, heapDoubles, heapIntegers, type Pointer, returnBlock } from "./heap.js";
import { allocate, type Resident } from "./resident.js";
import { reviewHeap } from "./retention.js";

export type { Pointer } from "./heap.js";

/** Complex numbers as two arrays of doubles, the layout that suits f64x2 arithmetic. */
export interface Split {
  readonly re: Pointer;
  readonly im: Pointer;
}

/**
 * Wasm memory that lasts until its `withScratch` returns. Blocks are 64-byte aligned, hold leftovers
 * unless stated, and have at least 16 spare bytes at the end. An outer scratch may allocate while an
 * inner one is open.
 */
export class Scratch {
  /** Address, size, address, size, … */
  private readonly blocks: number[] = [];
  private readonly pinned: Resident[] = [];

  bytes(count: number): Pointer {
    const size = blockSize(count);
    const pointer = allocate(size);
    this.blocks.push(pointer, size);
    return pointer;
  }

  doubles(count: number): Pointer {
    return this.bytes(8 * count);
  }

  integers(count: number): Pointer {
    return this.bytes(4 * count);
  }

  /** `count` doubles, all zero. */
  zeros(count: number): Pointer {
    const pointer = this.doubles(count);
    fillDoubles(pointer, count, 0);
    return pointer;
  }

  /** Room for `count` complex numbers. */
  split(count: number): Split {
    return { re: this.doubles(count), im: this.doubles(count) };
  }

  /** A copy of `values` as doubles. */
  copyIn(values: ArrayLike<number>): Pointer {
    const pointer = this.doubles(values.length);
    writeDoubles(pointer, values);
    return pointer;
  }

  /** A copy of `values` as 32-bit integers. */
  copyInIntegers(values: ArrayLike<number>): Pointer {
    const pointer = this.integers(values.length);
    heapIntegers().set(values, pointer / 4);
    return pointer;
  }

  /** The address of `resident`, which stays there as long as this scratch. */
  pin(resident: Resident): Pointer {
    const pointer = resident.pin();
    this.pinned.push(resident);
    return pointer;
  }

  /** Gives back one of this scratch's blocks early. */
  release(pointer: Pointer): void {
    for (let i = this.blocks.length - 2; i >= 0; i -= 2) {
      if (this.blocks[i] !== pointer) continue;
      returnBlock(pointer, this.blocks.splice(i, 2)[1]);
      return;
    }
  }

  /** Gives back everything. `withScratch` calls it. */
  close(): void {
    const { blocks } = this;
    for (let i = blocks.length - 2; i >= 0; i -= 2) returnBlock(blocks[i], blocks[i + 1]);
    for (const resident of this.pinned) resident.unpin();
  }
}

let depth = 0;

/**
 * Runs `job` with memory that is given back however it ends. Calls may nest. When the outermost ends, a large
 * heap may be discarded, so a solver that works in stages puts one `withScratch` around them all.
 *
 * @param isRepeat Whether the job is one more use of an object that the user keeps for many.
 */
export function withScratch<T>(job: (scratch: Scratch) => T, isRepeat: boolean = false): T {
  const scratch = new Scratch();
  depth++;
  try {
    return job(scratch);
  } finally {
    depth--;
    scratch.close();
    if (depth === 0) reviewHeap(isRepeat);
  }
}

/** A view, not a copy. An allocation or a user's callback may detach it, so never keep it across either. */
export function viewDoubles(pointer: Pointer, count: number): Float64Array {
  return heapDoubles().subarray(pointer / 8, pointer / 8 + count);
}

/** As `viewDoubles`, for 32-bit integers. */
export function viewIntegers(pointer: Pointer, count: number): Int32Array {
  return heapIntegers().subarray(pointer / 4, pointer / 4 + count);
}

/** Copies `count` doubles out of wasm memory, into `out` or a new array. */
export function readDoubles(pointer: Pointer, count: number, out?: Float64Array): Float64Array {
  const target = out ?? new Float64Array(count);
  target.set(viewDoubles(pointer, count));
  return target;
}

export function writeDoubles(pointer: Pointer, values: ArrayLike<number>): void {
  heapDoubles().set(values, pointer / 8);
}

export function fillDoubles(pointer: Pointer, count: number, value: number): void {
  heapDoubles().fill(value, pointer / 8, pointer / 8 + count);
}

export function copyDoubles(from: Pointer, to: Pointer, count: number): void {
  heapDoubles().copyWithin(to / 8, from / 8, from / 8 + count);
}
