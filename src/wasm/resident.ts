/**
 * Data that outlives a call (an FFT plan, a factorisation), in a library with nothing to free.
 *
 * Its owner can always write it again, so wasm memory only caches it. Idle copies are dropped, least
 * recently used first, when there are too many, or before the memory would grow for their sake.
 */
import { blockSize, growHeap, type Pointer, returnBlock, takeBlock } from "./heap.js";

const IDLE_BYTES = 16 * 2 ** 20;
const MOST_COPIES = 256;

/** Kept apart from its `Resident`, so that the cache does not keep the owner's arrays alive. */
interface Copy {
  /** 0 while there is no copy. */
  pointer: Pointer;
  pins: number;
  lastUse: number;
  readonly size: number;
}

const copies = new Set<Copy>();
let clock = 0;

/** A read-only block of wasm memory that is rebuilt on demand. Reach it with `scratch.pin(resident)`. */
export class Resident {
  private readonly copy: Copy;

  /** `fill` writes the `bytes` at the address it is given, which may differ from one time to the next. */
  constructor(
    bytes: number,
    private readonly fill: (pointer: Pointer) => void,
  ) {
    this.copy = { pointer: 0, pins: 0, lastUse: 0, size: blockSize(bytes) };
  }

  /** Loads the data if need be, and holds it in place until `unpin`. */
  pin(): Pointer {
    const { copy } = this;
    if (copy.pointer === 0) this.load();
    copy.pins++;
    copy.lastUse = ++clock;
    return copy.pointer;
  }

  unpin(): void {
    this.copy.pins--;
  }

  private load(): void {
    const { copy } = this;
    if (copies.size >= MOST_COPIES)
      idleCopies()
        .slice(0, MOST_COPIES / 4)
        .forEach(drop);
    const pointer = allocate(copy.size);
    try {
      this.fill(pointer);
    } catch (error) {
      returnBlock(pointer, copy.size);
      throw error;
    }
    copy.pointer = pointer;
    copies.add(copy);
  }
}

/** Allocates a block of `size` (from `blockSize`), making room at the cost of idle copies before growing. */
export function allocate(size: number): Pointer {
  let pointer = takeBlock(size);
  if (pointer !== 0) return pointer;
  let excess = idleBytes() - IDLE_BYTES;
  for (const copy of idleCopies()) {
    if (excess <= 0) break;
    excess -= copy.size;
    drop(copy);
    pointer = takeBlock(size);
    if (pointer !== 0) return pointer;
  }
  growHeap(size);
  return takeBlock(size);
}

/** The bytes held by copies that nothing has pinned. */
export function idleBytes(): number {
  return idleCopies().reduce((sum, copy) => sum + copy.size, 0);
}

/** Empties the cache of all that is not pinned. */
export function dropIdleCopies(): void {
  idleCopies().forEach(drop);
}

function idleCopies(): Copy[] {
  return [...copies].filter((copy) => copy.pins === 0).sort((a, b) => a.lastUse - b.lastUse);
}

function drop(copy: Copy): void {
  copies.delete(copy);
  returnBlock(copy.pointer, copy.size);
  copy.pointer = 0;
}
